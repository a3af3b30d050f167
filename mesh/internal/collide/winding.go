package collide

import (
	"cmp"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/exact"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/geometry/triangulate"
)

// A Probe is a point whose coordinates need not be floats.
type Probe interface {
	// Near returns the point to within 2⁻⁴⁵ of the mesh's largest coordinate.
	Near() r3.Vec
	// Turn is Orient2D of a, b and the point, seen along an axis.
	Turn(axis triangulate.Axis, a, b r3.Vec) int
	// Side is Orient3D of a triangle and the point.
	Side(c r3.Triangle) int
}

// At is the [Probe] at a point.
type At r3.Vec

// Near returns the point.
func (p At) Near() r3.Vec { return r3.Vec(p) }

// Turn implements [Probe].
func (p At) Turn(axis triangulate.Axis, a, b r3.Vec) int {
	return exact.Orient2D(axis.Project(a), axis.Project(b), axis.Project(r3.Vec(p)))
}

// Side implements [Probe].
func (p At) Side(c r3.Triangle) int { return exact.Orient3D(c[0], c[1], c[2], r3.Vec(p)) }

// A Hit is a triangle on a ray.
type Hit struct {
	Triangle int32
	Leaves   int  // +1 if the ray goes from its back to its front, else −1
	AtStart  bool // the ray starts in it
}

// Cast calls visit for the triangles on the ray from p along an axis, which is
// shifted sideways infinitesimally so that it meets no edge. It may leave out
// shells that do not surround p, so the mesh must be closed. The sum of Leaves
// over the hits not AtStart is the winding number just beyond p.
func (tr *Tree) Cast(p Probe, axis triangulate.Axis, visit func(Hit)) {
	at := surface.Array(p.Near())
	var point node
	for i, x := range at {
		point.lo[i], point.hi[i] = x-tr.margin, x+tr.margin
	}
	ray := point
	if axis < 3 {
		ray.add(int(axis), at[axis], tr.root.hi[axis])
	} else {
		ray.add(int(axis-3), tr.root.lo[axis-3], at[axis-3])
	}
	vertices := tr.mesh.Vertices
	var walk func(n *node)
	walk = func(n *node) {
		if n.closed && tr.apart(n, &point) || tr.apart(n, &ray) {
			return
		}
		if n.left != nil {
			walk(n.left)
			walk(n.right)
			return
		}
		for _, t := range tr.clusters[n.cluster].triangles[:n.count] {
			if v := &tr.mesh.Triangles[t]; ray.outside(&vertices[v[0]])&ray.outside(&vertices[v[1]])&ray.outside(&vertices[v[2]]) != 0 {
				continue
			}
			c := tr.mesh.Corners(t)
			if leaves := covers(&c, p, axis); leaves != 0 {
				if side := p.Side(c); side != leaves {
					visit(Hit{t, leaves, side == 0})
				}
			}
		}
	}
	walk(tr.root)
}

// covers returns the orientation of a triangle's shadow if that holds the
// shadow of p, moved by (ε, ε²), and otherwise 0.
func covers(c *r3.Triangle, p Probe, axis triangulate.Axis) (turn int) {
	for i := range 3 {
		a, b := axis.Project(c[i]), axis.Project(c[(i+1)%3])
		next := cmp.Or(p.Turn(axis, c[i], c[(i+1)%3]), cmp.Compare(a.Y, b.Y), cmp.Compare(b.X, a.X))
		if next == 0 || next == -turn {
			return 0
		}
		turn = next
	}
	return turn
}

// Depth returns how often some closed shells wind round p, leaving out the one
// numbered except, if any. The point must lie on or in that one.
func (tr *Tree) Depth(p r3.Vec, shells *surface.Groups, except int) (winding int) {
	tr.Cast(At(p), 0, func(h Hit) {
		if !h.AtStart && int(shells.Of[h.Triangle]) != except {
			winding += h.Leaves
		}
	})
	return winding
}

// Misplaced returns the shells that face the wrong way for where they are: a
// body inside a body, or a cavity outside one. No two shells may be in contact.
func (tr *Tree) Misplaced() (shells []int) {
	for s := range tr.Shells.Len() {
		members, depth := tr.Shells.Members(s), 0
		if tr.Shells.Len() > 1 {
			depth = tr.Depth(tr.mesh.Corners(members[0])[0], tr.Shells, s)
		}
		sign := tr.Contents[s].Sign()
		if sign == 0 {
			sign = tr.mesh.VolumeSign(members)
		}
		if sign != 1-2*depth {
			shells = append(shells, s)
		}
	}
	return shells
}
