// Package surface holds what checking and mending a triangle mesh share: the
// mesh itself, welding, and which triangles are neighbours.
package surface

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/exact"
	"github.com/miter/miter/internal/geometry/triangulate"
	"github.com/miter/miter/internal/parallel"
)

// Mesh has the fields of the public mesh type, so each converts to the other.
//
// Corner 3t+i is corner i of triangle t. The same number names the half-edge
// from that corner to the next.
type Mesh struct {
	Vertices  []r3.Vec
	Triangles [][3]int32
	Tags      []int32
}

// Next returns the corner after h in its triangle. The steps for the three
// corners are the bytes of a constant, which spares a branch.
func Next(h int32) int32 { return h + int32(int8(uint32(0xfe0101)>>(uint32(h)%3*8&31))) }

// Prev returns the corner before h in its triangle.
func Prev(h int32) int32 { return h + int32(int8(uint32(0xffff02)>>(uint32(h)%3*8&31))) }

// From returns the vertex at corner h.
func (m *Mesh) From(h int32) int32 { return m.Triangles[uint32(h)/3][uint32(h)%3] }

// To returns the vertex at which half-edge h ends.
func (m *Mesh) To(h int32) int32 { return m.Triangles[uint32(h)/3][uint32(h+1)%3] }

// Points is [Mesh.Corners] for inner loops: its results stay in registers.
func (m *Mesh) Points(t int32) (a, b, c r3.Vec) {
	v := &m.Triangles[t]
	return m.Vertices[v[0]], m.Vertices[v[1]], m.Vertices[v[2]]
}

// Corners returns the positions of triangle t's corners.
func (m *Mesh) Corners(t int32) r3.Triangle {
	v := &m.Triangles[t]
	return r3.Triangle{m.Vertices[v[0]], m.Vertices[v[1]], m.Vertices[v[2]]}
}

// Normal returns triangle t's normal, as long as twice its area.
func (m *Mesh) Normal(t int32) r3.Vec {
	v := &m.Triangles[t]
	a := m.Vertices[v[0]]
	return r3.Cross(r3.Sub(m.Vertices[v[1]], a), r3.Sub(m.Vertices[v[2]], a))
}

// Facing returns an axis from whose tip triangle t is counter-clockwise, exactly.
// There is none if the triangle has no area.
func (m *Mesh) Facing(t int32) (axis triangulate.Axis, ok bool) {
	axis = triangulate.Along(m.Normal(t))
	for range 6 {
		if m.Turn(t, axis) > 0 {
			return axis, true
		}
		axis = (axis + 1) % 6
	}
	return 0, false
}

// Degenerate returns, in order, the triangles that have no area.
func (m *Mesh) Degenerate() []int32 {
	return parallel.Collect(len(m.Triangles), grain, func(found []int32, lo, hi int) []int32 {
		for t := int32(lo); t < int32(hi); t++ {
			a, b, c := m.Points(t)
			u, v := r3.Sub(b, a), r3.Sub(c, a)
			// Rounding makes the cross product of parallel edges under 2⁻⁵⁰ of their product.
			if r3.Norm2(r3.Cross(u, v)) > 0x1p-90*r3.Norm2(u)*r3.Norm2(v)+0x1p-900 {
				continue
			}
			if _, ok := m.Facing(t); !ok {
				found = append(found, t)
			}
		}
		return found
	})
}

// Turn returns the orientation of triangle t as seen from the tip of axis.
func (m *Mesh) Turn(t int32, axis triangulate.Axis) int {
	v := &m.Triangles[t]
	return exact.Orient2D(axis.Project(m.Vertices[v[0]]), axis.Project(m.Vertices[v[1]]), axis.Project(m.Vertices[v[2]]))
}

// Length is r3.Norm without its costly guard against overflow.
func Length(v r3.Vec) float64 { return math.Sqrt(r3.Norm2(v)) }

// Norm is r3.Norm, which it calls only where [Length] could overflow or underflow.
func Norm(v r3.Vec) float64 {
	if squared := r3.Norm2(v); squared > 0x1p-900 && squared < 0x1p900 {
		return math.Sqrt(squared)
	}
	return r3.Norm(v)
}

// Unit returns v scaled to length 1, or zero for zero.
func Unit(v r3.Vec) r3.Vec {
	if l := Length(v); l > 0 {
		return r3.Scale(1/l, v)
	}
	return r3.Vec{}
}

// Array returns the coordinates of v.
func Array(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

// Vec is the inverse of [Array].
func Vec(a [3]float64) r3.Vec { return r3.Vec{X: a[0], Y: a[1], Z: a[2]} }

// Bounds returns those of some finite points, of which there is at least one. It
// compares them as integers, which takes no branches.
func Bounds(points []r3.Vec) (lo, hi r3.Vec) {
	// flip turns a float's bits into an integer of the same order, and back.
	flip := func(bits int64) int64 { return bits ^ int64(uint64(bits>>63)>>1) }
	key := func(x float64) int64 { return flip(int64(math.Float64bits(x))) }
	value := func(key int64) float64 { return math.Float64frombits(uint64(flip(key))) }
	x0, y0, z0 := key(points[0].X), key(points[0].Y), key(points[0].Z)
	x1, y1, z1 := x0, y0, z0
	for _, p := range points[1:] {
		x, y, z := key(p.X), key(p.Y), key(p.Z)
		x0, y0, z0, x1, y1, z1 = min(x0, x), min(y0, y), min(z0, z), max(x1, x), max(y1, y), max(z1, z)
	}
	return r3.Vec{X: value(x0), Y: value(y0), Z: value(z0)}, r3.Vec{X: value(x1), Y: value(y1), Z: value(z1)}
}

// Outward looks for a direction that makes an acute angle with every one of the
// unit normals. It walks towards the point of their convex hull that is nearest
// the origin (Gilbert's method), and stops when it is near enough.
func Outward(normals []r3.Vec) (direction r3.Vec, ok bool) {
	x := normals[0]
	for step := 0; ; step++ {
		worst, least := x, math.Inf(1)
		for _, n := range normals {
			if d := r3.Dot(n, x); d < least {
				worst, least = n, d
			}
		}
		if least >= r3.Norm2(x)/2 || step == 40 {
			return Unit(x), least > 0
		}
		toward := r3.Sub(worst, x)
		x = r3.Add(x, r3.Scale(min(1, -r3.Dot(x, toward)/r3.Norm2(toward)), toward))
	}
}

// Single returns v rounded to float32.
func Single(v r3.Vec) r3.Vec {
	return r3.Vec{X: float64(float32(v.X)), Y: float64(float32(v.Y)), Z: float64(float32(v.Z))}
}

// Place formats a point for a message. Adding zero turns −0 into 0.
func Place(p r3.Vec) string { return fmt.Sprintf("(%.7g, %.7g, %.7g)", p.X+0, p.Y+0, p.Z+0) }
