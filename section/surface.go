package section

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/exact"
	"github.com/miter/miter/mesh"
)

// Side 3t+i of a mesh runs from corner i of triangle t to the next corner.

func nextSide(s int32) int32 { return s - s%3 + (s+1)%3 }

func ends(m *mesh.Mesh, s int32) (from, to int32) {
	t := &m.Triangles[s/3]
	return t[s%3], t[(s+1)%3]
}

var errOpen = errors.New("the mesh is not closed, or its triangles do not all face one way; repair it first")

// twins pairs each side with one that runs the other way between its ends.
func twins(m *mesh.Mesh) ([]int32, error) {
	type side struct {
		edge uint64
		side int32
	}
	twin := make([]int32, 3*len(m.Triangles))
	up, down := make([]side, 0, len(twin)/2), make([]side, 0, len(twin)/2)
	for s := range int32(len(twin)) {
		switch from, to := ends(m, s); {
		case from < 0 || int(from) >= len(m.Vertices):
			return nil, errors.New("a triangle names a vertex that the mesh does not have")
		case from < to:
			up = append(up, side{uint64(from)<<32 | uint64(to), s})
		case from > to:
			down = append(down, side{uint64(to)<<32 | uint64(from), s})
		default:
			twin[s] = s
		}
	}
	if len(up) != len(down) {
		return nil, errOpen
	}
	for _, sides := range [...][]side{up, down} {
		slices.SortFunc(sides, func(a, b side) int { return cmp.Compare(a.edge, b.edge) })
	}
	for i, a := range up {
		b := down[i]
		if a.edge != b.edge {
			return nil, errOpen
		}
		twin[a.side], twin[b.side] = b.side, a.side
	}
	return twin, nil
}

// coplanar reports whether the triangles of two twin sides have area, and lie
// in exactly one plane and face the same way.
func coplanar(m *mesh.Mesh, s, twin int32) bool {
	from, to := ends(m, s)
	_, left := ends(m, nextSide(s))
	_, right := ends(m, nextSide(twin))
	p := [...]r3.Vec{m.Vertices[from], m.Vertices[to], m.Vertices[left], m.Vertices[right]}
	if exact.Orient3D(p[0], p[1], p[2], p[3]) != 0 {
		return false
	}
	for range 3 {
		var q [4]r2.Vec
		for i, v := range p {
			q[i], p[i] = r2.Vec{X: v.X, Y: v.Y}, r3.Vec{X: v.Y, Y: v.Z, Z: v.X}
		}
		if turn := exact.Orient2D(q[0], q[1], q[2]); turn != 0 {
			return exact.Orient2D(q[0], q[1], q[3]) == -turn
		}
	}
	return false
}
