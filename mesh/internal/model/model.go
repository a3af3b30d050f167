// Package model is what the mesh file formats have in common: the polygons that
// a reader returns, the objects that a writer takes, the limits, a scanner for
// text, and assemblies of placed parts.
package model

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/memory"
)

// Limits of a file. They keep every index within an int32.
const (
	MaxTriangles  = 20_000_000
	MaxVertices   = 3 * MaxTriangles
	MaxCoordinate = math.MaxFloat32
)

// Model is the content of a file: polygons over vertices, neither welded nor
// triangulated.
type Model struct {
	Vertices []r3.Vec
	Corners  []int32 // of every face in turn, as indices of Vertices
	Ends     []int32 // where each face ends in Corners
	Welded   bool    // each vertex is used, and is at a position of its own
	Groups   []Group
	Items    []Item
	Guessed  bool // the items are only groups, which count as objects if all are closed
	Unit     string
	Warnings []string

	Materials []Material // by face; those past its end have none
	Textured  bool
	ByMiter   bool // the file bears the mark that its writer gives an empty one
}

// Mark is how a file names Miter as its writer.
const Mark = "by Miter"

// A Group is a named run of faces, from First up to but not including End.
type Group struct {
	Name       string
	Material   bool
	First, End int
}

// Grow makes room for more vertices and triangles.
func (m *Model) Grow(vertices, triangles int) {
	m.Vertices, m.Corners, m.Ends = slices.Grow(m.Vertices, vertices), slices.Grow(m.Corners, 3*triangles), slices.Grow(m.Ends, triangles)
}

// EndFace makes a face of the corners added since the last one.
func (m *Model) EndFace() { m.Ends = append(m.Ends, int32(len(m.Corners))) }

// AddGroup names the faces from first to the latest, if there are any.
func (m *Model) AddGroup(name string, material bool, first int) {
	if name != "" && first < len(m.Ends) {
		m.Groups = append(m.Groups, Group{name, material, first, len(m.Ends)})
	}
}

// Warnf adds a warning.
func (m *Model) Warnf(format string, args ...any) {
	m.Warnings = append(m.Warnings, fmt.Sprintf(format, args...))
}

// CheckSize refuses a model that has grown past the limits. A face counts as
// the triangles it will become.
func (m *Model) CheckSize() error {
	return CheckCounts(int64(len(m.Vertices)), int64(max(len(m.Corners)-2*len(m.Ends), len(m.Ends))))
}

// CheckCounts refuses numbers of vertices and triangles past the limits.
func CheckCounts(vertices, triangles int64) error {
	if triangles > MaxTriangles {
		return fmt.Errorf("%d triangles are past the limit of %d", triangles, MaxTriangles)
	}
	if vertices > MaxVertices {
		return fmt.Errorf("%d vertices are past the limit of %d", vertices, MaxVertices)
	}
	return memory.Need(vertexBytes*vertices+triangleBytes*triangles, "reading the mesh")
}

// The least memory that reading takes, for each vertex and triangle.
const (
	vertexBytes   = 24
	triangleBytes = 32
)

// CheckPoint refuses a point with a coordinate that is NaN, infinite or too large.
func CheckPoint(p r3.Vec) error {
	if math.Abs(p.X) <= MaxCoordinate && math.Abs(p.Y) <= MaxCoordinate && math.Abs(p.Z) <= MaxCoordinate {
		return nil
	}
	return badPoint(p)
}

func badPoint(p r3.Vec) error {
	return fmt.Errorf("the point (%g, %g, %g) has a coordinate that is not a finite number below %.2g", p.X, p.Y, p.Z, MaxCoordinate)
}

// An Object is a named thing to write.
type Object struct {
	Name      string
	Color     color.NRGBA
	Vertices  []r3.Vec
	Triangles [][3]int32
	Lines     [][2]r3.Vec
	Points    []r3.Vec
	Materials []Material // nil, or one for each triangle
	Copies    []Copy
}

// A Copy is an object again, at another place.
type Copy struct {
	Name  string
	Place Transform
}

// Count returns the numbers of vertices and triangles in all objects.
func Count(objects []Object) (vertices, triangles int) {
	for _, o := range objects {
		vertices += len(o.Vertices)
		triangles += len(o.Triangles)
	}
	return vertices, triangles
}

// Facet returns the corners of triangle t and its unit normal. A triangle
// without area gets the z axis, since formats ask for a unit vector.
func (o *Object) Facet(t [3]int32) (corners r3.Triangle, normal r3.Vec) {
	a, b, c := o.Vertices[t[0]], o.Vertices[t[1]], o.Vertices[t[2]]
	n := r3.Cross(r3.Sub(b, a), r3.Sub(c, b))
	if length := surface.Norm(n); length > 0x1p-1000 {
		return r3.Triangle{a, b, c}, r3.Scale(1/length, n)
	}
	return r3.Triangle{a, b, c}, r3.Vec{Z: 1}
}

// Narrow rounds a point to float32.
func Narrow(p r3.Vec) [3]float32 { return [3]float32{float32(p.X), float32(p.Y), float32(p.Z)} }
