package isocontour

import (
	"math"
	"math/bits"

	"github.com/miter/miter/internal/arith"
)

// A site is a vertex of the tubular neighbourhood, whose value is being sent.
type site struct {
	cell
	value float64 // that stands for the cell
	v     vertex

	// The corners of the triangle before the site's first, as indices of sites: on
	// its side of the curve, on the other, and behind. With the weights of the
	// first two, in units of 2⁻⁸, they extrapolate its value.
	same, other, behind int32
	weights             [2]int16

	gates int32 // how many it is an end of: the more, the nearer it is to a curve
}

// geometry codes the values of the sites, a plane at a time: first the exponent
// of the distance to the nearest level, then each bit of its mantissa. Every
// step is the decision whether the distance reaches a threshold.
type geometry struct {
	s     *session
	sites []site // from 1, in the order of the curves; site 0 is none
	index table[int32]

	least, greatest int     // exponents of the distances other than 0
	scale           float64 // from a distance to the predictor's integers

	mixer  *arith.Mixer
	ends   [7][3]arith.Counter
	paper  [2]arith.Counter // by whether the last prediction held
	missed bool
}

// The kinds of decision. Later planes share the last.
const (
	firstExponent = iota
	higherExponent
	lowerExponent
	firstMantissa
	kinds = firstMantissa + 3
)

const (
	maxRatio = 16 // of magnitudes, in quarters of an octave
	ratios   = 2*maxRatio + 1
	fans     = 6
)

func newGeometry(s *session) *geometry {
	g := &geometry{s: s, sites: make([]site, 1, countGates(s.chains)+1), index: newTable[int32](s.h.extent())}
	for _, level := range s.chains {
		for _, c := range level {
			g.addSites(c)
		}
	}
	g.codeExponents()
	if !s.paper {
		g.mixer = arith.NewMixer(kinds, [arith.Inputs]int{
			kinds * 2 * ratios * 3, kinds * ratios * fans * fans, kinds * 16 * 8 * fans, kinds * 2 * ratios * fans, kinds * ratios * ratios,
		})
	}
	return g
}

func (g *geometry) addSites(c chain) {
	first := c.gates[0]
	high := g.site(first.high, 0, 0, 0)
	low, behind := g.site(first.low, 0, high, 0), int32(0)
	for i, gate := range c.gates {
		switch {
		case i == 0:
		case gate.high != c.gates[i-1].high:
			high, behind = g.site(gate.high, high, low, behind), high
		default:
			low, behind = g.site(gate.low, low, high, behind), low
		}
		g.sites[high].gates++
		g.sites[low].gates++
	}
}

// site returns the index of v, and adds it if it is new.
func (g *geometry) site(v vertex, same, other, behind int32) int32 {
	index := g.index.at(v)
	if *index != 0 {
		return *index
	}
	t := site{v: v, same: same, other: other, behind: behind}
	if behind != 0 {
		h := g.s.h
		origin := h.lattice(g.sites[behind].v)
		p, a, b := h.lattice(v).sub(origin), h.lattice(g.sites[same].v).sub(origin), h.lattice(g.sites[other].v).sub(origin)
		if area := a.cross(b); area != 0 {
			t.weights = [2]int16{int16(clamp(p.cross(b)<<8/area, 1<<11)), int16(clamp(a.cross(p)<<8/area, 1<<11))}
		}
	}
	*index = int32(len(g.sites))
	g.sites = append(g.sites, t)
	return *index
}

// codeExponents codes the range of the exponents.
func (g *geometry) codeExponents() {
	s := g.s
	least, greatest := exponent(2*maxMagnitude), 1
	if s.source != nil {
		for _, t := range g.sites[1:] {
			if _, distance := s.locate(s.source.values.at(t.v)); exponent(distance) > 0 {
				least, greatest = min(least, exponent(distance)), max(greatest, exponent(distance))
			}
		}
	}
	g.greatest = min(max(int(s.Bits(11, uint64(greatest))), 1), exponent(2*maxMagnitude))
	g.least = min(max(int(s.Bits(11, uint64(least))), 1), g.greatest)
	g.scale = power(min(2*exponent(1)-g.greatest+32, 2*exponent(1)))
}

// fixed returns a distance as an integer, in which the greatest is about 2³².
func (g *geometry) fixed(distance float64) int64 {
	x := distance * g.scale
	if math.Abs(x) > 0x1p40 {
		x = math.Copysign(0x1p40, x)
	}
	return int64(x)
}

// magnitude returns about 4·log₂|x|.
func magnitude(x int64) int {
	u := uint64(max(x, -x))<<2 | 4
	n := bits.Len64(u)
	return 4*n + int(u>>((n-3)&63)&3)
}

func (g *geometry) estimate(v vertex) float64 { return g.sites[g.index.get(v)].value }

// A forecast is what the sites before one say of its distance.
type forecast struct {
	distance           int64
	slope, same, other int // magnitudes: of the change along an edge, and of two neighbours
	fan, otherFan      int
	truth              float64 // the distance itself, in an encoder
}

func (g *geometry) forecast(t *site) forecast {
	height := func(i int32) int64 {
		if i == 0 {
			return 0
		}
		return g.fixed(t.side * (g.sites[i].value - t.level))
	}
	same, other, behind := height(t.same), height(t.other), height(t.behind)
	f := forecast{
		distance: behind + (int64(t.weights[0])*(same-behind)+int64(t.weights[1])*(other-behind))>>8,
		slope:    magnitude(max(same, other, behind) - min(same, other, behind)),
		same:     magnitude(same), other: magnitude(other),
		fan: min(int(t.gates), fans) - 1, otherFan: min(int(g.sites[t.other].gates), fans-1),
	}
	if t.behind == 0 {
		f.distance = max(same, -other)
	}
	return f
}

// code sends the planes from one up to another, site by site.
func (g *geometry) code(from, to int) {
	s := g.s
	for i := 1; i < len(g.sites); i++ {
		t := &g.sites[i]
		if from == 0 {
			g.codeAnchor(t)
		}
		f := g.forecast(t)
		if s.source != nil {
			f.truth = math.Abs(s.source.values.at(t.v) - t.level)
		}
		if from == 0 {
			g.codeExponent(t, &f)
		}
		for plane := max(from, 1); plane < to && t.width > 0; plane++ {
			g.halve(t, &f, min(firstMantissa+plane-1, kinds-1))
		}
		t.value = s.value(&t.cell)
	}
}

// codeAnchor codes which end of its band a site is nearer to.
func (g *geometry) codeAnchor(t *site) {
	s := g.s
	band := s.known.get(t.v).band()
	above := band == 0
	if 0 < band && band < len(s.levels) {
		other, same := 0, 0
		if t.other != 0 {
			other = clamp(s.known.get(g.sites[t.other].v).band()-band, 3)
		}
		if t.same != 0 {
			same = 1 + arith.Int(s.nearerAbove(g.sites[t.same].value, band))
		}
		above = s.Bit(&g.ends[other+3][same], s.source != nil && s.nearerAbove(s.source.values.at(t.v), band))
	}
	t.cell = s.anchor(band, above)
}

// codeExponent searches outwards from the predicted exponent.
func (g *geometry) codeExponent(t *site, f *forecast) {
	guess := max(magnitude(max(f.distance, 0)), f.slope-6)/4 - 3 // its exponent as an integer
	e := min(max(guess-32+g.greatest, g.least), g.greatest)
	if g.reaches(t, f, firstExponent, power(e), power(e)) {
		for e < g.greatest && g.reaches(t, f, higherExponent, power(e+1), power(e+1)) {
			e++
		}
	} else {
		for e--; e >= g.least && !g.reaches(t, f, lowerExponent, power(e), power(e)); {
			e--
		}
	}
	if e >= g.least {
		t.near, t.width = power(e), power(e)
	}
}

// halve codes which half of its cell a site is in, unless one has no whole value.
func (g *geometry) halve(t *site, f *forecast, kind int) {
	half := float64(t.width / 2)
	middle := t.near + half
	least, greatest := 0.0, middle
	if g.s.whole {
		least, greatest = t.wholeSpan()
	}
	if least >= middle || greatest >= middle && g.reaches(t, f, kind, middle, half) {
		t.near = middle
	}
	t.width = half
}

// reaches codes whether a site's distance is at least the threshold, where the
// cells on either side have about the given width.
func (g *geometry) reaches(t *site, f *forecast, kind int, threshold, width float64) bool {
	fixed := g.fixed(threshold)
	excess, truth := f.distance-fixed, f.truth >= threshold
	if g.mixer == nil {
		g.missed = g.s.Bit(&g.paper[arith.Int(g.missed)], truth != (excess >= 0))
		return g.missed != (excess >= 0)
	}
	ratio := func(a, b int) int { return clamp(a-b, maxRatio) + maxRatio }
	size, lead, signed := magnitude(fixed), magnitude(excess), 2*kind+arith.Int(excess >= 0)
	word := math.Float64bits(threshold)
	leading := min(g.greatest-exponent(threshold), 15)<<3 | int(word>>49&7)
	bit, _ := g.s.Mixed(g.mixer, kind, &[arith.Inputs]int{
		(signed*ratios+ratio(lead+4, f.slope))*3 + min(int(t.behind), 1) + arith.Int(t.weights[0] == t.weights[1]),
		((kind*ratios+ratio(size, f.other))*fans+f.fan)*fans + f.otherFan,
		(kind*16*8+leading)*fans + f.fan,
		(signed*ratios+ratio(lead, magnitude(g.fixed(width))))*fans + f.fan,
		(kind*ratios+ratio(size, f.same)&^1)*ratios + ratio(size, f.slope)&^1,
	}, truth)
	return bit
}
