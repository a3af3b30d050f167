package skeleton3d

import (
	"fmt"
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d/internal/front"
	"github.com/miter/miter/skeleton3d/internal/input"
)

// Offset returns the solid once every facet has moved by the given distance,
// which is not negative and not beyond the limit. Events at exactly that distance
// have happened. Each triangle's tag is its input facet.
//
// The mesh is closed and manifold by its vertex numbers, and each coordinate is
// the float nearest to the exact one. But it is the limit of a perturbed solid, so
// vertices may coincide and triangles may have no area: see [mesh.Mesh.Tidy].
func (s *Skeleton) Offset(distance float64) (offset *mesh.Mesh, err error) {
	if !(distance >= 0) || math.IsInf(distance, 0) {
		return nil, fmt.Errorf("the distance must be finite and not negative, but is %g; Options.Outward sets the direction", distance)
	}
	if distance > s.limit && !s.vanished {
		return nil, fmt.Errorf("the distance %g is beyond the skeleton's limit of %g", distance, s.limit)
	}
	defer catch(&err)
	time := min(s.frame.In(distance), math.MaxFloat32)
	k := kinetic.NewKernel(s.planes)
	passed := int32(sort.Search(len(s.history.Nodes), func(i int) bool {
		var e kinetic.Event
		q := s.history.Nodes[i].Planes
		return k.Meet(&e, q[0], q[1], q[2], q[3]) && k.After(&e, time)
	}))

	// Arcs and spans are in the order of their births.
	arcs := s.history.Arcs[:sort.Search(len(s.history.Arcs), func(i int) bool { return s.history.Arcs[i].From >= passed })]
	vertexOf, live := liveArcs(arcs, passed)
	sites := layout{points: make([]r3.Vec, len(live))}
	sites.site = func(i int32) kinetic.Site { return siteOf(&arcs[live[i]], time, sites.points[i]) }
	var sides group.Lists
	parallel.Do(s.large(), func() { sides = s.sidesAfter(passed) }, func() {
		s.each(len(live), func(k *kinetic.Kernel, lo, hi int) {
			for i := lo; i < hi; i++ {
				sites.points[i] = k.Position(arcs[live[i]].Planes, time)
			}
		})
	})
	offset, err = s.cover(sites, sides, vertexOf)
	if err != nil {
		return nil, err
	}
	if offset.Vertices = s.pointsOut(sites.points); s.outward {
		parallel.For(len(offset.Triangles), 4096, func(_, lo, hi int) { input.Reverse(offset.Triangles[lo:hi]) })
	}
	return offset, nil
}

// liveArcs returns the arcs that outlast some number of events, and the place of each among those.
func liveArcs(arcs []front.Arc, passed int32) (places, live []int32) {
	places, live = make([]int32, len(arcs)), make([]int32, len(arcs))
	n := int32(0)
	for i := range arcs {
		places[i], live[n], n = n, int32(i), n+bit(arcs[i].To >= passed)
	}
	return places, live[:n]
}

// siteOf returns the arc's vertex, given where it is at a time.
func siteOf(a *front.Arc, time float64, point r3.Vec) kinetic.Site {
	return kinetic.Site{Planes: [4]int32{a.Planes[0], a.Planes[1], a.Planes[2], kinetic.NoPlane}, Time: time, Point: point, Source: a.From}
}

// pointsOut converts points to the model's units, in place.
func (s *Skeleton) pointsOut(points []r3.Vec) []r3.Vec {
	parallel.For(len(points), 4096, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			points[i] = s.pointOut(points[i])
		}
	})
	return points
}

// pointOut returns a point in the model's units. Snapping takes away the little
// that a fixed facet has moved.
func (s *Skeleton) pointOut(p r3.Vec) r3.Vec {
	if s.fixed {
		p = r3.Add(kinetic.Snap(p), r3.Vec{})
	}
	return s.frame.PointOut(p)
}

// sidesAfter returns, by plane, the spans that border it after some number of events.
// Each is doubled, and has the plane's place in it added.
func (s *Skeleton) sidesAfter(passed int32) group.Lists {
	spans := s.history.Spans[:sort.Search(len(s.history.Spans), func(i int) bool { return s.history.Spans[i].Born > passed })]
	alive, n := make([]int32, len(spans)), int32(0)
	for i := range spans {
		alive[n], n = int32(i), n+bit(spans[i].Died > passed)
	}
	starts, sides := make([]int32, s.planes.Len()+2), make([]int32, 2*n)
	for _, i := range alive[:n] {
		starts[spans[i].Planes[0]+2]++
		starts[spans[i].Planes[1]+2]++
	}
	accumulate(starts)
	for _, i := range alive[:n] {
		a, b := &starts[spans[i].Planes[0]+1], &starts[spans[i].Planes[1]+1]
		sides[*a], sides[*b], *a, *b = 2*i, 2*i+1, *a+1, *b+1
	}
	return group.Cut(sides, starts[:len(starts)-1])
}

// accumulate replaces each number by the sum of those up to it.
func accumulate(numbers []int32) {
	sum := int32(0)
	for i, n := range numbers {
		sum += n
		numbers[i] = sum
	}
}

// cover triangulates the facets between their sides. It returns triangles of sites,
// tagged with their facets. siteOf gives the site of each arc.
func (s *Skeleton) cover(sites layout, sides group.Lists, siteOf []int32) (*mesh.Mesh, error) {
	runs := runsOf(sides)
	tiles, starts := make([][][3]int32, len(runs)), make([]int32, sides.Len()+1) // by run, and by plane
	err := s.tile(sites, runs, func(t *tiler, r run) {
		t.edges, t.triangles = t.edges[:0], t.triangles[:0]
		for _, side := range sides.All()[r.first:r.end] {
			sp := &s.history.Spans[side>>1]
			to := bit(sp.Forward(side & 1))
			t.edges = append(t.edges, [2]int32{siteOf[sp.Arcs[(1-to)&1]], siteOf[sp.Arcs[to&1]]})
		}
		asked := 0
		for plane := r.lo; plane < r.hi; plane++ {
			if from, to := sides.Start(plane)-r.first, sides.Start(plane+1)-r.first; from < to {
				for ; asked < min(to+lookAhead, len(t.edges)); asked++ {
					t.expect(t.edges[asked][0])
				}
				t.coming.Send()
				t.view.facet(int32(plane))
				starts[plane+1] = int32(len(t.fill(plane, t.edges[from:to])))
			}
		}
		tiles[r.number] = group.Keep(&t.store, t.triangles)
	})
	if err != nil {
		return nil, err
	}
	accumulate(starts)
	m := &mesh.Mesh{Triangles: make([][3]int32, starts[sides.Len()]), Tags: make([]int32, starts[sides.Len()])}
	parallel.For(len(runs), 8, func(_, lo, hi int) {
		for _, r := range runs[lo:hi] {
			copy(m.Triangles[starts[r.lo]:], tiles[r.number])
			for plane := r.lo; plane < r.hi; plane++ {
				for i := starts[plane]; i < starts[plane+1]; i++ {
					m.Tags[i] = s.planeFacet[plane]
				}
			}
		}
	})
	return m, nil
}
