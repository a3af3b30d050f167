package layer

import (
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// ParseWKT reads geometries in well-known text, each of which becomes a feature
// labelled by its position. Heights and measures are dropped, and a prefix
// such as "SRID=4326;" declares the coordinate system.
func ParseWKT(data []byte) (*Layer, error) {
	p := wktParser{scanner{data: data}}
	for p.more() {
		f := Feature{Label: strconv.Itoa(len(p.layer.Features))}
		quoted := p.accept('"')
		p.geometry(&f)
		if quoted {
			p.expect('"')
		}
		p.addFeature(f)
		_ = p.accept(';') || p.accept(',')
	}
	return p.finish()
}

type wktParser struct{ scanner }

// word returns the letters and digits that follow, in upper case, and leaves them unread.
func (p *wktParser) word() string {
	p.peek()
	end := p.pos
	for ; end < len(p.data); end++ {
		if c := p.data[end]; (c|0x20 < 'a' || c|0x20 > 'z') && (c < '0' || c > '9') {
			break
		}
	}
	return strings.ToUpper(string(p.data[p.pos:end]))
}

func (p *wktParser) keyword(word string) bool {
	if p.word() != word {
		return false
	}
	p.pos += len(word)
	return true
}

// items reads a list in parentheses, or the word EMPTY.
func (p *wktParser) items(item func()) {
	if !p.keyword("EMPTY") {
		p.list('(', ')', item)
	}
}

func (p *wktParser) geometry(f *Feature) {
	if p.keyword("SRID") {
		p.expect('=')
		code := p.word()
		p.pos += len(code)
		if code != "0" {
			p.declare("EPSG:" + code)
		}
		p.expect(';')
	}
	line := func() {
		p.positions()
		p.addLine(f)
	}
	polygon := func() {
		var rings Polygon
		p.items(func() {
			p.positions()
			rings = p.addRing(rings)
		})
		if rings != nil {
			f.Polygons = append(f.Polygons, rings)
		}
	}
	var body func()
	word := p.word()
	switch strings.TrimSuffix(strings.TrimSuffix(word, "M"), "Z") {
	case "POINT", "MULTIPOINT":
		p.points++
		body = func() { p.items(p.skipPoint) }
	case "LINESTRING", "LINEARRING":
		body = line
	case "MULTILINESTRING":
		body = func() { p.items(line) }
	case "POLYGON", "TRIANGLE":
		body = polygon
	case "MULTIPOLYGON", "TIN":
		body = func() { p.items(polygon) }
	case "GEOMETRYCOLLECTION":
		body = func() { p.items(func() { p.geometry(f) }) }
	default:
		p.expected("POLYGON, LINESTRING or a collection of them")
		return
	}
	p.pos += len(word)
	_ = p.keyword("ZM") || p.keyword("Z") || p.keyword("M")
	body()
}

func (p *wktParser) skipPoint() {
	if c := p.peek(); c == '(' || c|0x20 == 'e' {
		p.positions()
	} else {
		p.position()
	}
}

// positions reads a list of positions into the scratch path.
func (p *wktParser) positions() {
	p.path = p.path[:0]
	p.items(func() { p.path = append(p.path, p.position()) })
}

func (p *wktParser) position() r2.Vec {
	v := r2.Vec{X: p.coordinate(), Y: p.coordinate()}
	for range 2 {
		if c := p.peek(); c != ',' && c != ')' {
			p.coordinate()
		}
	}
	return v
}
