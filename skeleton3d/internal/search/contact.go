package search

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// A contact is four planes that squeeze the solid between them to nothing: a tip and
// a facet, or two reflex edges.

func (p *probe) fromTip(i front.VertexID, old *boxtree.Extent) {
	x := p.index
	for _, f := range p.facing(&x.faces.Forest, x.faces.root, x.surface.Vertices[i].Planes[:]...) {
		p.tryPierce(i, f, old)
	}
}

func (p *probe) fromFace(f int32, old *boxtree.Extent) {
	for _, v := range p.facing(&p.index.tips.Forest, p.index.tips.root, f) {
		p.tryPierce(front.VertexID(v), f, old)
	}
}

// fromReflex tries reflex edge i against those with a number above after.
func (p *probe) fromReflex(i front.EdgeID, old *boxtree.Extent, after front.EdgeID) {
	x := p.index
	own := &x.surface.Edges[i].Planes
	for _, j := range p.facing(&x.reflex.Forest, x.reflex.root, own[:]...) {
		if j > int32(after) {
			other := &x.surface.Edges[j].Planes
			p.tryContact(own[0], own[1], other[0], other[1], &x.covers[i], &x.covers[j], old, front.NoCause)
		}
	}
}

func (p *probe) tryPierce(i front.VertexID, f int32, old *boxtree.Extent) {
	x := p.index
	v := &x.surface.Vertices[i]
	p.tryContact(v.Planes[0], v.Planes[1], v.Planes[2], f, &x.paths[i].box, &x.zones[f].box, old, x.surface.CauseOf(i))
}

// A determinant of three unit normals in floats is off by less than this.
const normalsError = 32 * kinetic.NormalError

// tryContact tries four planes, whose normals must surround the origin.
func (p *probe) tryContact(q0, q1, q2, q3 int32, box, other, old *boxtree.Extent, why front.Cause) {
	if q0 == q2 || q0 == q3 || q1 == q2 || q1 == q3 || q2 == q3 {
		return
	}
	planes := p.index.surface.Planes
	a, b, c, d := planes.Normal(q0), planes.Normal(q1), planes.Normal(q2), planes.Normal(q3)
	ab, cd := r3.Cross(a, b), r3.Cross(c, d)
	l0, l1, l2, l3 := -r3.Dot(cd, b), r3.Dot(cd, a), -r3.Dot(ab, d), r3.Dot(ab, c)
	if (l0 > normalsError || l1 > normalsError || l2 > normalsError || l3 > normalsError) &&
		(l0 < -normalsError || l1 < -normalsError || l2 < -normalsError || l3 < -normalsError) {
		return
	}
	k := p.kernel
	if !k.Meet(&p.event, q0, q1, q2, q3) || !p.isInSlab() || !p.isNewTo(box, other, old) {
		return
	}
	if sign := int(p.event.Closing); k.Orient(q0, q1, q2) == -sign && k.Orient(q0, q1, q3) == sign &&
		k.Orient(q0, q2, q3) == -sign && k.Orient(q1, q2, q3) == sign {
		p.offer(why)
	}
}
