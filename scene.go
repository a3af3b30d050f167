package miter

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d"
)

// palette holds colours that stay apart for colour-blind eyes.
var palette = [...]color.NRGBA{{86, 180, 233, 255}, {0, 158, 115, 255}, {230, 159, 0, 255}, {204, 121, 167, 255}, {0, 114, 178, 255}, {213, 94, 0, 255}}

const translucent = 90

// OffsetScene returns an object for each offset, named for its distance. An
// offset that hides another is translucent.
func OffsetScene(offsets ...Offset) mesh.Scene {
	var scene mesh.Scene
	for i, o := range offsets {
		c := palette[i%len(palette)]
		if slices.ContainsFunc(offsets, func(inner Offset) bool { return inner.Distance < o.Distance && len(inner.Mesh.Triangles) > 0 }) {
			c.A = translucent
		}
		scene.Objects = append(scene.Objects, mesh.Object{Name: fmt.Sprintf("offset %g", o.Distance), Mesh: o.Mesh, Color: c})
	}
	return scene
}

// SkeletonScene returns a skeleton as three objects: "sheets" of translucent
// triangles, "arcs" of lines and "nodes" of points. OBJ and glTF can hold it.
func SkeletonScene(g *skeleton3d.Graph) mesh.Scene {
	triangles := 0
	for i := range g.Sheets {
		triangles += len(g.Sheets[i].Triangles)
	}
	sheets := mesh.Mesh{Vertices: make([]r3.Vec, len(g.Nodes)), Triangles: make([][3]int32, 0, triangles)}
	for i := range g.Nodes {
		sheets.Vertices[i] = g.Nodes[i].Point
	}
	arcs := make([][2]r3.Vec, len(g.Arcs))
	parallel.For(len(arcs), 8192, func(_, lo, hi int) {
		for i, arc := range g.Arcs[lo:hi] {
			arcs[lo+i] = [2]r3.Vec{sheets.Vertices[arc[0]], sheets.Vertices[arc[1]]}
		}
	})
	for _, sheet := range g.Sheets {
		sheets.Triangles = append(sheets.Triangles, sheet.Triangles...)
	}
	glass := palette[0]
	glass.A = translucent
	return mesh.Scene{Objects: []mesh.Object{
		{Name: "sheets", Mesh: &sheets, Color: glass},
		{Name: "arcs", Lines: arcs, Color: palette[5]},
		{Name: "nodes", Points: sheets.Vertices, Color: palette[4]},
	}}
}
