package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

const huge = math.MaxFloat32

var nowhere = boxtree.Extent{huge, huge, huge, huge, huge, huge}

func extent(b kinetic.Ball) boxtree.Extent {
	c, r := b.Centre, b.Radius
	return boxtree.Enclose([3]float64{c.X - r, c.Y - r, c.Z - r}, [3]float64{c.X + r, c.Y + r, c.Z + r})
}

// ends returns the extent of the paths of an edge's ends.
func (x *index) ends(e *front.Edge) boxtree.Extent {
	box := x.paths[e.Ends[0]].box
	box.Add(&x.paths[e.Ends[1]].box)
	return box
}

// sweep makes a vertex's box hold its path, and reports whether it grew. The
// path is straight, and ends no later than any of its edges collapses. That bound
// matters for nearly parallel planes, whose vertices are very fast and die at once.
func (x *index) sweep(k *kinetic.Kernel, i front.VertexID) bool {
	at, first := &x.paths[i], math.Inf(1)
	for _, e := range x.surface.EdgesOf(i) {
		if collapse := x.surface.Edges[e].Collapse; collapse < first {
			at.until, first = e, collapse
		}
	}
	var end boxtree.Extent
	if first <= x.slab.To {
		stop := &x.surface.Edges[at.until].Stop
		end = boxtree.Extent{stop.Min[0], stop.Min[1], stop.Min[2], -(stop.Min[0] + stop.Size), -(stop.Min[1] + stop.Size), -(stop.Min[2] + stop.Size)}
	} else {
		at.until, end = toTheEnd, extent(k.Locate(x.surface.Vertices[i].Planes, x.slab.To))
	}
	if at.box.Holds(&end) {
		return false
	}
	at.box.Add(&end)
	return true
}

// widen makes box hold need, with room to spare on each side that had to move,
// so that a box which keeps growing does so seldom.
func widen(box, need *boxtree.Extent) {
	if box[0] == huge {
		*box = *need
		return
	}
	for i, x := range need {
		if x < box[i] {
			box[i] = x + min(0, (x+box[(i+3)%6])/2)
		}
	}
}

// placeRange is the size of the solid in the trees, where directions span 2.
const placeRange = 8

// place maps an extent into the trees. The map never decreases, so boxes that
// meet still do.
func (x *index) place(e *boxtree.Extent) (mapped boxtree.Extent) {
	for i, c := range x.centre {
		mapped[i] = clamp((e[i] - c) * x.scale)
		mapped[i+3] = clamp((e[i+3] + c) * x.scale)
	}
	return mapped
}

// isWide reports whether a mapped extent is large enough for the planes of its part
// to narrow a search. Beyond the range the map is not linear, and only a growing
// solid has events there.
func (x *index) isWide(e *boxtree.Extent) bool {
	return -(e[0]+e[3])-(e[1]+e[4])-(e[2]+e[5]) > x.wide && !(x.outward && (slices.Contains(e[:], -placeRange) || slices.Contains(e[:], placeRange)))
}

// layer returns the part of the trees' space that a plane sweeps in the rest of the slab.
func (x *index) layer(plane int32) (normal [3]float64, lo, hi float64) {
	const rounding = 0x1p-18 * placeRange
	from := x.slab.From
	if x.slab.Now != nil {
		from = x.slab.Now.Early
	}
	n := x.surface.Planes.Normal(plane)
	level, speed := x.surface.Planes.Level(plane)
	level -= r3.Dot(n, r3.Vec{X: float64(x.centre[0]), Y: float64(x.centre[1]), Z: float64(x.centre[2])})
	scale, slack := float64(x.scale), 0x1p-46*(1+speed*x.slab.To)
	return surface.Array(n), scale*(level+speed*from-slack) - rounding, scale*(level+speed*x.slab.To+slack) + rounding
}

func clamp(x float32) float32 {
	switch {
	case x < -placeRange:
		return -placeRange
	case x > placeRange:
		return placeRange
	}
	return x
}

// heading returns the direction of a facet's edge with another plane, taken so
// that the facet is always on the same side. It fails if they are so nearly
// parallel that floats cannot tell.
func (x *index) heading(facet, other int32, convex bool) (r3.Vec, bool) {
	line := r3.Cross(x.surface.Planes.Normal(facet), x.surface.Planes.Normal(other))
	length := surface.Length(line)
	if length*headingError < 16*kinetic.NormalError {
		return r3.Vec{}, false
	}
	if !convex {
		length = -length
	}
	return r3.Scale(1/length, line), true
}

func (x *index) reflexBox(i front.EdgeID) boxtree.Box {
	p, planes := x.surface.Edges[i].Planes, x.surface.Planes
	return boxtree.Box{Place: x.place(&x.covers[i]), Direction: arc(planes.Normal(p[0]), planes.Normal(p[1]))}
}

func (x *index) faceBox(f int32) boxtree.Box {
	return boxtree.Box{Place: x.place(&x.zones[f].box), Direction: along(x.surface.Planes.Normal(f))}
}

func (x *index) sideBox(side front.Side) boxtree.Box {
	e := &x.surface.Edges[side.Edge()]
	box := boxtree.Box{Place: x.place(&x.covers[side.Edge()]), Direction: anyDirection}
	if d, ok := x.heading(e.Planes[side.Index()], e.Planes[1-side.Index()], e.Convex); ok {
		box.Direction = along(d)
	}
	return box
}

// vertexBox returns the box of a tip, or of a notch within its facet.
func (x *index) vertexBox(i front.VertexID) boxtree.Box {
	v, planes := &x.surface.Vertices[i], x.surface.Planes
	box := boxtree.Box{Place: x.place(&x.paths[i].box), Direction: anyDirection}
	if v.Shape == front.Tip {
		box.Direction = patch(planes.Normal(v.Planes[0]), planes.Normal(v.Planes[1]), planes.Normal(v.Planes[2]))
		return box
	}
	facet, a, b := v.NotchPlanes()
	if p, ok := x.heading(facet, a, v.Convex); ok {
		if q, ok := x.heading(facet, b, v.Convex); ok {
			box.Direction = arc(p, q)
		}
	}
	return box
}
