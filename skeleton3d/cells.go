package skeleton3d

import (
	"slices"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d/internal/input"
)

// Cells returns, for each facet, the closed surface of the space that it swept.
// Two cells share the vertices and the triangles of the sheets between them. As
// in an Offset, vertices may coincide and triangles may have no area.
func (s *Skeleton) Cells() (cells []*mesh.Mesh, err error) {
	defer catch(&err)
	t := s.trace(false, func(*trace) {})
	cells = make([]*mesh.Mesh, s.Facets())
	for i := range cells {
		cells[i] = new(mesh.Mesh)
	}
	add := func(facet int32, triangles [][3]int32, flip bool) {
		c := cells[facet]
		if c.Triangles = append(c.Triangles, triangles...); flip {
			input.Reverse(c.Triangles[len(c.Triangles)-len(triangles):])
		}
	}
	siteOf := make([]int32, len(t.paths))
	for lid := range 2 {
		for arc, p := range t.paths {
			siteOf[arc] = p.ends[lid]
		}
		m, err := s.cover(t.layout, s.sidesAfter(int32(lid*len(s.history.Nodes))), siteOf)
		if err != nil {
			return nil, err
		}
		for i, facet := range m.Tags {
			add(facet, m.Triangles[i:i+1], lid == 1)
		}
	}
	walls := make([]Sheet, t.outlines.Len())
	err = t.eachRegion(nil, nil, func(tl *tiler, r *region) {
		walls[r.number] = Sheet{Facets: t.facetsOf(r), Triangles: group.Keep(&tl.store, r.triangles)}
	})
	if err != nil {
		return nil, err
	}
	for _, wall := range walls {
		if wall.Facets[0] != wall.Facets[1] {
			add(wall.Facets[0], wall.Triangles, false)
			add(wall.Facets[1], wall.Triangles, true)
		}
	}

	points := s.pointsOut(t.points)
	vertexOf, seenIn := make([]int32, len(points)), slices.Repeat([]int{none}, len(points))
	for facet, c := range cells {
		for i, corners := range c.Triangles {
			for j, site := range corners {
				if seenIn[site] != facet {
					seenIn[site], vertexOf[site] = facet, int32(len(c.Vertices))
					c.Vertices = append(c.Vertices, points[site])
				}
				c.Triangles[i][j] = vertexOf[site]
			}
		}
	}
	return cells, nil
}
