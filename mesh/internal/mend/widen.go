package mend

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
)

const (
	thinness = 32  // a triangle is thin if it is this many times as long as it is high
	widening = 1.5 // the least gain in height for which an edge is flipped
)

// widenThin flips edges within flat sides, at the vertices in focus, so that thin
// triangles become wider. Rounding would tilt those the most.
func (c *cleaner) widenThin(focus []bool) {
	c.each(c.choose(func(_ slot, v *[3]int32) bool {
		return touches(focus, v) && c.thin(shapeOf(c.at(v[0]), c.at(v[1]), c.at(v[2])))
	}), (*cleaner).widen)
}

func (c *cleaner) thin(s shape) bool {
	return s.height*thinness*thinness < s.long.squaredLength() && !s.needle(c.tolerance)
}

func (c *cleaner) widen(t slot) {
	v := &c.entries[t].vertices
	s := shapeOf(c.at(v[0]), c.at(v[1]), c.at(v[2]))
	if !c.thin(s) {
		return
	}
	// Flipping the shortest edge never helps.
	short := s.short.corner()
	_ = c.flip(t.edge(after(short)), s) || c.flip(t.edge(before(short)), s)
}

// flip flips a half-edge of a triangle of the given shape, if its neighbour is in
// the same plane and both come out much wider than it is.
func (c *cleaner) flip(h halfEdge, s shape) bool {
	a, b, left := c.from(h), c.to(h), c.apex(h)
	other, n := c.find(b, a)
	if n != 1 {
		return false
	}
	right := c.apex(other)
	pa, pb, pl, pr := c.at(a), c.at(b), c.at(left), c.at(right)
	otherNormal := normalOf(pb, pa, pr)
	both := r3.Add(s.normal, otherNormal)
	size := surface.Length(both)
	// The first test is of the distance between the two diagonals.
	if math.Abs(r3.Dot(s.normal, r3.Sub(pr, pa))) > size*c.tolerance/2 || r3.Dot(s.normal, otherNormal) < 0 {
		return false
	}
	up, least := r3.Scale(1/size, both), widening*widening*s.height
	if !(squaredHeight(pa, pr, pl, up) >= least && squaredHeight(pb, pl, pr, up) >= least) {
		return false
	}
	if !c.owns(right) {
		c.leave(h)
		return true
	}
	if _, n := c.find(left, right); n > 0 {
		return false
	}
	tag := c.tag(h) // the larger triangle's stays
	if r3.Norm2(otherNormal) >= r3.Norm2(s.normal) {
		tag = c.tag(other)
	}
	c.remove(h.slot())
	c.remove(other.slot())
	c.put(a, right, left, tag)
	c.put(b, left, right, tag)
	return true
}

// squaredHeight returns the square of a triangle's least height as seen from a
// direction of length 1. It is negative if the triangle faces away.
func squaredHeight(a, b, c, up r3.Vec) float64 {
	u, v := r3.Sub(b, a), r3.Sub(c, a)
	area := r3.Dot(r3.Cross(u, v), up)
	longest := max(math.Float64bits(r3.Norm2(u)), math.Float64bits(r3.Norm2(v)), math.Float64bits(r3.Norm2(r3.Sub(u, v))))
	return area * math.Abs(area) / math.Float64frombits(longest)
}
