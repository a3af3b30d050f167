package stl

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/scramble"
	"github.com/miter/miter/mesh/internal/model"
)

// closed reports whether every edge belongs to an even number of faces, by
// cancelling their hashes. It only chooses between two readings of a damaged
// file; the mesh is checked exactly later.
func closed(m *model.Model) bool {
	var sum uint64
	first := int32(0)
	for _, end := range m.Ends {
		if face := m.Vertices[first:end]; len(face) > 0 {
			previous := hash(face[len(face)-1])
			for _, v := range face {
				h := hash(v)
				if h != previous {
					sum ^= scramble.Bits(h + previous)
				}
				previous = h
			}
		}
		first = end
	}
	return sum == 0
}

func hash(p r3.Vec) (h uint64) {
	for _, x := range [...]float64{p.X, p.Y, p.Z} {
		h = scramble.Bits(h + math.Float64bits(x+0)) // adding zero turns −0 into 0
	}
	return h
}
