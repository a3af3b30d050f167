package mend

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// alignLevels moves sides that are square to the same axis, and within the
// tolerance of each other, onto the plane of the largest. Walls and gaps between
// them then have exactly no size, and steps in them no height. It returns
// how many coordinates it changed.
func alignLevels(m *surface.Mesh, tolerance float64) (moved int) {
	type square struct { // a triangle
		level
		triangle int32
		area     float64
	}
	noise := tolerance * 0x1p-20 // the rounding of float64 leaves a side square
	squares := parallel.Collect(len(m.Triangles), grain, func(found []square, lo, hi int) []square {
		for t := int32(lo); t < int32(hi); t++ {
			a, b, c := m.Points(t)
			u, v := r3.Sub(b, a), r3.Sub(c, a)
			if math.Abs(u.X)+math.Abs(v.X) <= noise {
				found = append(found, square{level{0, a.X}, t, math.Abs(r3.Cross(u, v).X)})
			}
			if math.Abs(u.Y)+math.Abs(v.Y) <= noise {
				found = append(found, square{level{1, a.Y}, t, math.Abs(r3.Cross(u, v).Y)})
			}
			if math.Abs(u.Z)+math.Abs(v.Z) <= noise {
				found = append(found, square{level{2, a.Z}, t, math.Abs(r3.Cross(u, v).Z)})
			}
		}
		return found
	})
	onLevel := make([]uint8, len(m.Vertices))   // a bit for each axis
	areas := [3]map[float64]float64{{}, {}, {}} // by axis and coordinate
	var run float64                             // the area of triangles in a row on one level, which spares look-ups
	for i, s := range squares {
		for _, v := range &m.Triangles[s.triangle] {
			onLevel[v] |= 1 << s.axis
		}
		if s.area > tolerance*tolerance {
			run += s.area
		}
		if run > 0 && (i+1 == len(squares) || squares[i+1].level != s.level) {
			areas[s.axis][s.at] += run
			run = 0
		}
	}
	var levels [3][]float64
	for axis, area := range areas {
		levels[axis] = dominant(area, tolerance)
	}
	for v, axes := range onLevel {
		for ; axes != 0; axes &= axes - 1 {
			axis := bits.TrailingZeros8(axes)
			p, levels := surface.Array(m.Vertices[v]), levels[axis]
			i, _ := slices.BinarySearch(levels, p[axis])
			if i == len(levels) || i > 0 && p[axis]-levels[i-1] < levels[i]-p[axis] {
				i--
			}
			if i >= 0 && levels[i] != p[axis] && math.Abs(levels[i]-p[axis]) <= tolerance {
				p[axis] = levels[i]
				m.Vertices[v] = surface.Vec(p)
				moved++
			}
		}
	}
	return moved
}

// dominant returns, in order, levels more than the tolerance apart, such that
// each of the others is within the tolerance of one that has more area.
func dominant(area map[float64]float64, tolerance float64) (levels []float64) {
	taken := map[float64]float64{} // by the multiple of the tolerance below it
	for _, x := range slices.SortedFunc(maps.Keys(area), func(x, y float64) int {
		return cmp.Or(cmp.Compare(area[y], area[x]), cmp.Compare(x, y))
	}) {
		cell, free := math.Floor(x/tolerance), true
		for _, near := range [3]float64{cell - 1, cell, cell + 1} {
			if y, ok := taken[near]; ok && math.Abs(x-y) <= tolerance {
				free = false
			}
		}
		if free {
			taken[cell], levels = x, append(levels, x)
		}
	}
	slices.Sort(levels)
	return levels
}
