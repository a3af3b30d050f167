package collide

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// simpleFans reports for each vertex whether its triangles are known to be out of
// contact with each other. Unless known is nil, it marks triangles of which no two are in contact.
func simpleFans(m *surface.Mesh, top *surface.Topology, known []bool) []bool {
	simple := make([]bool, len(m.Vertices))
	var changed []bool
	if known != nil {
		changed = make([]bool, len(simple))
		for t, corners := range m.Triangles {
			if !known[t] {
				changed[corners[0]], changed[corners[1]], changed[corners[2]] = true, true, true
			}
		}
	}
	parallel.For(len(simple), 1024, func(_, lo, hi int) {
		var f fan
		for v := lo; v < hi; v++ {
			if changed == nil || changed[v] {
				simple[v] = f.load(m, top, int32(v)) && f.simple()
			} else {
				simple[v] = top.Fan(int32(v)) == top.Degree[v]
			}
		}
	})
	return simple
}

// Simple reports whether the triangles at v are known to be one closed fan, and out
// of contact with each other.
func (tr *Tree) Simple(v int32) bool { return tr.simple[v] }

// A fan is the triangles round one vertex.
type fan struct {
	edges   []r3.Vec // from the vertex, in order, and the first again
	normals []r3.Vec // of the triangles between them, of length 1
}

// load reports whether the triangles at v are one closed fan.
func (f *fan) load(m *surface.Mesh, top *surface.Topology, v int32) bool {
	f.edges = f.edges[:0]
	centre, h := m.Vertices[v], top.Corner[v]
	for left := top.Degree[v]; left > 0; left-- {
		f.edges = append(f.edges, r3.Sub(m.Vertices[m.To(h)], centre))
		if h = top.Twin[surface.Prev(h)]; h < 0 {
			return false
		} else if h == top.Corner[v] {
			f.edges = append(f.edges, f.edges[0])
			return left == 1
		}
	}
	return false
}

// simple looks for a line round which the triangles turn all the same way, and
// once in all.
func (f *fan) simple() bool {
	var sum r3.Vec
	for i, e := range f.edges[1:] {
		n := r3.Cross(f.edges[i], e)
		// A float whose exponent is turned about 0 is roughly its reciprocal.
		sum = r3.Add(sum, r3.Scale(math.Float64frombits(0x7fd<<52-math.Float64bits(norm1(n))), n))
	}
	if f.turnsOnce(surface.Unit(sum)) {
		return true
	}
	f.normals = f.normals[:0]
	for i, e := range f.edges[1:] {
		f.normals = append(f.normals, surface.Unit(r3.Cross(f.edges[i], e)))
	}
	up, ok := surface.Outward(f.normals)
	return ok && f.turnsOnce(up)
}

// turnsOnce reports whether the edges are certain to go forward round a direction
// of length 1, and to cross one half-plane through it just once.
//
// Both tests are signs of 3×3 determinants. Each product in those is rounded at
// most 7 times, so the error is under 2⁻⁵⁰ of the product of the rows' 1-norms. Here
// the norms of up and skew are under 2, and 2⁻⁵⁰⁰ covers underflow.
func (f *fan) turnsOnce(up r3.Vec) bool {
	const rounding, underflow = 0x1p-47, 0x1p-500
	skew := r3.Vec{X: 0.5377, Y: -0.3188, Z: 0.7813} // unlike any edge of a designed part
	side := r3.Cross(up, skew)
	last := f.edges[0]
	lastSide, lastSize, crossings := r3.Dot(side, last), norm1(last), 0
	for _, e := range f.edges[1:] {
		s, size := r3.Dot(side, e), norm1(e)
		if !(r3.Dot(r3.Cross(last, e), up) > rounding*lastSize*size+underflow && math.Abs(s) > rounding*size+underflow) {
			return false
		}
		crossings += int((math.Float64bits(s) ^ math.Float64bits(lastSide)) >> 63)
		last, lastSide, lastSize = e, s, size
	}
	return crossings == 2 // of the whole plane
}

func norm1(v r3.Vec) float64 { return math.Abs(v.X) + math.Abs(v.Y) + math.Abs(v.Z) }
