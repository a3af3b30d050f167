package mesh

import "gonum.org/v1/gonum/spatial/r3"

// Mesh is an indexed triangle mesh. In a solid, each triangle runs
// counter-clockwise when seen from outside.
type Mesh struct {
	Vertices  []r3.Vec
	Triangles [][3]int32

	// Tags, unless nil, holds one number for each triangle. Every operation
	// that drops, splits or reorders triangles carries it along. In a mesh read
	// from a file it is the number of the file's face, from 0, that the triangle
	// came from; in an offset it is the input facet.
	Tags []int32
}

// Corners returns the three corners of triangle i.
func (m *Mesh) Corners(i int) (a, b, c r3.Vec) {
	t := m.Triangles[i]
	return m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]]
}
