package mesh

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/files/safefile"
	"github.com/miter/miter/internal/files/textfile"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/mesh/internal/gltf"
	"github.com/miter/miter/mesh/internal/mend"
	"github.com/miter/miter/mesh/internal/model"
	"github.com/miter/miter/mesh/internal/obj"
	"github.com/miter/miter/mesh/internal/off"
	"github.com/miter/miter/mesh/internal/ply"
	"github.com/miter/miter/mesh/internal/stl"
	"github.com/miter/miter/mesh/internal/threemf"
)

// A Scene is what goes into one file. Binary STL, OFF and PLY join its objects
// into one mesh; the other formats keep them apart, by name.
type Scene struct {
	Objects []Object
	Unit    string // recorded in 3MF only; "" is "millimeter"
}

// An Object is a named mesh. In OBJ and glTF it may also have lines and points.
type Object struct {
	Name   string
	Mesh   *Mesh // may be nil
	Lines  [][2]r3.Vec
	Points []r3.Vec
	Color  color.NRGBA // in glTF, of what has no material; the zero value is a light grey

	// Materials, unless nil, holds one for each triangle. PLY and OFF keep only
	// the colours, and STL nothing. OBJ has the colours in a second file, which
	// only WriteFile and WriteFiles write.
	Materials []Material

	// Copies are further placings of the mesh. 3MF and glTF keep them as instances.
	Copies []Copy
}

// A Copy is an object again, turned and moved.
type Copy struct {
	Name  string
	Place Transform
}

// WriteFile writes m in the format that the extension of path names. The file
// is written whole or not at all.
func WriteFile(path string, m *Mesh) error {
	return Scene{Objects: []Object{{Name: "solid", Mesh: m}}}.WriteFile(path)
}

// WriteFile writes the scene in the format that the extension of path names.
// The file is written whole or not at all.
func (s Scene) WriteFile(path string) error {
	format, err := FormatOf(path)
	if err != nil {
		return err
	}
	var files safefile.Batch
	defer files.Discard()
	if err := s.WriteFiles(path, format, files.Add); err != nil {
		return err
	}
	return files.Commit()
}

// WriteFiles calls create for the file at path, and for each that belongs beside
// it, with a function that writes its content.
func (s Scene) WriteFiles(path string, format Format, create func(path string, fill func(io.Writer) error) error) error {
	objects, err := s.objects(format)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	materialFile := ""
	if format == OBJ && model.Colored(objects) {
		beside := materialPath(path)
		if err := create(beside, func(w io.Writer) error { return obj.WriteMaterials(w, objects) }); err != nil {
			return err
		}
		materialFile = filepath.Base(beside)
	}
	return create(path, func(w io.Writer) error { return s.write(w, format, objects, materialFile) })
}

// materialPath names the material file of an OBJ, so as not to replace another
// program's, which other models may use.
func materialPath(path string) string {
	folder, name := filepath.Split(path)
	stem := folder + model.OneWord(strings.TrimSuffix(name, filepath.Ext(name)))
	if earlier, err := textfile.ReadFile(stem + ".mtl"); err == nil && !bytes.HasPrefix(earlier, []byte(obj.LibraryTitle)) {
		stem += ".miter"
	}
	return stem + ".mtl"
}

// Write writes the scene to w. The same scene always gives the same bytes. A valid
// solid stays one: where rounding to float32 would break it, it is mended as by
// [Mesh.Fit], or refused.
func (s Scene) Write(w io.Writer, format Format) error {
	objects, err := s.objects(format)
	if err != nil {
		return err
	}
	return s.write(w, format, objects, "")
}

// objects returns the scene as the writer of a format takes it.
func (s Scene) objects(format Format) ([]model.Object, error) {
	objects := make([]model.Object, len(s.Objects))
	for i, o := range s.Objects {
		out := &objects[i]
		*out = model.Object{Name: o.Name, Color: cmp.Or(o.Color, model.Grey), Lines: o.Lines, Points: o.Points}
		if o.Mesh != nil {
			out.Vertices, out.Triangles = o.Mesh.Vertices, o.Mesh.Triangles
		}
		if o.Materials != nil && len(o.Materials) != len(out.Triangles) {
			return nil, fmt.Errorf("object %q has %d materials for %d triangles", o.Name, len(o.Materials), len(out.Triangles))
		}
		if slices.ContainsFunc(o.Materials, func(m Material) bool { return m != Material{} }) {
			for _, m := range o.Materials {
				out.Materials = append(out.Materials, model.Material(m))
			}
		}
		for _, c := range o.Copies {
			out.Copies = append(out.Copies, model.Copy{Name: c.Name, Place: model.Transform(c.Place)})
		}
	}
	if format != ThreeMF && format != GLB && format != GLTF {
		objects = model.Expanded(objects)
	}
	for i, o := range objects {
		err := writable(o, format)
		if err == nil && format.Precision() == Float32 {
			err = keepSolid(&objects[i])
		}
		if err != nil {
			return nil, fmt.Errorf("object %q: %w", o.Name, err)
		}
	}
	return objects, nil
}

func (s Scene) write(w io.Writer, format Format, objects []model.Object, materialFile string) error {
	switch format {
	case STL:
		return stl.WriteBinary(w, objects)
	case ASCIISTL:
		return stl.WriteASCII(w, objects)
	case OBJ:
		return obj.Write(w, objects, materialFile)
	case OFF:
		return off.Write(w, objects)
	case PLY:
		return ply.Write(w, objects)
	case ThreeMF:
		return threemf.Write(w, objects, cmp.Or(s.Unit, "millimeter"))
	case GLB:
		return gltf.WriteBinary(w, objects)
	case GLTF:
		return gltf.WriteJSON(w, objects)
	}
	return fmt.Errorf("unknown format %q", format)
}

// plainlyOpen reports whether a checksum shows an edge that has no match running the
// other way. The terms of two that match cancel.
func plainlyOpen(triangles [][3]int32) bool {
	var sum int
	for _, t := range triangles {
		a, b, c := int(t[0]), int(t[1]), int(t[2])
		sum += a*b*(a-b) + b*c*(b-c) + c*a*(c-a)
	}
	return sum != 0
}

// keepSolid mends an object that is a valid solid, but would not be as float32.
func keepSolid(o *model.Object) error {
	m := &Mesh{Vertices: o.Vertices, Triangles: o.Triangles}
	if rounded := m.storedAs(Float32); len(m.Triangles) == 0 || rounded == m || plainlyOpen(m.Triangles) || len(rounded.problems(0)) == 0 || len(m.problems(0)) > 0 {
		return nil
	}
	for t := range m.Triangles {
		m.Tags = append(m.Tags, int32(t))
	}
	const advice = "; OBJ and 3MF keep all its digits"
	if !mend.ScaleOf((*surface.Mesh)(m)).FitsSingle() {
		return errors.New("it is too far from the origin to be a solid in this format's float32" + advice)
	}
	m, err := m.Fit(context.Background(), Float32)
	if err != nil {
		return fmt.Errorf("in this format's float32 it %w"+advice, err)
	} else if len(m.Triangles) == 0 {
		return errors.New("it is too thin for this format's float32" + advice)
	}
	o.Vertices, o.Triangles = m.Vertices, m.Triangles
	if materials := o.Materials; materials != nil {
		o.Materials = make([]model.Material, len(m.Tags))
		for t, source := range m.Tags {
			o.Materials[t] = materials[source]
		}
	}
	return nil
}

// writable refuses an object that would not read back.
func writable(o model.Object, format Format) error {
	if len(o.Lines)+len(o.Points) > 0 && format != OBJ && format != GLB && format != GLTF {
		return fmt.Errorf("%s cannot hold lines or points; use OBJ or glTF", format)
	}
	var err error
	check := func(points []r3.Vec) {
		for i := 0; i < len(points) && err == nil; i++ {
			err = model.CheckPoint(points[i])
		}
	}
	check(o.Vertices)
	check(o.Points)
	for i := range o.Lines {
		check(o.Lines[i][:])
	}
	for i := range o.Copies {
		check(o.Copies[i].Place[:])
	}
	if err != nil {
		return err
	}
	for i, t := range o.Triangles {
		if min(t[0], t[1], t[2]) < 0 || int(max(t[0], t[1], t[2])) >= len(o.Vertices) {
			return fmt.Errorf("triangle %d has the corners %v, and there are %d vertices", i, t, len(o.Vertices))
		}
	}
	return nil
}
