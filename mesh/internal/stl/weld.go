package stl

import (
	"math"
	"math/bits"
	"runtime"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/mesh/internal/model"
)

// A welder builds a model from loose corners, with one vertex for each position.
// STL repeats each about six times, which is never held in memory.
type welder struct {
	model.Model
	table []int32 // 1 + a vertex, by its hash; at most half full
}

// reserve makes room for so many more triangles of a closed surface.
func (w *welder) reserve(triangles int) {
	w.Welded = true
	w.Grow(triangles/2+8, triangles)
	if vertices := len(w.Vertices) + triangles/2 + 8; 2*vertices > len(w.table) {
		w.rehash(vertices)
	}
}

func (w *welder) rehash(vertices int) {
	w.table = make([]int32, 2<<bits.Len(uint(vertices)))
	for v, p := range w.Vertices {
		*w.slot(p) = int32(v + 1)
	}
}

func (w *welder) slot(p r3.Vec) *int32 {
	mask := uint64(len(w.table) - 1)
	i := hash(p) & mask
	for w.table[i] != 0 && w.Vertices[w.table[i]-1] != p {
		i = (i + 1) & mask
	}
	return &w.table[i]
}

// vertex returns the number of a point that is not NaN.
func (w *welder) vertex(p r3.Vec) int32 {
	if 2*len(w.Vertices) >= len(w.table) {
		w.rehash(len(w.Vertices) + 1)
	}
	slot := w.slot(p)
	if *slot == 0 {
		w.Vertices = append(w.Vertices, p)
		*slot = int32(len(w.Vertices))
	}
	return *slot - 1
}

func (w *welder) corner(p r3.Vec) { w.Corners = append(w.Corners, w.vertex(p)) }

// restart empties the welder, which is for a part of a file, and makes room.
func (w *welder) restart(triangles int) {
	w.Vertices, w.Corners = w.Vertices[:0], w.Corners[:0]
	clear(w.table)
	w.reserve(triangles)
}

// absorb adds as triangles the corners of a part. Parts are welded side by side, in the
// processor's cache, which leaves only a sixth of the corners to be looked up here.
func (w *welder) absorb(part *welder) {
	const batch = 32
	numbers := part.table[:len(part.Vertices)]
	for v, p := range part.Vertices {
		if v%batch == 0 && len(w.table) > 1<<16 { // so that the waits for memory overlap
			var sum int32
			for _, p := range part.Vertices[v:min(v+batch, len(numbers))] {
				sum += w.table[hash(p)&uint64(len(w.table)-1)]
			}
			runtime.KeepAlive(sum)
		}
		numbers[v] = w.vertex(p)
	}
	corners, ends := w.Corners, w.Ends
	for c := part.Corners; len(c) >= 3; c = c[3:] {
		corners = append(corners, numbers[c[0]], numbers[c[1]], numbers[c[2]])
		ends = append(ends, int32(len(corners)))
	}
	w.Corners, w.Ends = corners, ends
}

func hash(p r3.Vec) uint64 {
	// Adding zero turns −0 into 0. The product's halves together depend on every bit.
	mix := func(a, b uint64) uint64 {
		high, low := bits.Mul64(a^0x9e3779b97f4a7c15, b^0xbf58476d1ce4e5b9)
		return high ^ low
	}
	return mix(mix(math.Float64bits(p.X+0), math.Float64bits(p.Y+0)), math.Float64bits(p.Z+0))
}
