// Package search finds the three collisions that, with collapsing edges, show
// every event: a notch runs into an edge of its own facet, a tip into any facet,
// and a reflex edge into another.
//
// In each, the two parts face one another: some direction in the range of the
// one's normals is opposite to one in the other's. So parts are indexed by place
// and direction together, and neighbours that merely move side by side never meet.
//
// Three invariants hold between events:
//
//  1. A vertex's box holds its path until the slab ends or one of its edges collapses.
//  2. The box of an edge in a tree holds its ends' boxes, and a facet's its vertices'.
//  3. A candidate is queued if its point lies in the boxes of both its parts. In a
//     facet with no trees, it is queued wherever it lies. While the surface is
//     calm, tips and reflex edges have no candidates.
//
// Boxes only grow, so when one does, only the points outside the old box are new.
package search

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/memory/prefetch"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// A Search is a front.Searcher.
type Search struct {
	solid  *front.Solid
	index  index
	probes []*probe // one for each worker
	idle   bool     // there is no reflex edge, so there never will be

	vertices int // at the start of the slab

	grown   []growth
	entries []boxtree.Entry
}

// An index is the boxes of a surface's parts in one slab, and their trees.
type index struct {
	surface *front.Surface
	slab    *front.Slab

	centre  [3]float32 // with scale, maps places to the range of directions
	scale   float32
	wide    float32 // the girth of a box that is much larger than a step of the slab
	outward bool

	paths  []path           // by vertex
	covers []boxtree.Extent // by edge, for those in a tree
	zones  []zone           // by plane

	calm                bool // the grid rules out all contacts, so the next three trees are not built
	grid                grid
	reflex, tips, faces tree // reflex edges, tips and facets
	sides, notches      boxtree.Forest
	facetTrees          []facetTrees
}

type tree struct {
	boxtree.Forest
	root boxtree.Tree
}

// A path is what the search knows of a vertex.
type path struct {
	box   boxtree.Extent
	until front.EdgeID   // the edge whose collapse is in the box, or toTheEnd
	next  front.VertexID // in the list of its facet's notches
}

// toTheEnd is the value of path.until that is no edge.
const toTheEnd = -1

// A zone is what the search knows of a facet.
type zone struct {
	box     boxtree.Extent
	notches front.VertexID // the first of a list, unless it has trees
	trees   int32          // its place in facetTrees, or None
}

type facetTrees struct{ sides, notches boxtree.Tree }

var emptyZone = zone{nowhere, front.None, front.None}

// A facet with a notch and more sides than this has trees of its own. In a smaller
// one, every notch is tried against every line.
const smallFacet = 40

// New returns the search of a surface.
func New(solid *front.Solid, surface *front.Surface, outward bool) *Search {
	s := &Search{solid: solid, index: index{surface: surface, outward: outward}}
	for range parallel.Workers() {
		s.probes = append(s.probes, &probe{index: &s.index, kernel: kinetic.NewKernel(surface.Planes)})
	}
	return s
}

// Tiers counts the signs that the search has asked for.
func (s *Search) Tiers() (sum kinetic.Tiers) {
	for _, p := range s.probes {
		sum.Add(p.kernel.Tiers)
	}
	return sum
}

// each calls body for 0 to n−1 on all cores, and queues what the probes find.
func (s *Search) each(n int, body func(p *probe, i int32)) {
	parallel.For(n, max(32, min(512, n/16)), func(worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			body(s.probes[worker], int32(i))
		}
	})
	for _, p := range s.probes {
		p.flush()
	}
}

// makeRoom gives each new slot and plane its place in the index.
func (x *index) makeRoom() {
	if n := cap(x.surface.Vertices); n > len(x.paths) {
		x.paths = append(make([]path, 0, n), x.paths...)[:n]
	}
	if n := cap(x.surface.Edges); n > len(x.covers) && (!x.calm || len(x.facetTrees) > 0) {
		x.covers = append(make([]boxtree.Extent, 0, n), x.covers...)[:n]
	}
	if x.zones == nil {
		x.zones = make([]zone, 0, len(x.surface.Facets))
	}
	for len(x.zones) < len(x.surface.Facets) {
		front.Push(&x.zones, emptyZone)
	}
}

// Begin builds the index of a slab, and tries every pair in it.
func (s *Search) Begin(slab *front.Slab) {
	x, surface := &s.index, s.index.surface
	x.slab, s.probes[0].slab, s.idle = slab, slab, true
	for i := 0; s.idle && i < len(surface.Edges); i++ {
		s.idle = surface.Edges[i].Span == front.None || surface.Edges[i].Convex
	}
	if s.idle {
		return
	}
	x.calm = true
	x.makeRoom()
	s.fitSlab()
	s.survey()
}

// survey tries every pair.
func (s *Search) survey() {
	// A tie with the event in hand fills in its detail, so each worker needs a copy of its own.
	slab := s.index.slab
	for _, p := range s.probes[1:] {
		if p.slab = slab; slab.Now != nil {
			q := slab.Now.Planes
			p.slab = &front.Slab{From: slab.From, To: slab.To, Now: new(kinetic.Event)}
			p.kernel.Meet(p.slab.Now, q[0], q[1], q[2], q[3])
		}
	}
	s.each(s.index.surveySteps(), (*probe).survey)
}

// Bounds returns a box that holds an edge now.
func (s *Search) Bounds(i front.EdgeID) (box r3.Box, ok bool) {
	if s.idle {
		return box, false
	}
	var e boxtree.Extent
	s.index.ends(&s.index.surface.Edges[i], &e)
	return r3.Box{
		Min: r3.Vec{X: float64(e[0]), Y: float64(e[1]), Z: float64(e[2])},
		Max: r3.Vec{X: -float64(e[3]), Y: -float64(e[4]), Z: -float64(e[5])},
	}, true
}

// Prefetch lists the boxes of a neighbourhood.
func (s *Search) Prefetch(l *prefetch.List, n *front.Neighbourhood) {
	x := &s.index
	if s.idle {
		return
	}
	for _, v := range n.Vertices {
		prefetch.Add(l, x.paths, v)
	}
	for _, f := range n.Planes {
		prefetch.Add(l, x.zones, f)
	}
	if x.calm {
		return
	}
	for _, e := range n.Edges {
		x.reflex.PrefetchPlace(l, int32(e))
	}
	for _, e := range n.Reflex {
		prefetch.Add(l, x.covers, e)
		x.reflex.Prefetch(l, int32(e))
	}
}
