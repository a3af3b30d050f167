package collide

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
)

// A box is closed and has its sides along the axes.
type box struct{ lo, hi [3]float64 }

func emptyBox() box {
	const huge = math.MaxFloat64
	return box{[3]float64{huge, huge, huge}, [3]float64{-huge, -huge, -huge}}
}

// add widens the box to hold the interval [lo, hi] along one axis.
func (b *box) add(axis int, lo, hi float64) {
	if lo < b.lo[axis] {
		b.lo[axis] = lo
	}
	if hi > b.hi[axis] {
		b.hi[axis] = hi
	}
}

func (b *box) addPoint(p r3.Vec) {
	b.add(0, p.X, p.X)
	b.add(1, p.Y, p.Y)
	b.add(2, p.Z, p.Z)
}

func boxOf(points []r3.Vec) box {
	lo, hi := surface.Bounds(points)
	return box{surface.Array(lo), surface.Array(hi)}
}

func (b *box) addBox(c *box) {
	for i := range 3 {
		b.add(i, c.lo[i], c.hi[i])
	}
}

// meets gathers the signs of six differences, which spares as many branches. Adding
// zero turns −0 into 0.
func (b *box) meets(c *box) bool {
	signs := math.Float64bits(c.hi[0]-b.lo[0]+0) | math.Float64bits(b.hi[0]-c.lo[0]+0) |
		math.Float64bits(c.hi[1]-b.lo[1]+0) | math.Float64bits(b.hi[1]-c.lo[1]+0) |
		math.Float64bits(c.hi[2]-b.lo[2]+0) | math.Float64bits(b.hi[2]-c.lo[2]+0)
	return signs>>63 == 0
}

// outside returns a bit for each side of the box that p is beyond.
func (b *box) outside(p *r3.Vec) int {
	return surface.Bit(p.X < b.lo[0]) | surface.Bit(p.Y < b.lo[1])<<1 | surface.Bit(p.Z < b.lo[2])<<2 |
		surface.Bit(p.X > b.hi[0])<<3 | surface.Bit(p.Y > b.hi[1])<<4 | surface.Bit(p.Z > b.hi[2])<<5
}

// area returns half the box's surface.
func (b *box) area() float64 {
	x, y, z := b.hi[0]-b.lo[0], b.hi[1]-b.lo[1], b.hi[2]-b.lo[2]
	return x*y + y*z + z*x
}

// A brick is a box with sides in any direction: a tight bound on long, thin
// triangles that run across the axes. Its first axis is its longest. Bricks are
// computed with rounding, for which [brick.apart] allows.
type brick struct {
	centre r3.Vec
	axes   [3]r3.Vec
	half   [3]float64
}

var coordinateAxes = [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}

// brickOf returns the brick that is the box b in the given frame.
func brickOf(b *box, axes *[3]r3.Vec) brick {
	out := brick{axes: *axes}
	for i, axis := range axes {
		out.centre = r3.Add(out.centre, r3.Scale((b.lo[i]+b.hi[i])/2, axis))
		out.half[i] = (b.hi[i] - b.lo[i]) / 2
	}
	return out
}

// frame returns axes that are orthonormal to within rounding, the first along
// an edge and the last close to a normal.
func frame(edge, normal r3.Vec) (axes [3]r3.Vec, ok bool) {
	axes[0] = surface.Unit(edge)
	side := r3.Cross(surface.Unit(normal), axes[0])
	axes[1] = surface.Unit(side)
	axes[2] = r3.Cross(axes[0], axes[1])
	return axes, r3.Norm2(side) > 0.5 && math.Abs(r3.Norm2(axes[0])-1) < 0x1p-49
}

// radius returns how far the brick reaches from its centre in a direction.
func (b *brick) radius(d r3.Vec) float64 {
	return b.half[0]*math.Abs(r3.Dot(b.axes[0], d)) + b.half[1]*math.Abs(r3.Dot(b.axes[1], d)) +
		b.half[2]*math.Abs(r3.Dot(b.axes[2], d))
}

// apart reports whether it found a gap wider than margin between two bricks.
func (b *brick) apart(c *brick, margin float64) bool {
	between := r3.Sub(b.centre, c.centre)
	for i := 2; i >= 0; i-- {
		if math.Abs(r3.Dot(between, b.axes[i])) > b.half[i]+c.radius(b.axes[i])+margin ||
			math.Abs(r3.Dot(between, c.axes[i])) > c.half[i]+b.radius(c.axes[i])+margin {
			return true
		}
	}
	skew := r3.Cross(b.axes[0], c.axes[0])
	return math.Abs(r3.Dot(between, skew)) > b.radius(skew)+c.radius(skew)+margin
}
