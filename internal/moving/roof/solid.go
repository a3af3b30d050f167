package roof

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/geometry/triangulate"
	"github.com/miter/miter/internal/moving/kinetic"
)

// Solid returns the solid under the roof, whose Points have been given new places:
// moved, stretched upwards, lifted onto walls that stand at height 0, and rounded.
//
// It is valid without a further check. Seen from above, its triangles all have
// area and add up to the outline, so they cover it once, and inside the outline
// they are above the floor. Solid returns nil if the places do not allow that:
// rings touch, or rounding has folded a face. Then use [Roof.Raw].
func (r *Roof) Solid(places []r3.Vec) *surface.Mesh {
	m := &surface.Mesh{Vertices: places, Triangles: make([][3]int32, 0, 7*len(r.Ends))}
	plan := make(triangulate.Points, len(places))
	for i, p := range places {
		if plan[i] = (r2.Vec{X: p.X, Y: p.Y}); i >= len(r.Ends) && p.Z <= places[0].Z {
			return nil
		}
	}
	var (
		t   triangulate.Triangulator
		err error
	)
	for _, edges := range r.Faces() {
		if len(edges) == 0 || len(edges) == 2 && edges[0] == [2]int32{edges[1][1], edges[1][0]} {
			continue // a face that was drawn together
		}
		if m.Triangles, err = t.Region(m.Triangles, edges, &plan); err != nil {
			return nil
		}
	}
	floor, err := t.Region(nil, r.sides(), &plan)
	if err != nil {
		return nil
	}
	r.close(m, floor)
	for v, first := range m.Firsts() {
		if first >= 0 && int(first) != v {
			return nil
		}
	}
	return m.Weld()
}

// Raw is Solid for any places. The faces are triangulated before rounding, on the
// perturbed points, so the mesh is closed, but it must be tidied.
func (r *Roof) Raw(places []r3.Vec) (m *surface.Mesh, err error) {
	defer catch(&err)
	var (
		chart = kinetic.NewChart(&r.planes, r.sites)
		t     triangulate.Triangulator
	)
	tile := func(dst [][3]int32, edges [][2]int32) [][3]int32 {
		dst, failure := t.Region(dst, edges, chart)
		if failure != nil {
			err = fmt.Errorf("%w: a face crosses itself near %s", ErrInvariant, surface.Place(r.Points[edges[0][0]]))
		}
		return dst
	}
	m = &surface.Mesh{Vertices: places}
	for side := range r.floor() {
		chart.Sheet(r.floor(), side)
		m.Triangles = tile(m.Triangles, r.faces[side])
	}
	// The floor's own chart looks at it from below.
	level := func(edges [][2]int32) [][3]int32 {
		turned := make([][2]int32, len(edges))
		for i, e := range edges {
			turned[i] = [2]int32{e[1], e[0]}
		}
		chart.Facet(r.floor())
		triangles := tile(nil, turned)
		for i := range triangles {
			slices.Reverse(triangles[i][:])
		}
		return triangles
	}
	m.Triangles = append(m.Triangles, level(r.faces[r.floor()])...)
	r.close(m, level(r.sides()))
	return m, err
}

func (r *Roof) sides() [][2]int32 {
	sides := make([][2]int32, len(r.Ends))
	for i, end := range r.Ends {
		sides[i] = [2]int32{int32(i), end}
	}
	return sides
}

// close adds the walls, if the corners are above the ground, and the floor, whose
// triangles are given as seen from above.
func (r *Roof) close(m *surface.Mesh, floor [][3]int32) {
	var ground int32
	if m.Vertices[0].Z > 0 {
		ground, m.Vertices = int32(len(m.Vertices)), slices.Concat(m.Vertices, m.Vertices[:len(r.Ends)])
		for i, end := range r.Ends {
			start := int32(i)
			m.Vertices[ground+start].Z = 0
			m.Triangles = append(m.Triangles, [3]int32{ground + start, ground + end, end}, [3]int32{ground + start, end, start})
		}
	}
	for _, c := range floor {
		m.Triangles = append(m.Triangles, [3]int32{ground + c[0], ground + c[2], ground + c[1]})
	}
}
