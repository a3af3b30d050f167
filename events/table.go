package events

import (
	"iter"
	"math/bits"
	"sync"
)

// An Outcome is the solid just after an event.
type Outcome struct {
	Edges State
	// Vertices has bit i set if the three planes other than i make a vertex.
	Vertices uint8
}

// A Row is one event of the table.
type Row struct {
	Kind   Kind
	Dying  Cell // the tetrahedron that shrinks to a point
	Before State
	// Convex and Reflex differ only at a saddle, where the paper leaves the
	// choice between a convex and a reflex edge.
	Convex, Reflex Outcome
}

// Lookup returns the event in which the given tetrahedron dies with the given
// edges around it. The tetrahedron has the signs of the λ with Σ λᵢnᵢ = 0 and
// Σ λᵢwᵢ > 0, for planes with inward normals n and speeds w. A lone vertex
// matches a row only if it can pierce the fourth plane, and it is the caller who
// knows whether the facet is there.
func Lookup(dying Cell, before State) (row Row, ok bool) {
	for f := range solidsWith(dying, before) {
		if !f.meets(3, dying) {
			continue
		}
		after := f.outcome(dying)
		// Solids come in rising order, so a second is the one with the newborn cell solid.
		switch more := bits.OnesCount8(after.Vertices) - bits.OnesCount8(row.Convex.Vertices); {
		case !ok || more < 0:
			row, ok = Row{classify(f.solid, f.edges, dying), dying, before, after, after}, true
		case more == 0:
			row.Convex = after
		}
	}
	return row, ok
}

// Birth returns the outcome when a lone vertex reaches the last of the four
// planes, which becomes a cap: a new facet that keeps the newborn cell solid. It
// fails unless that cell cuts off a reflex edge of the vertex.
func Birth(dying Cell, before State) (outcome Outcome, ok bool) {
	for f := range solidsWith(dying, before) {
		// The last plane has no facet yet, and gets one if it bounds the newborn cell.
		if !f.meets(3, dying) && f.solid>>dying.Opposite()&1 != 0 && f.faces(3, ^solid(0)) != 0 {
			outcome, ok = f.outcome(dying), true
		}
	}
	return outcome, ok
}

// Rows returns every row, for every numbering of the four planes.
func Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for dying := range Cell(16) {
			seen := map[State]bool{}
			for _, f := range shapes() {
				before := f.edges & pieces(dying)
				if seen[before] || !f.isAt(dying) || !f.meets(3, dying) {
					continue
				}
				seen[before] = true
				if row, _ := Lookup(dying, before); !yield(row) {
					return
				}
			}
		}
	}
}

// A shape is a solid that four planes can bound, with its edges.
type shape struct {
	solid
	edges State
}

var shapes = sync.OnceValue(func() (shapes []shape) {
	for _, f := range monotone(4) {
		shapes = append(shapes, shape{f, f.edges()})
	}
	return shapes
})

// solidsWith yields the shapes that have some edges around a dying tetrahedron.
func solidsWith(dying Cell, before State) iter.Seq[shape] {
	return func(yield func(shape) bool) {
		if dying > 15 {
			return
		}
		early := pieces(dying)
		for _, f := range shapes() {
			if f.edges&early == before && f.isAt(dying) && !yield(f) {
				return
			}
		}
	}
}

// isAt reports whether the first three planes have facets when a cell dies. The empty
// side of every plane grows, so cell 0 cannot.
func (f shape) isAt(dying Cell) bool {
	return dying != 0 && f.meets(0, dying) && f.meets(1, dying) && f.meets(2, dying)
}

// meets reports whether plane i has a facet at the event.
func (f shape) meets(i int, dying Cell) bool { return f.faces(i, ^(solid(1)<<dying.Opposite())) != 0 }

func (f shape) outcome(dying Cell) Outcome {
	return Outcome{f.edges & pieces(dying.Opposite()), f.vertices(dying.Opposite())}
}

// monotone returns the monotone Boolean functions of n variables in rising order.
func monotone(n int) (functions []solid) {
	if n == 0 {
		return []solid{0, 1}
	}
	halves := monotone(n - 1)
	for _, high := range halves {
		for _, low := range halves {
			if low&^high == 0 {
				functions = append(functions, high<<(1<<(n-1))|low)
			}
		}
	}
	return functions
}
