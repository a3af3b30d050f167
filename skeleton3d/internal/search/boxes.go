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

// ends fills in the extent of the paths of an edge's ends.
func (x *index) ends(e *front.Edge, both *boxtree.Extent) {
	both.Join(&x.paths[e.Ends[0]].box, &x.paths[e.Ends[1]].box)
}

// aim fills in an extent that holds the end of a vertex's path. The path is straight,
// and ends no later than any of its edges collapses. That bound matters for nearly
// parallel planes, whose vertices are very fast and die at once.
func (x *index) aim(k *kinetic.Kernel, i front.VertexID, end *boxtree.Extent) {
	// Any edge that collapses would do, so the bits of a time can make room for its place.
	edges, first := x.surface.EdgesOf(i), int64(math.MaxInt64)
	for n, e := range edges {
		first = min(first, int64(math.Float64bits(x.surface.Edges[e].Collapse))&^7|int64(n))
	}
	at := &x.paths[i]
	at.until = edges[first&7]
	if e := &x.surface.Edges[at.until]; e.Collapse <= x.slab.To {
		lo, size := &e.Stop.Min, e.Stop.Size
		end[0], end[1], end[2], end[3], end[4], end[5] = lo[0], lo[1], lo[2], -(lo[0] + size), -(lo[1] + size), -(lo[2] + size)
		return
	}
	ball := k.Locate(x.surface.Vertices[i].Planes, x.slab.To)
	at.until = toTheEnd
	end.Around(ball.Centre, ball.Radius)
}

// widen makes box hold need, with room to spare on each side that had to move,
// so that a box which keeps growing does so seldom.
func widen(box, need *boxtree.Extent) {
	if box[0] == huge {
		*box = *need
		return
	}
	for i := range 3 {
		if lo := need[i]; lo < box[i] {
			box[i] = lo + min(0, (lo+box[i+3])/2)
		}
		if hi := need[i+3]; hi < box[i+3] {
			box[i+3] = hi + min(0, (hi+box[i])/2)
		}
	}
}

// placeRange is the size of the solid in the trees, where directions span 2.
const placeRange = 8

// place maps an extent into the trees. The map never decreases, so boxes that
// meet still do.
func (x *index) place(e, mapped *boxtree.Extent) {
	cx, cy, cz, scale := x.centre[0], x.centre[1], x.centre[2], x.scale
	mapped[0], mapped[1], mapped[2] = clamp((e[0]-cx)*scale), clamp((e[1]-cy)*scale), clamp((e[2]-cz)*scale)
	mapped[3], mapped[4], mapped[5] = clamp((e[3]+cx)*scale), clamp((e[4]+cy)*scale), clamp((e[5]+cz)*scale)
}

// isWide reports whether a mapped extent is large enough for the planes of its part
// to narrow a search. Beyond the range the map is not linear, and only a growing
// solid has events there.
func (x *index) isWide(e *boxtree.Extent) bool {
	return -(e[0]+e[3])-(e[1]+e[4])-(e[2]+e[5]) > x.wide && !(x.outward && (slices.Contains(e[:], -placeRange) || slices.Contains(e[:], placeRange)))
}

// layer returns the part of the trees' space that a plane sweeps in the rest of the slab.
func (x *index) layer(plane int32) (normal r3.Vec, lo, hi float64) {
	const rounding = 0x1p-18 * placeRange
	from := x.slab.From
	if x.slab.Now != nil {
		from = x.slab.Now.Early
	}
	n := x.surface.Planes.Normal(plane)
	level, speed := x.surface.Planes.Level(plane)
	level -= r3.Dot(n, r3.Vec{X: float64(x.centre[0]), Y: float64(x.centre[1]), Z: float64(x.centre[2])})
	scale, slack := float64(x.scale), 0x1p-46*(1+speed*x.slab.To)
	return n, scale*(level+speed*from-slack) - rounding, scale*(level+speed*x.slab.To+slack) + rounding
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

// The next four fill in the box of a part in its tree.

func (x *index) reflexBox(i front.EdgeID, box *boxtree.Box) {
	e, planes := &x.surface.Edges[i], x.surface.Planes
	x.place(&x.covers[i], &box.Place)
	arc(&box.Direction, planes.Normal(e.Planes[0]), planes.Normal(e.Planes[1]))
}

func (x *index) faceBox(f int32, box *boxtree.Box) {
	x.place(&x.zones[f].box, &box.Place)
	around(&box.Direction, x.surface.Planes.Normal(f), directionSlack)
}

func (x *index) sideBox(side front.Side, box *boxtree.Box) {
	e := &x.surface.Edges[side.Edge()]
	x.place(&x.covers[side.Edge()], &box.Place)
	if d, ok := x.heading(e.Planes[side.Index()], e.Planes[1-side.Index()], e.Convex); ok {
		around(&box.Direction, d, directionSlack)
	} else {
		box.Direction = anyDirection
	}
}

// vertexBox is for a tip, or a notch within its facet.
func (x *index) vertexBox(i front.VertexID, box *boxtree.Box) {
	v, planes := &x.surface.Vertices[i], x.surface.Planes
	x.place(&x.paths[i].box, &box.Place)
	if v.Shape == front.Tip {
		patch(&box.Direction, planes.Normal(v.Planes[0]), planes.Normal(v.Planes[1]), planes.Normal(v.Planes[2]))
		return
	}
	facet, a, b := v.NotchPlanes()
	p, sure := x.heading(facet, a, v.Convex)
	if q, ok := x.heading(facet, b, v.Convex); ok && sure {
		arc(&box.Direction, p, q)
	} else {
		box.Direction = anyDirection
	}
}
