package input

import (
	"errors"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// recheck checks a solid that was valid until some vertices moved, by at most wideReach.
// The triangles are those of the skin, facing outward.
func (s *skin) recheck(moved []int32, triangles [][3]int32) error {
	if len(moved) == 0 || s.movesAreHarmless(moved) {
		return nil
	}
	return (&mesh.Mesh{Vertices: s.Vertices, Triangles: triangles}).Check()
}

// movesAreHarmless reports whether the triangles near the moved vertices show that
// the solid is still valid. If they do not, only a check of all of it can tell.
//
// Any new fault involves a triangle that moved, and so lies among those near one,
// or else is a shell that has turned inside out or changed sides as a whole. A
// shell with one triangle far from every move has done neither.
func (s *skin) movesAreHarmless(moved []int32) bool {
	near := s.nearMoves(moved)
	if near == nil {
		return false
	}
	patch := surface.Mesh{}
	numbers, shells, open := make([]int32, len(s.Vertices)), group.NewSets(len(near)), []int32{}
	for t, corners := range s.Triangles {
		if !near[t] {
			continue
		}
		for i, v := range corners {
			if numbers[v] == 0 {
				numbers[v] = 1 + front.Push(&patch.Vertices, s.Vertices[v])
			}
			corners[i] = numbers[v] - 1
			if u := s.Twin[3*t+i] / 3; near[u] {
				shells.Join(int32(t), u)
			} else {
				open = append(open, int32(t))
			}
		}
		patch.Triangles = append(patch.Triangles, corners)
	}
	for _, t := range open {
		near[shells.Find(t)] = false
	}
	for t := range int32(len(near)) {
		if near[t] && shells.Find(t) == t {
			return false
		}
	}
	for v, first := range patch.Firsts() {
		if int(first) != v {
			return false
		}
	}
	// Cutting the patch out leaves open edges, and vertices where it is pinched.
	problems, ok := errors.AsType[mesh.Problems]((*mesh.Mesh)(&patch).Check())
	return ok && !slices.ContainsFunc(problems, func(p mesh.Problem) bool { return p.Kind != mesh.OpenEdge && p.Kind != mesh.NonManifoldVertex })
}

// nearMoves marks the triangles that may meet the path of one that has moved. It
// returns nil if so many boxes meet, as in a large fan, that the whole check is quicker.
func (s *skin) nearMoves(moved []int32) []bool {
	enclose := func(e *boxtree.Extent, t int32, margin float64) {
		var other boxtree.Extent
		a, b, c := s.Points(t)
		e.Around(a, margin)
		other.Around(b, margin)
		e.Add(&other)
		other.Around(c, margin)
		e.Add(&other)
	}
	var (
		near   = make([]bool, len(s.Triangles))
		moving []int32
		swept  []boxtree.Entry
		forest boxtree.Forest
	)
	for _, v := range moved {
		for _, h := range s.around(nil, v) {
			if t := h / 3; !near[t] {
				near[t], swept = true, append(swept, boxtree.Entry{Item: front.Push(&moving, t)})
				enclose(&swept[len(swept)-1].Place, t, wideReach)
			}
		}
	}
	tree := forest.Plant(swept)
	var spare atomic.Int64
	spare.Store(16 * int64(len(near)))
	parallel.For(len(near), 512, func(_, lo, hi int) {
		var (
			box   boxtree.Box
			query boxtree.Query
		)
		for t := int32(lo); t < int32(hi) && spare.Load() >= 0; t++ {
			enclose(&box.Place, t, 0)
			query.Reset(&box)
			found := forest.Search(tree, &query)
			if len(found) > 0 {
				spare.Add(-int64(len(found)))
			}
			near[t] = near[t] || slices.ContainsFunc(found, func(i int32) bool { return !apart(s.Corners(t), s.Corners(moving[i])) })
		}
	})
	if spare.Load() < 0 {
		return nil
	}
	return near
}

// apart reports whether a gap wider than any move plainly parts two triangles. It
// tries their normals and, for triangles side by side, those of their edges. Any
// direction would be sound, so these need not be accurate.
func apart(a, b r3.Triangle) bool {
	parts := func(d r3.Vec) bool {
		least := min(r3.Dot(d, b[0]), r3.Dot(d, b[1]), r3.Dot(d, b[2])) - max(r3.Dot(d, a[0]), r3.Dot(d, a[1]), r3.Dot(d, a[2]))
		return least > 0 && least*least > 16*wideReach*wideReach*r3.Norm2(d)
	}
	for range 2 {
		n := a.Normal()
		if parts(n) || parts(r3.Scale(-1, n)) {
			return true
		}
		for i, p := range a {
			if parts(r3.Cross(r3.Sub(a[(i+1)%3], p), n)) {
				return true
			}
		}
		a, b = b, a
	}
	return false
}
