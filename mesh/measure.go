package mesh

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
)

// Bounds returns the smallest box that holds every vertex, or the zero box if
// there is none.
func (m *Mesh) Bounds() r3.Box {
	if len(m.Vertices) == 0 {
		return r3.Box{}
	}
	b := r3.Box{Min: m.Vertices[0], Max: m.Vertices[0]}
	for _, v := range m.Vertices {
		b.Min = r3.Vec{X: min(b.Min.X, v.X), Y: min(b.Min.Y, v.Y), Z: min(b.Min.Z, v.Z)}
		b.Max = r3.Vec{X: max(b.Max.X, v.X), Y: max(b.Max.Y, v.Y), Z: max(b.Max.Z, v.Z)}
	}
	return b
}

// Volume returns the signed volume that the triangles enclose.
func (m *Mesh) Volume() float64 {
	if len(m.Triangles) == 0 {
		return 0
	}
	// Measuring from a point of the mesh keeps the digits of a part that lies
	// far from the origin.
	origin, _, _ := m.Corners(0)
	sum := 0.0
	for i := range m.Triangles {
		a, b, c := m.Corners(i)
		sum += r3.Dot(r3.Sub(a, origin), r3.Cross(r3.Sub(b, a), r3.Sub(c, a)))
	}
	return sum / 6
}

// Area returns the sum of the triangles' areas.
func (m *Mesh) Area() float64 {
	sum := 0.0
	for i := range m.Triangles {
		a, b, c := m.Corners(i)
		sum += surface.Norm(r3.Cross(r3.Sub(b, a), r3.Sub(c, a)))
	}
	return sum / 2
}
