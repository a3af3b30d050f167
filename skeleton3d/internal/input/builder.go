package input

import (
	"context"
	"fmt"
	"slices"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/moving/fan"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh"
)

// A builder is a solid on its way to becoming a wavefront: its planes, and the
// split of each vertex.
type builder struct {
	*skin
	planes     *kinetic.Planes
	planeOf    []int32     // by triangle
	facetOf    []int32     // by triangle
	planeFacet []int32     // by plane; a facet has several once a vertex of it has moved
	speeds     []float64   // by facet
	splits     []fan.Split // by vertex, without the edges along its creases
	ends       []int32     // by crease: the corner of its split that it leaves, or ^h if it runs straight on as half-edge h
	moved      map[int32]axes
	sizes      []int32 // by facet: its triangles, counted once a vertex must move
	reach      float64 // of a move
	flat       bool    // the planes and vertices are those of a flattening
	workers    []*splitWorker
}

type splitWorker struct {
	kernel     kinetic.Kernel
	splitter   *fan.Splitter
	ring, ends []int32
	rays       []fan.Ray
	store      fan.Split // backs the splits
	failed     []int32
	_          [64]byte // keeps the next worker off these cache lines
}

func newBuilder(ctx context.Context, solid *mesh.Mesh, opts Options) (*builder, error) {
	s, err := newSkin(solid)
	if err != nil {
		return nil, err
	}
	facetOf, firsts := s.facets()
	if opts.Outward {
		s.invert()
	}
	in := &builder{skin: s, planes: new(kinetic.Planes), facetOf: facetOf, moved: map[int32]axes{}}
	if in.speeds, err = facetSpeeds(facetOf, len(firsts), opts.Weights); err != nil {
		return nil, err
	}
	for range parallel.Workers() {
		w := &splitWorker{kernel: *kinetic.NewKernel(in.planes)}
		w.splitter, in.workers = fan.NewSplitter(ctx, &w.kernel, opts.Reflex), append(in.workers, w)
	}
	alike := func(t, u int32) bool { return in.speeds[facetOf[t]] == in.speeds[facetOf[u]] }
	var f *flattening
	// Memory is cleared by the core that asks for it.
	parallel.Do(s.large(), func() { in.planes.Reserve(len(firsts)) }, func() {
		in.planeOf, in.planeFacet = slices.Clone(facetOf), group.NewSets(len(firsts))
		in.splits, in.ends = make([]fan.Split, len(s.Vertices)), make([]int32, len(s.Twin))
		if opts.Flatten {
			f = flatten(s, facetOf, len(firsts), alike)
		}
	})
	if f != nil {
		in.adopt(f, firsts)
		return in, nil
	}
	in.planes.Grow(len(firsts))
	parallel.For(len(firsts), 256, func(worker, lo, hi int) {
		w := in.workers[worker]
		for f := int32(lo); f < int32(hi); f++ {
			if !in.define(&w.kernel, f, firsts[f]) {
				w.failed = append(w.failed, firsts[f])
			}
		}
	})
	if failed := in.failures(); len(failed) > 0 {
		return nil, in.tooSmall(failed[0])
	}
	return in, nil
}

// Reverse turns triangles over, in place.
func Reverse(triangles [][3]int32) [][3]int32 {
	for i, t := range triangles {
		triangles[i] = [3]int32{t[0], t[2], t[1]}
	}
	return triangles
}

func facetSpeeds(facetOf []int32, facets int, weights []float64) ([]float64, error) {
	speeds := slices.Repeat([]float64{1}, facets)
	for t, w := range weights {
		switch speed := &speeds[facetOf[t]]; {
		case *speed == 1:
			*speed = w
		case w != 1 && w != *speed:
			return nil, fmt.Errorf("triangle %d has the weight %g, but another in the same flat side has %g: a facet moves as one", t, w, *speed)
		}
	}
	for f, speed := range speeds {
		speeds[f] = max(speed, kinetic.FixedWeight)
	}
	return speeds, nil
}

func (in *builder) define(k *kinetic.Kernel, plane, triangle int32) bool {
	c := in.Corners(triangle)
	return k.Define(plane, c[0], c[1], c[2], in.speeds[in.facetOf[triangle]])
}

func (in *builder) tooSmall(triangle int32) error {
	return fmt.Errorf("triangle %d at %s is thinner than 1e-30 of the solid's size", triangle, surface.Place(in.frame.PointOut(in.Corners(triangle)[0])))
}

// failures returns, in order, what the workers have noted as failed since the last call.
func (in *builder) failures() (failed []int32) {
	for _, w := range in.workers {
		failed, w.failed = append(failed, w.failed...), w.failed[:0]
	}
	slices.Sort(failed)
	return failed
}

// splitAll splits some vertices and returns those that have no valid split.
func (in *builder) splitAll(ctx context.Context, vertices []int32) []int32 {
	// A vertex of high degree may take as long as all the rest, so each is a job by
	// itself, and they go first.
	const grain, high = 64, 32
	var hubs []int32
	for _, v := range vertices {
		if in.Degree[v] > high {
			hubs = append(hubs, v)
		}
	}
	parallel.For(len(hubs)+(len(vertices)+grain-1)/grain, 1, func(worker, job, _ int) {
		w, isHub := in.workers[worker], job < len(hubs)
		var batch []int32
		if lo := (job - len(hubs)) * grain; isHub {
			batch = hubs[job : job+1]
		} else {
			batch = vertices[lo:min(lo+grain, len(vertices))]
		}
		if ctx.Err() != nil {
			return
		}
		for _, v := range batch {
			if isHub == (in.Degree[v] > high) && !in.split(w, v) {
				w.failed = append(w.failed, v)
			}
		}
	})
	return in.failures()
}

func (in *builder) split(w *splitWorker, v int32) bool {
	w.ring, w.rays, in.splits[v] = in.creases(w.ring, v), w.rays[:0], fan.Split{}
	if len(w.ring) == 0 {
		return true
	}
	for _, h := range w.ring {
		w.rays = append(w.rays, fan.Ray{Plane: in.planeOf[in.Twin[h]/3], Convex: in.crease[h] > 0})
	}
	// A vertex in general position has a valid split, so a thorough search ends.
	split := w.splitter.Split(w.rays, in.generic(v))
	if split == nil {
		return false
	}
	// An edge along a crease notes its other end there, and any other writes to a spare place.
	w.ends = slices.Grow(w.ends[:0], len(w.ring)+1)[:len(w.ring)+1]
	inner := 0
	for i := range split.Edges {
		e := &split.Edges[i]
		from, to := -e.From&(e.From>>31), -e.To&(e.To>>31)
		w.ends[from], w.ends[to] = e.To, e.From
		kept := &split.Edges[inner]
		kept.Left, kept.Right, kept.From, kept.To, kept.Convex = e.Left, e.Right, e.From, e.To, e.Convex
		inner += surface.Bit(e.From|e.To >= 0)
	}
	for i, h := range w.ring {
		if in.ends[h] = w.ends[i+1]; in.ends[h] < 0 {
			in.ends[h] = ^w.ring[^in.ends[h]]
		}
	}
	in.splits[v] = fan.Split{Corners: group.Keep(&w.store.Corners, split.Corners), Edges: group.Keep(&w.store.Edges, split.Edges[:inner])}
	return true
}
