package search

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
)

const (
	// The unit vectors that extents are made from are off by less than this.
	headingError = 0x1p-22
	// An extent of directions has this much to spare, for that error and for rounding.
	directionSlack = 0x1p-19
)

var anyDirection = boxtree.Extent{-1, -1, -1, -1, -1, -1}

// along returns an extent that holds one unit vector.
func along(d r3.Vec) boxtree.Extent { return around(d, directionSlack) }

func around(d r3.Vec, radius float32) boxtree.Extent {
	x, y, z := float32(d.X), float32(d.Y), float32(d.Z)
	return boxtree.Extent{x - radius, y - radius, z - radius, -x - radius, -y - radius, -z - radius}
}

// arc returns an extent that holds every unit vector between two.
func arc(a, b r3.Vec) boxtree.Extent {
	cosine := r3.Dot(a, b)
	if cosine < -1+0x1p-15 {
		return anyDirection
	}
	// A short arc strays from its chord by less than a third of its versine.
	// The middle of a long one moves far more than its ends.
	radius := float32(0x1p10 * headingError)
	if cosine > 0.99 {
		radius = directionSlack + float32(1-cosine)/3
	}
	e, end := around(a, radius), around(b, radius)
	if e.Add(&end); cosine > 0.99 {
		return e
	}
	// A coordinate that rises from both ends, or falls from both, has its extreme between them.
	fromA, fromB := surface.Array(r3.Sub(b, r3.Scale(cosine, a))), surface.Array(r3.Sub(a, r3.Scale(cosine, b)))
	for i, x := range surface.Array(a) {
		if fromA[i]*fromB[i] > 0 {
			extreme := -float32(math.Sqrt(x*x+fromA[i]*fromA[i]/(1-cosine*cosine))) - radius
			if fromA[i] > 0 {
				e[i+3] = extreme
			} else {
				e[i] = extreme
			}
		}
	}
	return e
}

// patch returns an extent that holds every unit vector between three normals, whose
// determinant is not negative: the arcs around it, and the axes that pass through it.
func patch(a, b, c r3.Vec) boxtree.Extent {
	e, bc, ca := arc(a, b), arc(b, c), arc(c, a)
	e.Add(&bc)
	e.Add(&ca)
	if r3.Dot(a, b) > 1-directionSlack/4 && r3.Dot(a, c) > 1-directionSlack/4 {
		return e
	}
	u, v, w := surface.Array(r3.Cross(b, c)), surface.Array(r3.Cross(c, a)), surface.Array(r3.Cross(a, b))
	for i := range u {
		if u[i] <= normalsError && v[i] <= normalsError && w[i] <= normalsError {
			e[i] = -1
		}
		if u[i] >= -normalsError && v[i] >= -normalsError && w[i] >= -normalsError {
			e[i+3] = -1
		}
	}
	return e
}
