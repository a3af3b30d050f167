package mend

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
)

// crackShare is the widest crack that is welded, as a share of the mesh's size.
// Text files often keep only five or six digits.
const crackShare = 1e-4

// rim returns the edges that have an odd number of triangles, and marks their ends.
func rim(m *surface.Mesh, top *surface.Topology) (edges [][2]int32, ends []bool) {
	ends = make([]bool, len(m.Vertices))
	for ring := range top.Irregular() {
		if a, b := m.From(ring[0]), m.To(ring[0]); len(ring)%2 == 1 {
			edges, ends[a], ends[b] = append(edges, [2]int32{a, b}), true, true
		}
	}
	return edges, ends
}

// zip closes cracks no wider than reach. It joins the vertices of open edges,
// then leads open edges through those that lie on them. It returns the topology.
func (j *job) zip(top *surface.Topology, reach float64) *surface.Topology {
	m := j.mesh
	edges, ends := rim(m, top)
	if len(edges) == 0 {
		return top
	}
	if merged := m.Merge(ends, reach); merged > 0 {
		j.Welded += merged
		j.Slivers += dropPoints(m)
		top = m.Topology()
		edges, ends = rim(m, top)
	}
	points := pointTree{vertices: m.Vertices}
	for v, end := range ends {
		if end {
			points.order = append(points.order, int32(v))
		}
	}
	points.build(points.order, 0)
	var e *editor
	for _, edge := range edges {
		from := edge[0]
		for _, v := range points.along(edge, reach) {
			if e == nil {
				e = newEditor(m)
			}
			e.split(from, edge[1], v)
			from = v
			j.Junctions++
		}
	}
	if e == nil {
		return top
	}
	e.finish()
	return m.Topology()
}

// A pointTree is a k-d tree in a slice: the middle vertex divides the others by
// x, then by y in each half, and so on.
type pointTree struct {
	vertices []r3.Vec
	order    []int32
}

func (t *pointTree) build(order []int32, axis int) {
	if len(order) > 1 {
		slices.SortFunc(order, func(v, w int32) int {
			return cmp.Compare(surface.Array(t.vertices[v])[axis], surface.Array(t.vertices[w])[axis])
		})
		t.build(order[:len(order)/2], (axis+1)%3)
		t.build(order[len(order)/2+1:], (axis+1)%3)
	}
}

// along returns the vertices within reach of the inside of an edge, in order.
func (t *pointTree) along(edge [2]int32, reach float64) (found []int32) {
	start := t.vertices[edge[0]]
	span := r3.Sub(t.vertices[edge[1]], start)
	share := func(v int32) float64 { return r3.Dot(r3.Sub(t.vertices[v], start), span) / r3.Norm2(span) }
	// search follows the part of the edge between the shares lo and hi.
	var search func(order []int32, axis int, lo, hi float64)
	search = func(order []int32, axis int, lo, hi float64) {
		if len(order) == 0 || lo > hi {
			return
		}
		v := order[len(order)/2]
		offset, s := r3.Sub(t.vertices[v], start), share(v)
		if v != edge[1] && s > 0 && s < 1 && r3.Norm2(r3.Sub(offset, r3.Scale(s, span))) <= reach*reach {
			found = append(found, v)
		}
		at, slope := surface.Array(offset)[axis], surface.Array(span)[axis]
		for i, half := range [2][]int32{order[:len(order)/2], order[len(order)/2+1:]} {
			// This half matters where sign·(s·slope − at) ≤ reach.
			sign := float64(1 - 2*i)
			switch limit := (sign*reach + at) / slope; {
			case sign*slope > 0:
				search(half, (axis+1)%3, lo, min(hi, limit))
			case sign*slope < 0:
				search(half, (axis+1)%3, max(lo, limit), hi)
			case -sign*at <= reach:
				search(half, (axis+1)%3, lo, hi)
			}
		}
	}
	search(t.order, 0, 0, 1)
	slices.SortFunc(found, func(v, w int32) int { return cmp.Compare(share(v), share(w)) })
	return found
}
