package mend

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

const (
	blockSize = 2048 // the fewest triangles for which a block pays
	maxLevels = 6    // of halving
)

// blocks divides a mesh's vertices by halving space a few times. The division
// depends on the mesh alone, and not on the number of cores.
type blocks struct {
	count int
	of    []uint8 // by vertex
}

// A cut is a plane square to an axis.
type cut struct {
	axis int
	at   float64
}

// newBlocks returns nil for a mesh that is too small to divide.
func newBlocks(m *surface.Mesh) *blocks {
	// Blocks grow in size as well as in number, since less then lies between them.
	levels := min(maxLevels, bits.Len(uint(len(m.Triangles)/blockSize))/2+1)
	if len(m.Triangles) < 2*blockSize {
		return nil
	}
	b := &blocks{count: 1 << levels, of: make([]uint8, len(m.Vertices))}
	sample := make([]int32, 32*b.count)
	for i := range sample {
		sample[i] = int32(i * len(m.Triangles) / len(sample))
	}
	cuts := make([]cut, b.count) // a binary tree from 1, in which i has the children 2i and 2i+1
	for i := 1; i < b.count; i++ {
		level := bits.Len(uint(i)) - 1
		size := len(sample) >> level
		cuts[i] = halve(m, sample[(i-1<<level)*size:][:size])
	}
	parallel.For(len(b.of), 2*grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			p, i := surface.Array(m.Vertices[v]), 1
			for i < b.count {
				c := cuts[i]
				if i *= 2; p[c.axis] >= c.at {
					i++
				}
			}
			b.of[v] = uint8(i - b.count)
		}
	})
	return b
}

// halve sorts some triangles along an axis and returns the cut through their middle.
// It takes the axis for which the smaller side has the most whole triangles.
func halve(m *surface.Mesh, triangles []int32) (best cut) {
	// A key is a coordinate as a float32, in an integer of the same order, then the triangle.
	most, keys, sorted := -1, make([]int64, len(triangles)), make([]int64, len(triangles))
	for axis := range 3 {
		place := func(t int32) float64 { return surface.Array(m.Vertices[m.Triangles[t][0]])[axis] }
		origin := place(triangles[0])
		for i, t := range triangles {
			bits := int32(math.Float32bits(float32(place(t) - origin)))
			keys[i] = int64(bits^int32(uint32(bits>>31)>>1))<<32 | int64(t)
		}
		slices.Sort(keys)
		c := cut{axis, place(int32(keys[len(keys)/2]))}
		var byBeyond [4]int // triangles, by how many corners are beyond the cut
		for _, t := range triangles {
			n := 0
			for _, v := range &m.Triangles[t] {
				if surface.Array(m.Vertices[v])[axis] >= c.at {
					n++
				}
			}
			byBeyond[n]++
		}
		if n := min(byBeyond[0], byBeyond[3]); n > most {
			best, most, sorted, keys = c, n, keys, sorted
		}
	}
	for i, key := range sorted {
		triangles[i] = int32(key)
	}
	return best
}

// owner returns a vertex's block. One that was made after the division has none.
func (b *blocks) owner(v int32) uint8 {
	if int(v) >= len(b.of) {
		return whole
	}
	return b.of[v]
}

// share returns some things by block, and last those that have none.
func share[T any](b *blocks, all []T, blockOf func(T) uint8) [][]T {
	owners := make([]uint8, len(all))
	parallel.For(len(all), 2*grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			owners[i] = min(blockOf(all[i]), uint8(b.count))
		}
	})
	var counts [256]int
	for _, own := range owners {
		counts[own]++
	}
	shares, room := make([][]T, b.count+1), make([]T, len(all))
	for i := range shares {
		shares[i], room = room[:0:counts[i]], room[counts[i]:]
	}
	for i, own := range owners {
		shares[own] = append(shares[own], all[i])
	}
	return shares
}

// largestFirst returns the blocks in the order in which to start them, so that the
// cores finish together.
func largestFirst[T any](shares [][]T) []int {
	order := make([]int, len(shares)-1)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(len(shares[j]), len(shares[i])) })
	return order
}
