// Package boxtree finds overlapping boxes among a changing set. A box has three
// dimensions of place and three of direction.
//
// Extents are filled in place, never returned: Go copies an array in wide steps, and a
// processor stalls if those read what narrow ones have just written.
package boxtree

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
)

// An Extent is a box in three dimensions: its least coordinates, then its
// greatest, negated. So a union is a minimum in every entry.
type Extent [6]float32

// Around makes e hold all that is within a radius of a point along each axis.
func (e *Extent) Around(p r3.Vec, radius float64) {
	x, y, z := margin(p.X, radius), margin(p.Y, radius), margin(p.Z, radius)
	e[0], e[1], e[2] = float32(p.X-x), float32(p.Y-y), float32(p.Z-z)
	e[3], e[4], e[5] = float32(-p.X-x), float32(-p.Y-y), float32(-p.Z-z)
}

// margin returns a radius around x with room for the rounding of its ends to float32.
func margin(x, radius float64) float64 {
	return 0x1p-23*math.Abs(x) + (radius*(1+0x1p-23) + 0x1p-100)
}

// Add grows e to hold f.
func (e *Extent) Add(f *Extent) { e.Join(e, f) }

// Join makes e the least extent that holds two.
func (e *Extent) Join(a, b *Extent) {
	e[0], e[1], e[2] = min(a[0], b[0]), min(a[1], b[1]), min(a[2], b[2])
	e[3], e[4], e[5] = min(a[3], b[3]), min(a[4], b[4]), min(a[5], b[5])
}

// Holds reports whether f lies within e.
func (e *Extent) Holds(f *Extent) bool {
	return e[0] <= f[0] && e[1] <= f[1] && e[2] <= f[2] && e[3] <= f[3] && e[4] <= f[4] && e[5] <= f[5]
}

// Meets reports whether e and f have a point in common.
func (e *Extent) Meets(f *Extent) bool {
	// Which test fails is anyone's guess, so there are no branches.
	return surface.Bit(e[0] <= -f[3])&surface.Bit(e[1] <= -f[4])&surface.Bit(e[2] <= -f[5])&
		surface.Bit(e[3] <= -f[0])&surface.Bit(e[4] <= -f[1])&surface.Bit(e[5] <= -f[2]) != 0
}

// A Box is a range of places and a range of directions.
type Box struct{ Place, Direction Extent }
