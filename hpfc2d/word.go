package hpfc2d

import "strings"

// A road is a side of a pixel. Roads, and the crossings on them, are counted
// clockwise from the lower left corner.
type road uint8

const (
	west road = iota
	north
	east
	south
)

func (r road) opposite() road  { return r ^ 2 }
func (r road) clockwise() road { return (r + 1) & 3 }

// A word spells the crossings around a pixel, with "+" at the end of each road.
// "=" leads to a dead end; "[" and "]" are the ends of a stabbing, a piece of
// edge that passes through; "(", "Y" and ")" are the first, further and last
// branches of a junction.
//
// In bits, "+" is 0, and any other symbol is 1 followed by its place in this
// list in three bits.
const symbols = "=[](Y)"

const privateWord = "++++"

// word is a decoded word.
type word struct {
	text      string
	crossings []crossing
	first     [5]int32 // the first crossing of each road, and their total
	tally              // of the pixel alone
}

// crossing is where an edge crosses a road of a pixel.
type crossing struct {
	// next and previous are its neighbours clockwise and counter-clockwise in
	// its component. Both are the other end of a stabbing.
	next, previous int32

	// vertex and dart number, within the pixel, the junction that it leads to
	// and the dart that leaves the junction through it.
	vertex, dart int32

	road road
}

// stabbing is the vertex of a crossing that leads to none in its pixel.
const stabbing = -1

// tally counts vertices and the darts that leave them.
type tally struct{ vertices, darts int32 }

func (t tally) plus(u tally) tally { return tally{t.vertices + u.vertices, t.darts + u.darts} }

func (w *word) count(r road) int32 { return w.first[r+1] - w.first[r] }

// codeLength returns the number of bits in the code of a word.
func codeLength(text string) uint { return uint(4*(len(text)-len(privateWord)) + len(privateWord)) }

func (w *bitWriter) writeWord(text string) {
	for i := range len(text) {
		if text[i] == '+' {
			w.write(0, 1)
		} else {
			w.write(uint64(strings.IndexByte(symbols, text[i]))<<1|1, 4)
		}
	}
}

// readWord decodes a word, and returns nil if the bits do not spell one.
func (r *bitReader) readWord() *word {
	w := &word{}
	var text []byte
	var open []int32 // the latest crossing of each unfinished component
	for side := west; side <= south; {
		k := int32(len(w.crossings))
		if r.read(1) == 0 {
			text = append(text, '+')
			side++
			w.first[side] = k
			continue
		}
		code := r.read(3)
		if code >= uint64(len(symbols)) {
			return nil
		}
		symbol := symbols[code]
		text = append(text, symbol)
		x := crossing{next: k, previous: k, vertex: stabbing, road: side}
		switch symbol {
		case '=', '(':
			x.vertex = w.vertices
			w.vertices++
		case ']', 'Y', ')':
			if len(open) == 0 {
				return nil
			}
			x.previous, open = open[len(open)-1], open[:len(open)-1]
			last := &w.crossings[x.previous]
			if (last.vertex == stabbing) != (symbol == ']') {
				return nil
			}
			x.vertex, x.next = last.vertex, last.next
			last.next, w.crossings[x.next].previous = k, k
		}
		if symbol == '[' || symbol == '(' || symbol == 'Y' {
			open = append(open, k)
		}
		if x.vertex != stabbing {
			x.dart = w.darts
			w.darts++
		}
		w.crossings = append(w.crossings, x)
	}
	if len(open) > 0 || r.overrun() {
		return nil
	}
	w.text = string(text)
	return w
}
