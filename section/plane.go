package section

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Plane is a plane with coordinates. U and V have length 1, and V is a quarter
// turn counter-clockwise from U when seen from where the normal points.
type Plane struct{ Origin, U, V r3.Vec }

// Point returns the point of space at the plane's coordinates p.
func (pl Plane) Point(p r2.Vec) r3.Vec {
	return r3.Add(pl.Origin, r3.Add(r3.Scale(p.X, pl.U), r3.Scale(p.Y, pl.V)))
}

// Project returns the coordinates of the plane's point nearest to p.
func (pl Plane) Project(p r3.Vec) r2.Vec {
	p = r3.Sub(p, pl.Origin)
	return r2.Vec{X: dot(p, pl.U), Y: dot(p, pl.V)}
}

// Normal returns the unit normal.
func (pl Plane) Normal() r3.Vec { return r3.Cross(pl.U, pl.V) }

// planeAcross returns the plane through the origin with a normal that is not
// zero. V points as nearly up as it can, and in a level plane U is the x axis.
func planeAcross(normal r3.Vec) Plane {
	u := r3.Vec{X: 1}
	if normal.X != 0 || normal.Y != 0 {
		u = unit(r3.Vec{X: -normal.Y, Y: normal.X})
	}
	return Plane{U: u, V: r3.Cross(unit(normal), u)}
}

// unit divides, where r3.Unit multiplies by a reciprocal, so an axis stays exact.
func unit(v r3.Vec) r3.Vec {
	n := r3.Norm(v)
	return r3.Vec{X: v.X / n, Y: v.Y / n, Z: v.Z / n}
}

// dot rounds each product, so that it is the same on every processor.
func dot(a, b r3.Vec) float64 { return float64(a.X*b.X) + float64(a.Y*b.Y) + float64(a.Z*b.Z) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// layerProperties describe a section, and how to draw it.
type layerProperties struct {
	Z *float64 `json:"z,omitempty"`
	planeProperties
	Unit string `json:"unit,omitempty"`
	Pack bool   `json:"pack,omitempty"`
}

// planeProperties is a Plane in the properties of a layer or a feature.
type planeProperties struct {
	Origin [3]float64 `json:"origin"`
	U      [3]float64 `json:"u"`
	V      [3]float64 `json:"v"`
}

func (pl Plane) properties() planeProperties {
	array := func(v r3.Vec) [3]float64 { return [3]float64{v.X + 0, v.Y + 0, v.Z + 0} } // -0 + 0 is 0
	return planeProperties{array(pl.Origin), array(pl.U), array(pl.V)}
}
