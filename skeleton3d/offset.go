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
	vertexOf := make([]int32, len(arcs))
	live := make([]int32, 0, len(arcs))
	for i := range arcs {
		if arcs[i].To >= passed {
			vertexOf[i], live = int32(len(live)), append(live, int32(i))
		}
	}
	sites := s.locate(len(live), func(k *kinetic.Kernel, i int) kinetic.Site { return siteAt(k, &arcs[live[i]], time) })
	triangles, planes, err := s.cover(sites, passed, vertexOf)
	if err != nil {
		return nil, err
	}
	for i, plane := range planes {
		planes[i] = s.planeFacet[plane]
	}
	if s.outward {
		input.Reverse(triangles)
	}
	return &mesh.Mesh{Vertices: s.pointsOf(sites), Triangles: triangles, Tags: planes}, nil
}

// siteOf returns the arc's vertex, given where it is at a time.
func siteOf(a *front.Arc, time float64, point r3.Vec) kinetic.Site {
	return kinetic.Site{Planes: [4]int32{a.Planes[0], a.Planes[1], a.Planes[2], kinetic.NoPlane}, Time: time, Point: point, Source: a.From}
}

// siteAt returns the arc's vertex at a time.
func siteAt(k *kinetic.Kernel, a *front.Arc, time float64) kinetic.Site {
	return siteOf(a, time, k.Position(a.Planes, time))
}

// locate makes n sites, on all cores.
func (s *Skeleton) locate(n int, site func(k *kinetic.Kernel, i int) kinetic.Site) []kinetic.Site {
	sites, kernels := make([]kinetic.Site, n), s.newKernels()
	parallel.For(n, 256, func(worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			sites[i] = site(kernels[worker], i)
		}
	})
	return sites
}

func (s *Skeleton) pointsOf(sites []kinetic.Site) []r3.Vec {
	points := make([]r3.Vec, len(sites))
	parallel.For(len(sites), 8192, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			points[i] = s.pointOf(&sites[i])
		}
	})
	return points
}

// pointOf returns a site in the model's units. Snapping takes away the little
// that a fixed facet has moved.
func (s *Skeleton) pointOf(site *kinetic.Site) r3.Vec {
	if s.fixed {
		return s.frame.PointOut(r3.Add(kinetic.Snap(site.Point), r3.Vec{}))
	}
	return s.frame.PointOut(site.Point)
}

// cover triangulates the facets as they are after some number of events, and
// returns each triangle's plane. siteOf gives the site of each arc there.
func (s *Skeleton) cover(sites []kinetic.Site, passed int32, siteOf []int32) (triangles [][3]int32, planes []int32, err error) {
	spans := s.history.Spans[:sort.Search(len(s.history.Spans), func(i int) bool { return s.history.Spans[i].Born > passed })]
	sides := group.By(s.planes.Len(), func(add func(plane, side int32)) {
		for i := range spans {
			if spans[i].Died > passed {
				add(spans[i].Planes[0], int32(2*i))
				add(spans[i].Planes[1], int32(2*i+1))
			}
		}
	})
	runs := runsOf(sides)
	tiles, starts := make([][][3]int32, len(runs)), make([]int32, sides.Len()+1) // by run, and by plane
	err = s.tile(sites, runs, func(t *tiler, r run) {
		t.edges, t.triangles = t.edges[:0], t.triangles[:0]
		for _, side := range sides.All()[r.first:r.end] {
			sp, from := &spans[side>>1], 1
			if sp.Forward(side & 1) {
				from = 0
			}
			t.edges = append(t.edges, [2]int32{siteOf[sp.Arcs[from]], siteOf[sp.Arcs[1-from]]})
		}
		t.warm()
		for plane := r.lo; plane < r.hi; plane++ {
			if from, to := sides.Start(plane)-r.first, sides.Start(plane+1)-r.first; from < to {
				t.chart.Facet(int32(plane))
				starts[plane+1] = int32(len(t.fill(plane, t.edges[from:to])))
			}
		}
		tiles[r.number] = group.Keep(&t.store, t.triangles)
	})
	if err != nil {
		return nil, nil, err
	}
	for plane := range sides.Len() {
		starts[plane+1] += starts[plane]
	}
	triangles, planes = make([][3]int32, starts[sides.Len()]), make([]int32, starts[sides.Len()])
	parallel.For(len(runs), 64, func(_, lo, hi int) {
		for _, r := range runs[lo:hi] {
			copy(triangles[starts[r.lo]:], tiles[r.number])
			for plane := r.lo; plane < r.hi; plane++ {
				for i := starts[plane]; i < starts[plane+1]; i++ {
					planes[i] = int32(plane)
				}
			}
		}
	})
	return triangles, planes, nil
}
