package skeleton3d

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/bisector"
	"github.com/miter/miter/events"
	"github.com/miter/miter/internal/memory/prefetch"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/tests/shapes"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// brute tries every vertex against every plane and every edge against every
// edge, with no boxes and no regard to shapes or directions.
type brute struct {
	*front.Surface
	kernel *kinetic.Kernel
	slab   *front.Slab
}

func (*brute) DropVertex(front.VertexID)                     {}
func (*brute) DropEdge(front.EdgeID)                         {}
func (*brute) Bounds(front.EdgeID) (r3.Box, bool)            { return r3.Box{}, false }
func (*brute) Prefetch(*prefetch.List, *front.Neighbourhood) {}

func (b *brute) Begin(slab *front.Slab) {
	b.slab = slab
	for v := range b.Vertices {
		b.fromVertex(front.VertexID(v))
	}
	for e := range b.Edges {
		b.fromEdge(front.EdgeID(e))
	}
}

func (b *brute) Update(c *front.Change) {
	for _, v := range c.Born {
		b.fromVertex(v)
	}
	for _, e := range c.Edges {
		b.fromEdge(e)
	}
	// A cap that has just been born is a new plane for every vertex.
	if b.History.Nodes[len(b.History.Nodes)-1].Kind == events.CapBirth {
		for _, v := range b.Vertices {
			if v.Arc != none {
				b.try([4]int32{v.Planes[0], v.Planes[1], v.Planes[2], c.Planes[3]})
			}
		}
	}
}

func (b *brute) fromVertex(i front.VertexID) {
	if v := &b.Vertices[i]; v.Arc != none {
		for plane, f := range b.Facets {
			if len(f.Borders) > 0 {
				b.try([4]int32{v.Planes[0], v.Planes[1], v.Planes[2], int32(plane)})
			}
		}
	}
}

func (b *brute) fromEdge(i front.EdgeID) {
	for _, other := range b.Edges {
		if e := &b.Edges[i]; e.Span != none && other.Span != none {
			b.try([4]int32{e.Planes[0], e.Planes[1], other.Planes[0], other.Planes[1]})
		}
	}
}

func (b *brute) try(q [4]int32) {
	var e kinetic.Event
	q = kinetic.Sorted(q)
	if q[0] != q[1] && q[1] != q[2] && q[2] != q[3] && b.kernel.Meet(&e, q[0], q[1], q[2], q[3]) && e.Early <= b.slab.To && b.slab.Ahead(b.kernel, &e) {
		b.slab.Offer(&front.Candidate{Early: e.Early, Planes: q, Cause: front.NoCause})
	}
}

func TestSearchFindsTheBruteForceEvents(t *testing.T) {
	for seed := range uint64(36) {
		rng := shapes.Rand(seed)
		var solid *mesh.Mesh
		switch seed % 6 {
		case 0:
			solid = shapes.RandomVoxels(rng, 3, 0.6).Manifold(rng).Mesh()
		case 1:
			solid = shapes.Turn(rng, shapes.RandomVoxels(rng, 2, 0.6).Manifold(rng).Mesh())
		case 2:
			solid = Terrain(rng, 3)
		case 3:
			solid = Urchin(rng, 2, 0.3)
		case 4:
			solid = Urchin(rng, 2, 0)
		case 5:
			solid = shapes.Plate(rng, 190)
		}
		opts := Options{Prefer: bisector.Preference(seed / 6 % 2)}
		if seed/6%3 == 2 {
			opts.Outward, opts.Limit = true, 3
		}
		if seed%5 < 2 {
			opts.MiterLimit = 1.3 + float64(seed%5)
		}
		fast, err := Compute(t.Context(), solid, opts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		slow, err := compute(t.Context(), solid, opts, func(s *front.Surface) front.Searcher { return &brute{Surface: s, kernel: kinetic.NewKernel(s.Planes)} })
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !slices.Equal(fast.history.Nodes, slow.history.Nodes) {
			t.Errorf("seed %d: the search has %d events, and brute force %d or others", seed, len(fast.history.Nodes), len(slow.history.Nodes))
		}
	}
}
