// Package obj reads and writes Wavefront OBJ.
package obj

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"slices"
	"strings"

	"github.com/miter/miter/mesh/internal/model"
)

// maxGroupNames bounds the names in one "g" statement.
const maxGroupNames = 64

const title = "# Wavefront OBJ " + model.Mark + "\n"

type reader struct {
	*model.Scanner
	m                       model.Model
	object, group, material run

	// A face may come before its vertices, so the highest index waits for the end.
	highest     int64
	highestLine int

	open         func(name string) ([]byte, error) // a file beside this one
	libraries    map[string]bool
	colorOf      map[string]color.NRGBA
	vertexColors []color.NRGBA
	named        bool // there is an "o" statement
	groups       []model.Item
}

// A run is the faces since a statement that named them.
type run struct {
	names []string
	first int
}

// Read reads the decoded text of an OBJ file: its vertices and faces, and the
// names of objects, groups and materials. It calls open for the files that have
// the materials' colours, and passes over other statements.
func Read(text []byte, open func(name string) ([]byte, error)) (*model.Model, error) {
	r := reader{Scanner: model.NewScanner(text), open: open, libraries: map[string]bool{}, colorOf: map[string]color.NRGBA{}}
	r.Comments, r.Continued = true, true
	r.m.ByMiter = bytes.HasPrefix(text, []byte(title))
	faces := bytes.Count(text, []byte("\nf "))
	vertices := bytes.Count(text, []byte("\nv "))
	if err := model.CheckCounts(int64(vertices), int64(faces)); err != nil {
		return nil, err
	}
	r.m.Grow(vertices+1, faces)
	word := r.Word
	for r.NextLine() {
		switch keyword := word(); {
		case model.Is(keyword, "v"):
			r.m.Vertices = append(r.m.Vertices, r.Point(word))
			r.vertexColor()
		case model.Is(keyword, "f"), model.Is(keyword, "fo"):
			r.face()
		case model.Is(keyword, "o"):
			r.endObject()
			r.rename(&r.object, r.Rest())
			r.named = true
		case model.Is(keyword, "g"):
			r.endGroup()
			r.rename(&r.group, groupNames(r.Rest())...)
		case model.Is(keyword, "usemtl"):
			r.rename(&r.material, r.Rest())
		case model.Is(keyword, "mtllib"):
			r.library(r.Rest())
		case model.Is(keyword, "surf"):
			r.Failf("free-form surfaces are not read; export the model as polygons")
		}
		r.Fail(r.m.CheckSize())
		for r.More() { // the rest of the statement, which may be continued
			word()
		}
	}
	r.endObject()
	if r.endGroup(); !r.named {
		r.m.Items, r.m.Guessed = r.groups, true
	}
	r.rename(&r.object)
	r.rename(&r.group)
	r.rename(&r.material)
	if r.highest > int64(len(r.m.Vertices)) {
		r.Line = r.highestLine
		r.Failf("a face uses vertex %d, and the file has %d", r.highest, len(r.m.Vertices))
	}
	if r.Err == nil {
		r.paint()
	}
	return &r.m, r.Err
}

func (r *reader) face() {
	first := len(r.m.Corners)
	for r.More() {
		word, _, _ := bytes.Cut(r.Word(), []byte("/"))
		index := r.Int(word)
		switch n := int64(len(r.m.Vertices)); {
		case index == 0:
			r.Failf("a face uses vertex 0; they are numbered from 1")
		case index < -n:
			r.Failf("a face uses vertex %d, and only %d come before it", index, n)
		case index < 0:
			index += n + 1
		case index > r.highest:
			r.highest, r.highestLine = index, r.Line
		}
		r.m.Corners = append(r.m.Corners, int32(index-1))
	}
	// Exporters do leave faces that have shrunk to an edge; they hold nothing.
	if len(r.m.Corners)-first < 3 && r.Unread() == 0 {
		r.Unexpected(nil, "a face's third vertex")
	}
	r.m.EndFace()
	r.m.Paint(model.Material{Name: r.material.name()})
}

// name returns the whole of what the run's statement said.
func (r run) name() string {
	if len(r.names) == 0 {
		return ""
	}
	return r.names[len(r.names)-1]
}

func (r *reader) endObject() { r.m.EndItem(r.object.name()) }

// endGroup notes a group as an object, for a file that has no others.
func (r *reader) endGroup() {
	if r.group.first < len(r.m.Ends) {
		r.groups = append(r.groups, model.Item{Name: r.group.name(), First: r.group.first, End: len(r.m.Ends), Original: len(r.groups), Place: model.Identity()})
	}
}

// rename ends a run, and starts one with new names.
func (r *reader) rename(old *run, names ...string) {
	for _, name := range old.names {
		r.m.AddGroup(name, old == &r.material, old.first)
	}
	*old = run{names, len(r.m.Ends)}
}

// groupNames returns what a "g" statement names. By the format each word is a
// group, but CAD programs write one name with spaces, so both count.
func groupNames(line string) []string {
	words := strings.Fields(line)
	if len(words) < 2 || len(words) > maxGroupNames {
		return []string{line}
	}
	return append(words, line)
}

// Write writes the objects, with their lines and points. It refers to a file of
// materials, as WriteMaterials writes it, unless that has no name.
func Write(w io.Writer, objects []model.Object, materialFile string) error {
	p := model.NewPrinter(w)
	p.Text(title)
	if materialFile != "" {
		p.Text("mtllib " + materialFile + "\n")
	}
	var names map[model.Material]string
	if slices.ContainsFunc(objects, func(o model.Object) bool { return o.Materials != nil }) {
		_, names = materialNames(objects)
	}
	next := 1 // the number of the next vertex
	for i, o := range objects {
		if o.Name != "" {
			p.Text("o " + model.OneWord(o.Name) + "\n")
		} else if len(objects) > 1 {
			p.Text(fmt.Sprintf("o object_%d\n", i+1))
		}
		p.Points("v ", o.Vertices)
		p.Each(len(o.Triangles), func(b []byte, i int) []byte {
			if names != nil && (i == 0 || o.Material(i) != o.Material(i-1)) {
				b = append(b, "usemtl "+names[o.Material(i)]+"\n"...)
			}
			return append(model.AppendTriangle(b, "f ", o.Triangles[i], next), '\n')
		})
		next += len(o.Vertices)
		p.Each(len(o.Lines), func(b []byte, i int) []byte {
			b = model.AppendPoint(model.AppendPoint(b, "v ", o.Lines[i][0]), "v ", o.Lines[i][1])
			return append(model.AppendInt(model.AppendInt(b, "l ", next+2*i), " ", next+2*i+1), '\n')
		})
		next += 2 * len(o.Lines)
		p.Each(len(o.Points), func(b []byte, i int) []byte {
			return append(model.AppendInt(model.AppendPoint(b, "v ", o.Points[i]), "p ", next+i), '\n')
		})
		next += len(o.Points)
	}
	return p.Flush()
}
