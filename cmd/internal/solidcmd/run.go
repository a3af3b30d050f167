package solidcmd

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh"
)

// A Summary is the measures of one result, over all objects, in the input's units.
type Summary struct {
	Distance   float64 `json:"distance"` // of an offset
	Volume     float64 `json:"volume"`
	Area       float64 `json:"area"`
	Triangles  int     `json:"triangles"`
	Components int     `json:"components"`
	File       string  `json:"file"`
	Reach
}

// An ObjectSummary is the result for one object, under --separate.
type ObjectSummary struct {
	Name   string  `json:"name"`
	Volume float64 `json:"volume"`
}

// Run does the work on each part in turn, and writes the results, of which there
// is one a part unless the job's Results says otherwise. It returns a summary for each.
func (f *File) Run(ctx context.Context, label string, work func(*Part) ([]mesh.Object, error)) (_ []Summary, err error) {
	results := max(f.job.Results, 1)
	summaries, scenes := make([]Summary, results), make([]mesh.Scene, len(f.Paths))
	if f.job.Separate {
		f.objects = make([]ObjectSummary, results*len(f.Items))
	}
	made := make([][]mesh.Object, len(f.Parts))
	progress := f.progress(label)
	for i, p := range f.Parts {
		p.Options.Progress = func(done float64) { progress((float64(i) + done) / float64(len(f.Parts))) }
		if made[i], err = work(p); err != nil {
			return nil, fmt.Errorf("%s: %w", p.Label, err)
		}
		for k, o := range made[i] {
			scene := &scenes[k%len(scenes)]
			scene.Objects = append(scene.Objects, p.named(o))
		}
	}
	// Writing mostly waits for the disk, so the measuring goes on meanwhile.
	parallel.For(2, 1, func(_, task, _ int) {
		if task == 0 {
			err = f.Write(ctx, scenes...)
			return
		}
		for i, objects := range made {
			for k, o := range objects {
				f.measure(&summaries[k], k, f.Parts[i], o.Mesh)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	f.warnOfLosses(scenes)
	return summaries, nil
}

// measure adds one of a part's results to its summary, and to the list of objects.
func (f *File) measure(s *Summary, result int, p *Part, m *mesh.Mesh) {
	volume, times := m.Volume(), len(p.Places)
	s.File = f.Paths[result%len(f.Paths)]
	s.Volume += float64(times) * volume
	s.Area += float64(times) * m.Area()
	s.Triangles += times * len(m.Triangles)
	s.Components += times * shells(m)
	for _, item := range p.items {
		f.objects[result*len(f.Items)+item] = ObjectSummary{f.itemName(item), volume}
	}
}

// shells is [mesh.Mesh.Components] for a valid solid, whose shells share no vertex.
// That needs no search for neighbours.
func shells(m *mesh.Mesh) (n int) {
	sets, used := group.NewSets(len(m.Vertices)), make([]bool, len(m.Vertices))
	for i := range m.Triangles {
		t := &m.Triangles[i]
		sets.Join(t[0], t[1])
		sets.Join(t[0], t[2])
		used[t[0]], used[t[1]], used[t[2]] = true, true, true
	}
	for v, parent := range sets {
		if used[v] && int(parent) == v {
			n++
		}
	}
	return n
}

// named gives a result the names and places of its part's objects.
func (p *Part) named(o mesh.Object) mesh.Object {
	f, kind := p.file, o.Name
	for place, item := range p.items {
		name := f.itemName(item)
		if f.job.Results > len(f.Paths) {
			name += ", " + kind
		}
		if place == 0 {
			o.Name = name
		} else {
			o.Copies = append(o.Copies, mesh.Copy{Name: name, Place: p.Places[place]})
		}
	}
	return o
}

// warnOfLosses says what the input had and the output could not hold.
func (f *File) warnOfLosses(scenes []mesh.Scene) {
	if f.Textured {
		f.Warnf("%s has textures, which are dropped", f.Name)
	}
	kept := holdsMaterials(f.format) && (f.format != mesh.OBJ || f.stdout == nil)
	if !kept && slices.ContainsFunc(f.Materials, func(m mesh.Material) bool { return m != f.Materials[0] }) {
		f.Warnf("the colours and materials of %s are dropped; a .3mf, .glb, .obj or .ply file keeps them", f.Name)
	}
	if len(f.Parts) < 2 || holdsObjects(f.format) {
		return
	}
	for i, scene := range scenes {
		var meshes []*mesh.Mesh
		for _, o := range scene.Objects {
			meshes = append(meshes, o.Mesh)
		}
		if all := joined(meshes).Weld(); len(all.Triangles) > 0 && all.Check() != nil {
			f.Warnf("%s holds the objects as one mesh, in which they touch or overlap; a .3mf or .obj file keeps them apart", f.Paths[i])
		}
	}
}

// Report is [cli.App.Report], with the objects, the worst reach and the file's unit added.
func (f *File) Report(fields map[string]any, format string, args ...any) error {
	text := strings.TrimRight(fmt.Sprintf(format, args...), "\n")
	if f.objects != nil {
		fields["objects"] = f.objects
		const most = 20
		for _, o := range f.objects[:min(len(f.objects), most)] {
			text += fmt.Sprintf("\n  %s: volume %.7g", o.Name, o.Volume)
		}
		if len(f.objects) > most {
			text += fmt.Sprintf("\n  and %d more, which --json lists", len(f.objects)-most)
		}
	}
	if r := f.reach; r.At != nil {
		fields["reach"], fields["reach_length"], fields["reach_at"] = r.Reach, r.Length, r.At
	}
	if unit := NamedUnit(f.Model); unit != "" {
		fields["unit"] = unit
		text += UnitLine(unit)
	}
	return f.app.Report(fields, "%s", text)
}

// UnitLine ends a summary whose figures are in a unit, if there is one.
func UnitLine(unit string) string {
	if unit == "" {
		return ""
	}
	return fmt.Sprintf("\nThese figures are in the input's unit, the %s.", unit)
}
