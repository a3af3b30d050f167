// Package fan splits a vertex of any degree into the vertices and edges that it
// becomes once its facets start to move.
//
// The split is a binary tree whose leaves are the input edges: a triangulation
// of the ring of facets. It is valid if
//
//  1. each vertex is a real corner: its inward normals, taken counter-clockwise,
//     have a negative determinant exactly when its three edges are of one type;
//  2. on each facet, the chain from one input edge to the other does not cross itself;
//  3. no vertex is at infinity.
//
// Where a plane appears twice in the ring, the split may be a forest.
package fan

import (
	"context"
	"math"
	"slices"

	"github.com/miter/miter/internal/moving/kinetic"
)

// A Ray is an input edge. Going counter-clockwise round the vertex, seen from
// outside, Plane comes just before it.
type Ray struct {
	Plane  int32
	Convex bool
}

func (r Ray) kind() kind {
	if r.Convex {
		return convex
	}
	return reflex
}

// An Edge runs from one end to the other with plane Left on its left, seen from
// outside. An end is the number of a corner, or ^i for the far end of ray i.
type Edge struct {
	Left, Right int32
	From, To    int32
	Convex      bool
}

// A Split is what a vertex becomes.
type Split struct {
	Corners [][3]int32 // the planes of each; their normals have a positive determinant
	Edges   []Edge
}

// A Splitter splits vertices one at a time, and owns its scratch space.
type Splitter struct {
	ctx    context.Context
	kernel *kinetic.Kernel
	steps  int64    // left to the search in hand
	reward [4]int32 // the score of an edge, by its kind

	nodes []node
	links []link
	split Split

	rays     []int32
	chains   [2][]segment
	table    table
	triangle triangulation
	small    small
}

// NewSplitter returns a splitter that takes, among the valid trees, one with the
// most convex edges, or with the fewest. It finds nothing once ctx is cancelled.
func NewSplitter(ctx context.Context, kernel *kinetic.Kernel, preferReflex bool) *Splitter {
	s := &Splitter{ctx: ctx, kernel: kernel}
	if preferReflex {
		s.reward[reflex] = 1
	} else {
		s.reward[convex] = 1
	}
	return s
}

// Split returns the split of the vertex with the given rays, which stays valid
// until the next call, or nil if it finds none. To show that a vertex of high
// degree has none can take exponential time, so the search gives up after a number
// of steps in proportion to the degree, unless it is told to be thorough.
func (s *Splitter) Split(rays []Ray, thorough bool) *Split {
	if split := s.splitPlain(rays); split != nil {
		return split
	}
	if split, done := s.splitSmall(rays); done {
		return split
	}
	if s.steps = budget(len(rays)); thorough && len(rays) <= MaxTangle {
		s.steps = math.MaxInt64
	}
	s.plant(rays)
	if !s.solve(s.rays) {
		return nil
	}
	return s.report(len(rays))
}

// plant starts afresh, with a leaf for each ray.
func (s *Splitter) plant(rays []Ray) {
	s.nodes, s.links, s.rays = s.nodes[:0], s.links[:0], s.rays[:0]
	for i, ray := range rays {
		s.nodes, s.rays = append(s.nodes, leaf(ray.Plane, rays[(i+1)%len(rays)].Plane, ray.kind())), append(s.rays, int32(i))
	}
}

// solve appends the links of a valid split of a ring of leaves.
func (s *Splitter) solve(ring []int32) bool {
	if len(ring) == 2 {
		return s.attach(ring[0], ring[1])
	}
	if s.majority(ring) {
		return true
	}
	if i, j, found := s.repeated(ring); found {
		return s.forest(ring, i, j) || s.search(ring)
	}
	first := s.nodes[ring[0]].allowed
	if len(ring) > 3 && !slices.ContainsFunc(ring, func(leaf int32) bool { return s.nodes[leaf].allowed != first }) {
		return s.hull(ring)
	}
	return s.search(ring)
}

// majority handles three planes that each appear twice, opposite themselves:
// one vertex with six edges.
func (s *Splitter) majority(ring []int32) bool {
	if len(ring) != 6 {
		return false
	}
	var planes [3]int32
	for i := range planes {
		planes[i] = s.nodes[ring[i]].left
		if s.nodes[ring[i+3]].left != planes[i] {
			return false
		}
	}
	corner := s.kernel.Corner(planes[0], planes[1], planes[2])
	if corner.Span == 0 {
		return false
	}
	s.nodes = append(s.nodes, node{corner: corner})
	for _, leaf := range ring {
		s.links = append(s.links, link{leaf, int32(len(s.nodes) - 1), s.nodes[leaf].allowed})
	}
	return true
}

// repeated returns the closest two places of the ring that follow the same plane.
func (s *Splitter) repeated(ring []int32) (from, to int, found bool) {
	note := func(i, j int) {
		if !found || j-i < to-from {
			from, to, found = i, j, true
		}
	}
	if len(ring) > 32 {
		last := make(map[int32]int, len(ring))
		for j, leaf := range ring {
			if i, seen := last[s.nodes[leaf].left]; seen {
				note(i, j)
			}
			last[s.nodes[leaf].left] = j
		}
		return from, to, found
	}
	for j, leaf := range ring {
		for i, other := range ring[:j] {
			if s.nodes[other].left == s.nodes[leaf].left {
				note(i, j)
			}
		}
	}
	return from, to, found
}

// forest lets the plane that comes before both ring[i] and ring[j] run through
// the vertex, and splits the two sides apart.
func (s *Splitter) forest(ring []int32, i, j int) bool {
	plane, start := s.nodes[ring[i]].left, len(s.links)
	if s.solve(ring[i:j]) {
		middle := len(s.links)
		if s.solve(slices.Concat(ring[j:], ring[:i])) {
			a, b := s.onPlane(s.chains[0][:0], plane, s.links[start:middle]), s.onPlane(s.chains[1][:0], plane, s.links[middle:])
			s.chains = [2][]segment{a, b}
			if !slices.ContainsFunc(a, func(x segment) bool { return s.hits(plane, x, b) }) {
				return true
			}
		}
	}
	s.links = s.links[:start]
	return false
}

func (s *Splitter) onPlane(chain []segment, plane int32, links []link) []segment {
	for _, l := range links {
		if n := &s.nodes[l.lower]; n.left == plane || n.right == plane {
			chain = append(chain, segment{n.left + n.right - plane, l.lower, l.upper})
		}
	}
	return chain
}

func (s *Splitter) report(leaves int) *Split {
	out := &s.split
	out.Corners, out.Edges = out.Corners[:0], out.Edges[:0]
	end := func(i int32) int32 {
		if int(i) < leaves {
			return ^i
		}
		n := &s.nodes[i]
		if n.number == 0 {
			out.Corners = append(out.Corners, positive(n.corner.Planes, n.corner.Span))
			n.number = int32(len(out.Corners))
		}
		return n.number - 1
	}
	for _, l := range s.links {
		n := &s.nodes[l.lower]
		out.Edges = append(out.Edges, Edge{n.left, n.right, end(l.lower), end(l.upper), l.kind == convex})
	}
	return out
}

// positive returns three planes of the given span in an order whose span is positive.
func positive(planes [3]int32, span int8) [3]int32 {
	if span < 0 {
		planes[0], planes[1] = planes[1], planes[0]
	}
	return planes
}
