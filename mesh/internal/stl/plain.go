package stl

import (
	"bytes"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh/internal/model"
)

// Nearly every text STL is spelt the same way: in lower case, with plain numbers and
// three vertices a facet. Such facets are read here, on all cores. The general
// reader takes over at the first that is otherwise, so only it reports faults.

// A chunk is some of the text, and the plain facets that it starts with.
type chunk struct {
	text []byte
	welder
	used int // bytes
}

const chunkSize = 128 << 10

// plainFacets adds those at the start of text, and returns how many bytes they take.
func (w *welder) plainFacets(text []byte) (used int) {
	// Rounds grow, so that a file of many small solids is not read over and over.
	chunks := make([]chunk, 1)
	for round := 0; ; round++ {
		rest := text[used:]
		for i := range chunks {
			n := min(chunkSize, len(rest))
			if round == 0 {
				n = min(n, 4<<10)
			}
			if end := bytes.Index(rest[n:min(n+4<<10, len(rest))], []byte("endfacet\n")); end >= 0 {
				n += end + len("endfacet\n")
			}
			chunks[i].text, rest = rest[:n], rest[n:]
		}
		parallel.For(len(chunks), 1, func(_, i, _ int) { chunks[i].read() })
		for i := range chunks {
			c := &chunks[i]
			w.absorb(&c.welder)
			if used += c.used; c.used == 0 || c.used+1 < len(c.text) || w.CheckSize() != nil {
				return used
			}
			used += len(c.text) - c.used // the line's end
		}
		if round == 0 {
			w.reserve(min(len(chunks[0].Corners)/3*(len(rest)/chunks[0].used+1)*21/20, 1<<21))
		}
		if len(chunks) < 4*parallel.Cores() {
			chunks = append(chunks, make([]chunk, len(chunks))...)
		}
	}
}

func (c *chunk) read() {
	own := *c // away from the chunks that other cores write
	defer func() { *c = own }()
	own.restart(len(own.text) / 128)
	own.used = 0
	for {
		s := cursor{own.text, own.used}
		if !s.word("facet") || !s.word("normal") || !s.skipNumbers() || !s.word("outer") || !s.word("loop") {
			return
		}
		var t [3]r3.Vec
		for i := range t {
			if !s.word("vertex") || !s.number(&t[i].X) || !s.number(&t[i].Y) || !s.number(&t[i].Z) {
				return
			}
		}
		if !s.word("endloop") || !s.word("endfacet") {
			return
		}
		own.corner(t[0])
		own.corner(t[1])
		own.corner(t[2])
		own.used = s.at
	}
}

// A cursor reads words that a blank follows.
type cursor struct {
	text []byte
	at   int
}

func (s *cursor) rest() []byte {
	i := s.at
	for i < len(s.text) && s.text[i] <= ' ' {
		i++
	}
	s.at = i
	return s.text[i:]
}

func (s *cursor) word(word string) bool {
	rest := s.rest()
	s.at += len(word)
	return len(rest) > len(word) && string(rest[:len(word)]) == word && rest[len(word)] <= ' '
}

func (s *cursor) number(x *float64) bool {
	rest := s.rest()
	value, n := model.Decimal(rest)
	*x, s.at = value, s.at+n
	return n > 0 && n < len(rest) && rest[n] <= ' ' && -model.MaxCoordinate <= *x && *x <= model.MaxCoordinate
}

// skipNumbers passes over the rest of a line that names no vertex.
func (s *cursor) skipNumbers() bool {
	n := bytes.IndexByte(s.text[s.at:min(s.at+256, len(s.text))], '\n')
	s.at += n
	return n >= 0 && bytes.IndexByte(s.text[s.at-n:s.at], 'v') < 0
}
