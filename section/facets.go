package section

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/hpfc2d"
	"github.com/miter/miter/internal/planar"
	"github.com/miter/miter/layer"
	"github.com/miter/miter/mesh"
)

// Facets returns each facet of a closed mesh as a face complex in its own plane,
// seen from outside, with the lower left corner of its bounds at the origin.
//
// facets holds the facet of each triangle, as the tags of an offset do. If it is
// nil, a facet is a connected set of triangles that lie in exactly one plane,
// and they are numbered from 0 in the order of their first triangles. A facet
// without area is left out.
//
// A face's label is the number of its facet. Its properties are "id" (the
// label), "facet", and the plane's "origin", "u" and "v".
func Facets(ctx context.Context, m *mesh.Mesh, facets []int32, out Output) ([]*Section, error) {
	twin, err := twins(m)
	if err != nil {
		return nil, err
	}
	if facets == nil {
		facets = groupCoplanar(m, twin)
	} else if len(facets) != len(m.Triangles) {
		return nil, errors.New("there must be one facet number for each triangle")
	}
	outlines := map[int32]*outline{}
	for t, facet := range facets {
		o := outlines[facet]
		if o == nil {
			o = &outline{}
			outlines[facet] = o
		}
		a, b, c := m.Corners(t)
		o.normal = r3.Add(o.normal, r3.Cross(r3.Sub(b, a), r3.Sub(c, a)))
		for s := int32(3 * t); s < int32(3*t+3); s++ {
			if from, to := ends(m, s); facets[twin[s]/3] != facet {
				o.edges = append(o.edges, [2]r3.Vec{m.Vertices[from], m.Vertices[to]})
			}
		}
	}
	numbers := slices.Sorted(maps.Keys(outlines))
	sections, err := out.all(ctx, len(numbers), func(i int) (*Section, error) { return outlines[numbers[i]].flatten(numbers[i], &out) })
	return slices.DeleteFunc(sections, func(s *Section) bool { return s == nil }), err
}

func groupCoplanar(m *mesh.Mesh, twin []int32) []int32 {
	facets := slices.Repeat([]int32{-1}, len(m.Triangles))
	var todo []int32
	next := int32(0)
	for first := range int32(len(facets)) {
		if facets[first] >= 0 {
			continue
		}
		for facets[first], todo = next, append(todo, first); len(todo) > 0; {
			t := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			for s := 3 * t; s < 3*t+3; s++ {
				if other := twin[s] / 3; facets[other] < 0 && coplanar(m, s, twin[s]) {
					facets[other], todo = next, append(todo, other)
				}
			}
		}
		next++
	}
	return facets
}

// outline is the boundary of a facet.
type outline struct {
	normal r3.Vec
	edges  [][2]r3.Vec
}

// flatten returns the facet in its plane, or nil if it has no area.
func (o *outline) flatten(facet int32, out *Output) (*Section, error) {
	if o.normal == (r3.Vec{}) || len(o.edges) == 0 {
		return nil, nil
	}
	plane := planeAcross(o.normal)
	plane.Origin = o.edges[0][0]
	var corner r2.Vec
	for _, e := range o.edges {
		p := plane.Project(e[0])
		corner = r2.Vec{X: min(corner.X, p.X), Y: min(corner.Y, p.Y)}
	}
	segments := make([]planar.Segment, len(o.edges))
	for i, e := range o.edges {
		segments[i] = planar.Segment{A: r2.Sub(plane.Project(e[0]), corner), B: r2.Sub(plane.Project(e[1]), corner)}
	}
	plane.Origin = plane.Point(corner)

	feature := layer.Feature{Label: strconv.Itoa(int(facet))}
	var err error
	if feature.Polygons, err = planar.Inside(segments); err != nil || feature.Polygons == nil {
		return nil, err
	}
	feature.Properties, err = json.Marshal(struct {
		ID    string `json:"id"`
		Facet int32  `json:"facet"`
		planeProperties
	}{feature.Label, facet, plane.properties(out.Unit)})
	if err != nil {
		return nil, err
	}
	c, err := hpfc2d.Build(&layer.Layer{Name: "facet " + feature.Label, Properties: feature.Properties, Features: []layer.Feature{feature}}, out.Store)
	return &Section{Complex: c, Plane: plane, Area: feature.Area()}, err
}
