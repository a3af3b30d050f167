package front

import (
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/moving/kinetic"
)

// pierces reports whether the point of an event, where a lone tip meets a fourth
// plane, lies in that plane's facet. It counts the facet's edges that cross a
// ray along the line of that plane and one of the tip's.
func (r *Run) pierces(at *kinetic.Event) bool {
	ev, s, k := &r.event, r.surface, r.kernel
	target, guide, steepest := ev.Planes[bits.TrailingZeros8(ev.without)], int32(None), -1.0
	for _, p := range s.Vertices[ev.vertices[0]].Planes {
		if slope := r3.Norm2(r3.Cross(s.Planes.Normal(target), s.Planes.Normal(p))); slope > steepest {
			guide, steepest = p, slope
		}
	}
	above := func(i VertexID) bool {
		v := &s.Vertices[i]
		return slices.Contains(v.Planes[:], guide) || k.SideDuring(v.Planes, guide, at, &ev.spare) > 0
	}
	inside := false
	for _, border := range s.Facets[target].Borders {
		i := border.Side.Edge()
		if box, ok := r.search.Bounds(i); ok && k.SideOfBox(guide, box, at.Early, at.Late) != 0 || above(s.Edges[i].Ends[0]) == above(s.Edges[i].Ends[1]) {
			continue
		}
		if k.Side(at, border.Other()) != k.Orient(target, guide, border.Other()) {
			inside = !inside
		}
	}
	return inside
}
