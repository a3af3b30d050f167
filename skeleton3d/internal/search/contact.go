package search

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// A contact is four planes that squeeze the solid between them to nothing: a tip and
// a facet, or two reflex edges. As with splits, pairs are first sifted by their directions.

func (p *probe) fromTip(i front.VertexID, old *boxtree.Extent) {
	x := p.index
	own, planes := &x.surface.Vertices[i].Planes, x.surface.Planes
	near := p.facing(&x.faces.Forest, x.faces.root, own[:]...)
	a, b, c, kept := planes.Normal(own[0]), planes.Normal(own[1]), planes.Normal(own[2]), 0
	for _, f := range near {
		near[kept] = f
		kept += surround(a, b, c, planes.Normal(f)) & differ(f, own[0], own[1]) & surface.Bit(f != own[2])
	}
	for _, f := range near[:kept] {
		p.tryContact(own[0], own[1], own[2], f, &x.paths[i].box, &x.zones[f].box, old, x.surface.CauseOf(i))
	}
}

func (p *probe) fromFace(f int32, old *boxtree.Extent) {
	x := p.index
	near, planes, kept := p.facing(&x.tips.Forest, x.tips.root, f), x.surface.Planes, 0
	for _, i := range near {
		tip := &x.surface.Vertices[i].Planes
		near[kept] = i
		kept += surround(planes.Normal(tip[0]), planes.Normal(tip[1]), planes.Normal(tip[2]), planes.Normal(f)) & differ(f, tip[0], tip[1]) & surface.Bit(f != tip[2])
	}
	for _, i := range near[:kept] {
		tip := &x.surface.Vertices[i].Planes
		p.tryContact(tip[0], tip[1], tip[2], f, &x.paths[i].box, &x.zones[f].box, old, x.surface.CauseOf(front.VertexID(i)))
	}
}

// fromReflex tries reflex edge i against those with a number above after.
func (p *probe) fromReflex(i front.EdgeID, old *boxtree.Extent, after front.EdgeID) {
	x := p.index
	own, planes := &x.surface.Edges[i].Planes, x.surface.Planes
	near, kept := p.facing(&x.reflex.Forest, x.reflex.root, own[:]...), 0
	for _, j := range near {
		near[kept] = j
		kept += surface.Bit(j > int32(after))
	}
	near, kept = near[:kept], 0
	for _, j := range near {
		other := &x.surface.Edges[j].Planes
		near[kept] = j
		kept += surround(planes.Normal(own[0]), planes.Normal(own[1]), planes.Normal(other[0]), planes.Normal(other[1])) & differ(other[0], own[0], own[1]) & differ(other[1], own[0], own[1])
	}
	for _, j := range near[:kept] {
		other := &x.surface.Edges[j].Planes
		p.tryContact(own[0], own[1], other[0], other[1], &x.covers[i], &x.covers[j], old, front.NoCause)
	}
}

// A determinant of three unit normals in floats is off by less than this.
const normalsError = 32 * kinetic.NormalError

// surround returns 1 if four normals may surround the origin, as those of a contact do, and else 0.
func surround(a, b, c, d r3.Vec) int {
	ab, cd := r3.Cross(a, b), r3.Cross(c, d)
	l0, l1, l2, l3 := -r3.Dot(cd, b), r3.Dot(cd, a), -r3.Dot(ab, d), r3.Dot(ab, c)
	below := math.Float64bits(l0-normalsError) & math.Float64bits(l1-normalsError) & math.Float64bits(l2-normalsError) & math.Float64bits(l3-normalsError)
	above := ^(math.Float64bits(l0+normalsError) | math.Float64bits(l1+normalsError) | math.Float64bits(l2+normalsError) | math.Float64bits(l3+normalsError))
	return int((below | above) >> 63)
}

// tryContact tries four different planes.
func (p *probe) tryContact(a, b, c, d int32, box, other, old *boxtree.Extent, why front.Cause) {
	k := p.kernel
	if !k.Meet(&p.event, a, b, c, d) || !p.isNewTo(box, other, old) || !p.isInSlab() {
		return
	}
	if sign := int(p.event.Closing); k.Orient(a, b, c) == -sign && k.Orient(a, b, d) == sign && k.Orient(a, c, d) == -sign && k.Orient(b, c, d) == sign {
		p.offer(why)
	}
}
