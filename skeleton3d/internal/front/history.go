package front

import (
	"math"

	"github.com/miter/miter/events"
)

// A History is all that has happened to a wavefront. Arcs and spans are in the
// order of their births.
type History struct {
	Nodes []Node // the events, in order
	Arcs  []Arc
	Spans []Span

	Sheets int32      // the number of sheets
	Joins  [][2]int32 // pairs of sheets that have become one
}

// A Node is an event.
type Node struct {
	Planes [4]int32
	Kind   events.Kind
}

// Open is the end of what is still there when the run stops.
const Open = math.MaxInt32

// An Arc is the path of a vertex.
type Arc struct {
	Planes   [3]int32
	From, To int32 // nodes; From is ^v for input vertex v
}

// A Span is an edge for as long as it keeps both its ends.
type Span struct {
	Planes     [2]int32
	Arcs       [2]int32 // in the order of the edge's ends
	Born, Died int32    // the number of events up to then
	Sheet      int32
	Convex     bool
}

// Forward reports whether the span runs from its first arc to its second with
// the facet of Planes[side] on its left.
func (s *Span) Forward(side int32) bool { return s.Convex == (side == 0) }

func (h *History) newSheet() int32 {
	h.Sheets++
	return h.Sheets - 1
}

// Push appends an item and returns its place. It doubles the capacity, since
// append's small steps would copy a long history many times over; but not that of a huge one.
func Push[T any](items *[]T, item T) int32 {
	if len(*items) == cap(*items) {
		*items = append(make([]T, 0, len(*items)+min(len(*items), 1<<21+len(*items)/4)+16), *items...)
	}
	*items = append(*items, item)
	return int32(len(*items) - 1)
}
