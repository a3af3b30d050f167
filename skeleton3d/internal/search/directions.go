package search

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/skeleton3d/internal/boxtree"
)

const (
	// The unit vectors that extents are made from are off by less than this.
	headingError = 0x1p-22
	// An extent of directions has this much to spare, for that error and for rounding.
	directionSlack = 0x1p-19
)

var anyDirection = boxtree.Extent{-1, -1, -1, -1, -1, -1}

// around makes e hold what is near a unit vector.
func around(e *boxtree.Extent, d r3.Vec, radius float32) {
	x, y, z := float32(d.X), float32(d.Y), float32(d.Z)
	e[0], e[1], e[2], e[3], e[4], e[5] = x-radius, y-radius, z-radius, -x-radius, -y-radius, -z-radius
}

// arc makes e hold every unit vector between two.
func arc(e *boxtree.Extent, a, b r3.Vec) {
	cosine := r3.Dot(a, b)
	if cosine < -1+0x1p-15 {
		*e = anyDirection
		return
	}
	// A short arc strays from its chord by less than a third of its versine.
	// The middle of a long one moves far more than its ends.
	radius := 0x1p10 * headingError
	if cosine > 0.99 {
		radius = directionSlack + (1-cosine)/3
	}
	ends := func(i int, x, y float64) {
		middle, half := (x+y)/2, math.Abs(x-y)/2+radius
		e[i], e[i+3] = float32(middle-half), float32(-middle-half)
	}
	ends(0, a.X, b.X)
	ends(1, a.Y, b.Y)
	if ends(2, a.Z, b.Z); cosine > 0.99 {
		return
	}
	// A coordinate that rises from both ends, or falls from both, has its extreme between them.
	between := func(i int, x, y float64) {
		if fromX, fromY := y-cosine*x, x-cosine*y; fromX*fromY > 0 {
			e[i+3-3*int(math.Float64bits(fromX)>>63)] = -float32(math.Sqrt(x*x+fromX*fromX/(1-cosine*cosine)) + radius)
		}
	}
	between(0, a.X, b.X)
	between(1, a.Y, b.Y)
	between(2, a.Z, b.Z)
}

// patch makes e hold every unit vector between three normals, whose determinant is
// not negative: the arcs around it, and the axes that pass through it.
func patch(e *boxtree.Extent, a, b, c r3.Vec) {
	var bc, ca boxtree.Extent
	arc(e, a, b)
	arc(&bc, b, c)
	arc(&ca, c, a)
	e.Add(&bc)
	e.Add(&ca)
	if r3.Dot(a, b) > 1-directionSlack/4 && r3.Dot(a, c) > 1-directionSlack/4 {
		return
	}
	axis := func(i int, u, v, w float64) {
		if max(u, v, w) <= normalsError {
			e[i] = -1
		}
		if min(u, v, w) >= -normalsError {
			e[i+3] = -1
		}
	}
	u, v, w := r3.Cross(b, c), r3.Cross(c, a), r3.Cross(a, b)
	axis(0, u.X, v.X, w.X)
	axis(1, u.Y, v.Y, w.Y)
	axis(2, u.Z, v.Z, w.Z)
}
