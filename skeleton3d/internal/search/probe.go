package search

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// A probe looks for what one part of the surface may run into. Probes only read
// the index, so several can work at once.
//
// Each from method takes the part's box in its tree, and its old extent, whose
// points have been looked at.
type probe struct {
	index  *index
	kernel *kinetic.Kernel
	event  kinetic.Event
	query  boxtree.Query
	found  []front.Candidate
	pairs  int // counts what the trees return
}

func (p *probe) flush() {
	for _, c := range p.found {
		p.index.slab.Offer(c)
	}
	p.found = p.found[:0]
}

// facing returns the items of a tree that are near a part and face it. The part has
// a box, and lies in some planes.
func (p *probe) facing(forest *boxtree.Forest, root boxtree.Tree, box *boxtree.Box, planes ...int32) []int32 {
	x := p.index
	p.query.Reset(&boxtree.Box{Place: box.Place, Direction: box.Direction.Negated()})
	if x.isWide(&box.Place) {
		for _, plane := range planes {
			p.query.Between(x.layer(plane))
		}
	}
	near := forest.Search(root, &p.query)
	p.pairs += len(near)
	return near
}

// surveyVertex and surveyEdge, over all slots, try every pair once.
func (p *probe) surveyVertex(slot int32) {
	x, i := p.index, front.VertexID(slot)
	v := &x.surface.Vertices[i]
	if v.Arc == front.None || !x.isWatched(v) {
		return
	}
	if forest, _ := x.treeOf(v); forest == nil {
		p.scanSides(i)
		return
	}
	box := x.vertexBox(i)
	p.fromVertex(i, &box, &nowhere)
}

func (p *probe) surveyEdge(slot int32) {
	i := front.EdgeID(slot)
	if e := &p.index.surface.Edges[i]; e.Span != front.None && !e.Convex {
		box := p.index.reflexBox(i)
		p.fromReflex(i, &box, &nowhere, i)
	}
}

// fromVertex tries a tip, or a notch of a facet with trees.
func (p *probe) fromVertex(i front.VertexID, box *boxtree.Box, old *boxtree.Extent) {
	x := p.index
	v := &x.surface.Vertices[i]
	if v.Shape == front.Tip {
		for _, f := range p.facing(&x.faces.Forest, x.faces.root, box, v.Planes[:]...) {
			p.tryPierce(i, f, old)
		}
		return
	}
	n := x.notch(i)
	for _, side := range p.facing(&x.sides, x.facetTrees[x.zones[n.facet].trees].sides, box, n.a, n.b) {
		p.trySide(&n, front.Side(side), old)
	}
}

// fromSide tries a side of a facet with trees.
func (p *probe) fromSide(side front.Side, box *boxtree.Box, old *boxtree.Extent) {
	x := p.index
	planes := x.surface.Edges[side.Edge()].Planes
	facet, other := planes[side.Index()], planes[1-side.Index()]
	for _, v := range p.facing(&x.notches, x.facetTrees[x.zones[facet].trees].notches, box, other) {
		n := x.notch(front.VertexID(v))
		p.trySide(&n, side, old)
	}
}

// scanSides tries a notch against every line of its facet.
func (p *probe) scanSides(i front.VertexID) {
	n := p.index.notch(i)
	for _, border := range p.index.surface.Facets[n.facet].Borders {
		if n.pointsAt(p.index.surface.Planes, border.Other(), border.Convex()) && p.meetsLine(&n, border.Other(), border.Convex()) {
			p.offerSplit(&n, border.Other(), border.Convex())
		}
	}
}

// scanNotches tries the line of a side against every notch in its facet's list.
func (p *probe) scanNotches(side front.Side) {
	x := p.index
	e := &x.surface.Edges[side.Edge()]
	other := e.Planes[1-side.Index()]
	for v := x.zones[e.Planes[side.Index()]].notches; v != front.None; v = x.paths[v].next {
		if n := x.notch(v); n.pointsAt(x.surface.Planes, other, e.Convex) && p.meetsLine(&n, other, e.Convex) {
			p.offerSplit(&n, other, e.Convex)
		}
	}
}

func (p *probe) fromFace(f int32, box *boxtree.Box, old *boxtree.Extent) {
	for _, v := range p.facing(&p.index.tips.Forest, p.index.tips.root, box, f) {
		p.tryPierce(front.VertexID(v), f, old)
	}
}

// fromReflex tries reflex edge i against those with a number above after.
func (p *probe) fromReflex(i front.EdgeID, box *boxtree.Box, old *boxtree.Extent, after front.EdgeID) {
	x := p.index
	own := x.surface.Edges[i].Planes
	for _, j := range p.facing(&x.reflex.Forest, x.reflex.root, box, own[0], own[1]) {
		if j > int32(after) {
			other := x.surface.Edges[j].Planes
			p.tryContact([4]int32{own[0], own[1], other[0], other[1]}, &x.covers[i], &x.covers[j], old, front.NoCause)
		}
	}
}

func (p *probe) tryPierce(i front.VertexID, f int32, old *boxtree.Extent) {
	x := p.index
	v := &x.surface.Vertices[i]
	p.tryContact([4]int32{v.Planes[0], v.Planes[1], v.Planes[2], f}, &x.paths[i].box, &x.zones[f].box, old, x.surface.CauseOf(i))
}

// A determinant of three unit normals in floats is off by less than this.
const normalsError = 32 * kinetic.NormalError

// tryContact tries four planes that may squeeze the solid between them to
// nothing, which takes normals that surround the origin.
func (p *probe) tryContact(q [4]int32, box, other, old *boxtree.Extent, why front.Cause) {
	if q[0] == q[2] || q[0] == q[3] || q[1] == q[2] || q[1] == q[3] || q[2] == q[3] {
		return
	}
	planes := p.index.surface.Planes
	a, b, c, d := planes.Normal(q[0]), planes.Normal(q[1]), planes.Normal(q[2]), planes.Normal(q[3])
	ab, cd := r3.Cross(a, b), r3.Cross(c, d)
	l0, l1, l2, l3 := -r3.Dot(cd, b), r3.Dot(cd, a), -r3.Dot(ab, d), r3.Dot(ab, c)
	if (l0 > normalsError || l1 > normalsError || l2 > normalsError || l3 > normalsError) &&
		(l0 < -normalsError || l1 < -normalsError || l2 < -normalsError || l3 < -normalsError) {
		return
	}
	k := p.kernel
	if !k.Meet(&p.event, q[0], q[1], q[2], q[3]) || !p.isInSlab() || !p.isNewTo(box, other, old) {
		return
	}
	if sign := int(p.event.Closing); k.Orient(q[0], q[1], q[2]) == -sign && k.Orient(q[0], q[1], q[3]) == sign &&
		k.Orient(q[0], q[2], q[3]) == -sign && k.Orient(q[1], q[2], q[3]) == sign {
		p.offer(why)
	}
}

// A notch is a vertex, with what tests against many lines have in common.
type notch struct {
	vertex      front.VertexID
	facet, a, b int32
	convex      bool
	alongA      r3.Vec // the direction of its edge with a
	alongB      r3.Vec
}

func (x *index) notch(i front.VertexID) (n notch) {
	v, planes := &x.surface.Vertices[i], x.surface.Planes
	n.facet, n.a, n.b = v.NotchPlanes()
	normal := planes.Normal(n.facet)
	n.vertex, n.convex, n.alongA, n.alongB = i, v.Convex, r3.Cross(normal, planes.Normal(n.a)), r3.Cross(normal, planes.Normal(n.b))
	return n
}

// pointsAt reports whether the notch may point at its facet's line with plane d.
func (n *notch) pointsAt(planes *kinetic.Planes, d int32, convex bool) bool {
	if d == n.a || d == n.b {
		return false
	}
	normal := planes.Normal(d)
	a, b := r3.Dot(normal, n.alongA), r3.Dot(normal, n.alongB)
	if convex != n.convex {
		a, b = -a, -b
	}
	return a <= normalsError && b >= -normalsError
}

// meetsLine fills in the probe's event, and reports whether the notch may reach the
// line with plane d from within, in the rest of the slab.
func (p *probe) meetsLine(n *notch, d int32, convex bool) bool {
	closing := int8(1)
	if convex {
		closing = -1
	}
	return p.kernel.MeetClosing(&p.event, [4]int32{n.facet, n.a, n.b, d}, closing) && p.isInSlab()
}

// offerSplit offers the probe's event if the notch truly points at the line.
func (p *probe) offerSplit(n *notch, d int32, convex bool) {
	turn := 1
	if convex != n.convex {
		turn = -1
	}
	if p.kernel.Orient(n.facet, n.a, d) == -turn && p.kernel.Orient(n.facet, n.b, d) == turn {
		p.offer(p.index.surface.CauseOf(n.vertex))
	}
}

// trySide tries a notch against a side of a facet with trees.
func (p *probe) trySide(n *notch, side front.Side, old *boxtree.Extent) {
	x := p.index
	e := &x.surface.Edges[side.Edge()]
	d := e.Planes[1-side.Index()]
	if n.pointsAt(x.surface.Planes, d, e.Convex) && p.meetsLine(n, d, e.Convex) && p.isNewTo(&x.paths[n.vertex].box, &x.covers[side.Edge()], old) {
		p.offerSplit(n, d, e.Convex)
	}
}

// isInSlab reports whether the probe's event may lie in the rest of the slab.
func (p *probe) isInSlab() bool {
	e, slab := &p.event, p.index.slab
	return e.Early <= slab.To && e.Late >= slab.From && (slab.Now == nil || e.Late >= slab.Now.Early)
}

// isNewTo reports whether the probe's event may lie in both boxes, but not in old.
func (p *probe) isNewTo(box, other, old *boxtree.Extent) bool {
	point := extent(p.event.Point)
	return box.Meets(&point) && other.Meets(&point) && !old.Holds(&point)
}

func (p *probe) offer(why front.Cause) {
	if e := &p.event; p.index.slab.Ahead(p.kernel, e) {
		p.found = append(p.found, front.Candidate{Early: e.Early, Planes: kinetic.Sorted(e.Planes), Cause: why})
	}
}
