package search

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// A split is a notch that runs into a line of its own facet. Most pairs fail on their
// directions alone, at random, so they are sifted without a branch before the rest is tried.

// A line is where a facet meets another plane.
type line struct {
	other  int32
	convex bool
}

// passes returns 1 unless a is plainly above zero or b plainly below, after both are
// negated if the notch's edges and the line are of different types.
func passes(a, b float64, different bool) int {
	flip := uint64(surface.Bit(different)) << 63
	a, b = math.Float64frombits(math.Float64bits(a)^flip), math.Float64frombits(math.Float64bits(b)^flip)
	return int(math.Float64bits(a-normalsError) & math.Float64bits(-normalsError-b) >> 63)
}

// A notch is a vertex, with what tests against many lines have in common.
type notch struct {
	a, b           int32
	convex         bool
	alongA, alongB r3.Vec // the directions of its edges with a and b
}

func (n *notch) set(s *front.Surface, i front.VertexID) (facet int32) {
	v := &s.Vertices[i]
	facet, n.a, n.b = v.NotchPlanes()
	normal := s.Planes.Normal(facet)
	n.convex, n.alongA, n.alongB = v.Convex, r3.Cross(normal, s.Planes.Normal(n.a)), r3.Cross(normal, s.Planes.Normal(n.b))
	return facet
}

// pointsAt returns 1 if the notch may point at a line, and else 0.
func (n *notch) pointsAt(s *front.Surface, l line) int {
	normal := s.Planes.Normal(l.other)
	return passes(r3.Dot(normal, n.alongA), r3.Dot(normal, n.alongB), l.convex != n.convex) & differ(l.other, n.a, n.b)
}

// isAimedAt is pointsAt for a line whose direction is known.
func (l line) isAimedAt(s *front.Surface, direction r3.Vec, i front.VertexID) int {
	v := &s.Vertices[i]
	_, a, b := v.NotchPlanes()
	return passes(r3.Dot(direction, s.Planes.Normal(a)), r3.Dot(direction, s.Planes.Normal(b)), l.convex != v.Convex) & differ(l.other, a, b)
}

// differ returns 1 if a plane is neither of two others, and else 0.
func differ(plane, a, b int32) int { return surface.Bit(plane != a) & surface.Bit(plane != b) }

// lineOf returns the facet of a side, its line and the direction of that.
func lineOf(s *front.Surface, side front.Side) (facet int32, l line, direction r3.Vec) {
	e := &s.Edges[side.Edge()]
	facet, l = e.Planes[side.Index()], line{e.Planes[1-side.Index()], e.Convex}
	return facet, l, r3.Cross(s.Planes.Normal(l.other), s.Planes.Normal(facet))
}

// scanSides tries a notch against every line of its facet, which has no trees.
func (p *probe) scanSides(i front.VertexID) {
	s := p.index.surface
	var n notch
	borders := s.Facets[n.set(s, i)].Borders
	sieve, kept := p.room(len(borders)), 0
	for k, border := range borders {
		sieve[kept] = int32(k)
		kept += n.pointsAt(s, line{border.Other(), border.Convex()})
	}
	for _, k := range sieve[:kept] {
		if l := (line{borders[k].Other(), borders[k].Convex()}); p.meets(i, l) {
			p.offerSplit(i, l)
		}
	}
}

// scanNotches tries the line of a side against every notch in its facet's list.
func (p *probe) scanNotches(side front.Side) {
	x := p.index
	facet, l, direction := lineOf(x.surface, side)
	sieve, kept := p.room(len(x.surface.Facets[facet].Borders)), 0
	for v := x.zones[facet].notches; v != front.None; v = x.paths[v].next {
		sieve[kept] = int32(v)
		kept += l.isAimedAt(x.surface, direction, v)
	}
	for _, v := range sieve[:kept] {
		if p.meets(front.VertexID(v), l) {
			p.offerSplit(front.VertexID(v), l)
		}
	}
}

// fromNotch tries a notch of a facet with trees.
func (p *probe) fromNotch(i front.VertexID, old *boxtree.Extent) {
	x := p.index
	facet, a, b := x.surface.Vertices[i].NotchPlanes()
	for _, item := range p.facing(&x.sides, x.facetTrees[x.zones[facet].trees].sides, a, b) {
		side := front.Side(item)
		_, l, direction := lineOf(x.surface, side)
		p.trySplit(i, side, l, direction, old)
	}
}

// fromSide tries a side of a facet with trees.
func (p *probe) fromSide(side front.Side, old *boxtree.Extent) {
	x := p.index
	facet, l, direction := lineOf(x.surface, side)
	for _, v := range p.facing(&x.notches, x.facetTrees[x.zones[facet].trees].notches, l.other) {
		p.trySplit(front.VertexID(v), side, l, direction, old)
	}
}

// trySplit tries a notch against a side of a facet with trees.
func (p *probe) trySplit(i front.VertexID, side front.Side, l line, direction r3.Vec, old *boxtree.Extent) {
	x := p.index
	if l.isAimedAt(x.surface, direction, i) == 1 && p.meets(i, l) && p.isNewTo(&x.paths[i].box, &x.covers[side.Edge()], old) {
		p.offerSplit(i, l)
	}
}

// meets fills in the probe's event, and reports whether a notch may reach a line from
// within, in the rest of the slab.
func (p *probe) meets(i front.VertexID, l line) bool {
	facet, a, b := p.index.surface.Vertices[i].NotchPlanes()
	return p.kernel.Meet(&p.event, facet, a, b, l.other) && p.isInSlab() && p.event.Closing < 0 == l.convex
}

// offerSplit offers the probe's event if the notch truly points at the line.
func (p *probe) offerSplit(i front.VertexID, l line) {
	s, q, turn := p.index.surface, &p.event.Planes, 1
	if l.convex != s.Vertices[i].Convex {
		turn = -1
	}
	if p.kernel.Orient(q[0], q[1], q[3]) == -turn && p.kernel.Orient(q[0], q[2], q[3]) == turn {
		p.offer(s.CauseOf(i))
	}
}
