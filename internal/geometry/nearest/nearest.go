// Package nearest measures the distance from points to a mesh, in floats.
package nearest

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// A Tree holds a mesh's triangles along a space-filling curve, with a box for
// each run of them and for each run of boxes. It is quick to build, and safe to
// use from several goroutines.
type Tree struct {
	vertices  []r3.Vec
	triangles [][3]int32
	order     []uint64   // a triangle's place on the curve, then its number
	levels    [][]r3.Box // box i of a level holds items fanOut·i… of the one below
}

const fanOut = 4

// NewTree returns the tree of a mesh that has triangles, and lies within bounds.
func NewTree(vertices []r3.Vec, triangles [][3]int32, bounds r3.Box) *Tree {
	t := &Tree{vertices: vertices, triangles: triangles, order: make([]uint64, len(triangles))}
	size := bounds.Size()
	scale := 1023.9 / max(size.X, size.Y, size.Z) / 3
	parallel.For(len(triangles), 2048, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			a, b, c := t.corners(int32(i))
			p := r3.Scale(scale, r3.Add(r3.Sub(a, bounds.Min), r3.Add(r3.Sub(b, bounds.Min), r3.Sub(c, bounds.Min))))
			t.order[i] = (spread(p.X)|spread(p.Y)<<1|spread(p.Z)<<2)<<32 | uint64(i)
		}
	})
	t.order = sortByHighHalf(t.order)
	boxes := gather(len(triangles), 3, func(dst []r3.Vec, lo int) {
		for i := lo; len(dst) > 0; i, dst = i+1, dst[3:] {
			dst[0], dst[1], dst[2] = t.corners(int32(t.order[i]))
		}
	})
	for t.levels = append(t.levels, boxes); len(boxes) > 1; t.levels = append(t.levels, boxes) {
		below := boxes
		boxes = gather(len(below), 2, func(dst []r3.Vec, lo int) {
			for i := lo; len(dst) > 0; i, dst = i+1, dst[2:] {
				dst[0], dst[1] = below[i].Min, below[i].Max
			}
		})
	}
	return t
}

// spread puts two zeros between the ten bits of x.
func spread(x float64) uint64 {
	b := uint64(int64(x)) & 1023
	b = (b | b<<16) & 0x30000ff
	b = (b | b<<8) & 0x300f00f
	b = (b | b<<4) & 0x30c30c3
	return (b | b<<2) & 0x9249249
}

func sortByHighHalf(keys []uint64) []uint64 {
	spare := make([]uint64, len(keys))
	for shift := 32; shift < 62; shift += 10 {
		var starts [1025]int32
		for _, key := range keys {
			starts[key>>shift&1023+1]++
		}
		for i := range 1024 {
			starts[i+1] += starts[i]
		}
		for _, key := range keys {
			spare[starts[key>>shift&1023]] = key
			starts[key>>shift&1023]++
		}
		keys, spare = spare, keys
	}
	return keys
}

// gather returns the box of each run of fanOut items. An item is so many points, and
// fill gives those of the items from lo on.
func gather(n, each int, fill func(dst []r3.Vec, lo int)) []r3.Box {
	boxes := make([]r3.Box, (n+fanOut-1)/fanOut)
	parallel.For(len(boxes), 512, func(_, lo, hi int) {
		var room [3 * fanOut]r3.Vec
		for i := lo; i < hi; i++ {
			points := room[:each*min(fanOut, n-fanOut*i)]
			fill(points, fanOut*i)
			boxes[i].Min, boxes[i].Max = surface.Bounds(points)
		}
	})
	return boxes
}

// less and more are min and max without their care for NaN, which is slow.
func less(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func more(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func (t *Tree) corners(i int32) (a, b, c r3.Vec) {
	v := &t.triangles[i]
	return t.vertices[v[0]], t.vertices[v[1]], t.vertices[v[2]]
}

// A query is the nearest triangle so far. Its distances are squared.
type query struct {
	point        r3.Vec
	best, enough float64
	triangle     int32
}

// Nearest returns the triangle nearest to p, and its distance. It starts from a
// guess, and stops at the first triangle that is near enough.
func (t *Tree) Nearest(p r3.Vec, guess int32, enough float64) (triangle int32, distance float64) {
	a, b, c := t.corners(guess)
	q := query{p, ToTriangle(p, a, b, c), enough * enough, guess}
	if q.best > q.enough {
		t.search(&q, len(t.levels)-1, 0)
	}
	return q.triangle, math.Sqrt(q.best)
}

// Within returns a triangle that is within reach of p, if there is one, and tries a
// guess first. It passes over farther boxes, which [Tree.Nearest] must open.
func (t *Tree) Within(p r3.Vec, guess int32, reach float64) (triangle int32, ok bool) {
	if a, b, c := t.corners(guess); ToTriangle(p, a, b, c) <= reach*reach {
		return guess, true
	}
	q := query{p, math.Nextafter(reach*reach, math.Inf(1)), reach * reach, guess}
	t.search(&q, len(t.levels)-1, 0)
	return q.triangle, q.best <= q.enough
}

func (t *Tree) search(q *query, level, i int) {
	if level == 0 {
		for _, key := range t.order[fanOut*i : min(len(t.order), fanOut*(i+1))] {
			a, b, c := t.corners(int32(key))
			if d := ToTriangle(q.point, a, b, c); d < q.best {
				if q.best, q.triangle = d, int32(key); d <= q.enough {
					return
				}
			}
		}
		return
	}
	below := t.levels[level-1]
	below = below[fanOut*i : min(len(below), fanOut*(i+1))]
	var gaps [fanOut]float64
	for j := range below {
		b, p := &below[j], q.point
		gaps[j] = r3.Norm2(r3.Vec{X: gap(b.Min.X, p.X, b.Max.X), Y: gap(b.Min.Y, p.Y, b.Max.Y), Z: gap(b.Min.Z, p.Z, b.Max.Z)})
	}
	for q.best > q.enough {
		next := 0
		for j := range below {
			if gaps[j] < gaps[next] {
				next = j
			}
		}
		if !(gaps[next] < q.best) {
			return
		}
		gaps[next] = math.Inf(1)
		t.search(q, level-1, fanOut*i+next)
	}
}

// gap returns how far x is outside an interval. As an integer a negative float is
// negative, so this needs no branch.
func gap(lo, x, hi float64) float64 {
	return math.Float64frombits(uint64(max(0, int64(math.Float64bits(lo-x)), int64(math.Float64bits(x-hi)))))
}

// ToTriangle returns the square of the distance from p to a triangle.
func ToTriangle(p, a, b, c r3.Vec) float64 {
	ab, bc, ca, pa, pb, pc := r3.Sub(b, a), r3.Sub(c, b), r3.Sub(a, c), r3.Sub(p, a), r3.Sub(p, b), r3.Sub(p, c)
	n := r3.Cross(ab, bc)
	if r3.Dot(r3.Cross(ab, pa), n) > 0 && r3.Dot(r3.Cross(bc, pb), n) > 0 && r3.Dot(r3.Cross(ca, pc), n) > 0 {
		height := r3.Dot(pa, n)
		return height * (height / r3.Norm2(n))
	}
	return less(toSegment(pa, ab), less(toSegment(pb, bc), toSegment(pc, ca)))
}

// toSegment returns the square of the distance from p to the segment from the
// origin to end.
func toSegment(p, end r3.Vec) float64 {
	along, whole := r3.Dot(p, end), r3.Norm2(end)
	switch {
	case along <= 0:
		return r3.Norm2(p)
	case along >= whole:
		return r3.Norm2(r3.Sub(p, end))
	}
	return r3.Norm2(r3.Sub(p, r3.Scale(along/whole, end)))
}
