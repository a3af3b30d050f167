package miter

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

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
	var (
		sheets mesh.Mesh
		arcs   [][2]r3.Vec
	)
	for _, node := range g.Nodes {
		sheets.Vertices = append(sheets.Vertices, node.Point)
	}
	for _, arc := range g.Arcs {
		arcs = append(arcs, [2]r3.Vec{g.Nodes[arc[0]].Point, g.Nodes[arc[1]].Point})
	}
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
