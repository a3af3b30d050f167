// Package triangulate cuts planar regions into triangles without adding
// vertices. It never sees coordinates, only the answers of two exact predicates.
package triangulate

import (
	"errors"
	"slices"
)

// Predicates describe distinct points of a plane, known by their numbers.
type Predicates interface {
	// Less orders the points lexicographically, by any coordinates.
	Less(i, j int32) bool
	// Orient is positive if the points turn counter-clockwise, negative if they
	// turn clockwise, and zero if they lie on a line.
	Orient(i, j, k int32) int
}

// ErrNotRegion means that the edges are not the boundary of a region.
var ErrNotRegion = errors.New("the edges cross, overlap, face the wrong way or do not close")

// A Triangulator holds scratch space, so that it stops allocating once it has
// seen its largest region. The zero value is ready for use, by one goroutine.
type Triangulator struct {
	points    Predicates
	edges     [][2]int32
	triangles [][3]int32

	ends     []uint64 // vertex<<32 | edge<<1 | which end, sorted
	vertices []span
	slotOf   []int32 // by edge; 0 until the sweep reaches it
	starting []int32
	status   status
	links    []link

	polygon projection
}

// A span is the run of ends that belong to one vertex.
type span struct{ vertex, from, to int32 }

// Region appends to dst counter-clockwise triangles, all with area, that tile
// the region on the left of the directed edges. It takes O(n log n) time.
//
// The edges come in any order and meet only at their ends. The region may have
// several pieces and holes, and loops may share vertices. Inside the region, an
// edge given in both directions becomes an edge of the triangulation, and an
// edge from a vertex to itself makes that a vertex of it.
//
// For other input it returns dst as it was, and [ErrNotRegion].
func (t *Triangulator) Region(dst [][3]int32, edges [][2]int32, points Predicates) ([][3]int32, error) {
	if out, ok := small(dst, edges, points); ok {
		return out, nil
	}
	t.points, t.edges, t.triangles = points, edges, dst
	t.sortVertices()
	t.slotOf = append(t.slotOf[:0], make([]int32, len(edges))...)
	t.links = append(t.links[:0], link{})
	t.status.reset()
	for _, v := range t.vertices {
		if !t.visit(v) {
			return dst, ErrNotRegion
		}
	}
	return t.triangles, nil
}

// smallLoop is the most edges that small looks at.
const smallLoop = 8

// small deals with a short loop that one of its corners sees the whole of.
func small(dst [][3]int32, edges [][2]int32, points Predicates) ([][3]int32, bool) {
	n := len(edges)
	if n < 3 || n > smallLoop {
		return dst, false
	}
	// A vertex that is left twice hides one of those edges, so the walk misses it.
	var loop [2 * smallLoop]int32
	at, walked := 0, 0
	for i := range n {
		to := edges[at][1]
		loop[i], walked, at = edges[at][0], walked|1<<at, -1
		for j := range edges {
			if edges[j][0] == to {
				at = j
			}
		}
		if at < 0 {
			return dst, false
		}
	}
	if at != 0 || walked != 1<<n-1 {
		return dst, false
	}
	copy(loop[n:], loop[:n])
	for first := range n {
		if apex, rim := loop[first], loop[first+1:first+n]; sees(apex, rim, points) {
			for i := 1; i < len(rim); i++ {
				dst = append(dst, [3]int32{apex, rim[i-1], rim[i]})
			}
			return dst, true
		}
	}
	return dst, false
}

// sees reports whether a rim goes counter-clockwise round a point, by less than a full turn.
func sees(apex int32, rim []int32, points Predicates) bool {
	for i := 1; i < len(rim); i++ {
		if points.Orient(apex, rim[i-1], rim[i]) <= 0 {
			return false
		}
	}
	// Each step is less than half a turn, so the rim cannot go all the way round
	// if its last step starts within the first half.
	for i := 2; i < len(rim)-1; i++ {
		if points.Orient(apex, rim[0], rim[i]) <= 0 {
			return false
		}
	}
	return true
}

func (t *Triangulator) sortVertices() {
	t.ends, t.vertices = t.ends[:0], t.vertices[:0]
	for i, e := range t.edges {
		t.ends = append(t.ends, uint64(uint32(e[0]))<<32|uint64(2*i), uint64(uint32(e[1]))<<32|uint64(2*i+1))
	}
	slices.Sort(t.ends)
	for i, end := range t.ends {
		if i == 0 || end>>32 != t.ends[i-1]>>32 {
			t.vertices = append(t.vertices, span{vertex: int32(end >> 32), from: int32(i)})
		}
		t.vertices[len(t.vertices)-1].to = int32(i + 1)
	}
	slices.SortFunc(t.vertices, func(a, b span) int {
		if a.vertex != b.vertex && t.points.Less(a.vertex, b.vertex) {
			return -1
		}
		return 1
	})
}
