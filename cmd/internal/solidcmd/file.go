package solidcmd

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter"
	"github.com/miter/miter/cmd/internal/cli"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/weights"
)

// A File is an input that has been read, and where its results go.
type File struct {
	*mesh.Model
	*Target
	Name string // for messages

	// Parts holds what is to be worked on: the whole file, or with --separate each object.
	Parts []*Part

	objects []ObjectSummary
	reach   Reach // the worst
}

// A Part is a valid solid, unless the job is Raw, and how its facets are to move.
type Part struct {
	*mesh.Mesh // its Tags number the file's faces

	// Options holds the flags' choices, the output's precision, and in Run the progress.
	Options miter.Options

	// Label names the part in messages: the file, and with --separate the object.
	Label string

	// Places holds a transform for each time that the file places the part. The
	// first moves nothing, and only a job with Instances gets more.
	Places []mesh.Transform

	// Repairs says what made it a solid.
	Repairs mesh.Repairs

	file  *File
	items []int // one for each place, or nil for the whole file

	facetMaterials []mesh.Material
}

// Open checks the output, and reads the input.
func (j *Job) Open(ctx context.Context, app *cli.App, input string) (*File, error) {
	target, err := j.Target(app, input)
	if err != nil {
		return nil, err
	}
	return target.open(ctx, input)
}

// Read reads the input of a command that writes no solid. The file has one part.
func (j *Job) Read(ctx context.Context, app *cli.App, input string) (*File, error) {
	return (&Target{console: &console{app: app}, job: j}).open(ctx, input)
}

func (t *Target) open(ctx context.Context, input string) (*File, error) {
	options, err := t.job.options()
	if err != nil {
		return nil, err
	}
	options.Precision = t.Precision()
	rules, err := t.job.rules()
	if err != nil {
		return nil, err
	}
	f := &File{Target: t, Name: Name(input)}
	cli.FavorSpeed(input)
	if f.Model, err = t.model(ctx, input); err != nil {
		return nil, err
	}
	if f.Vanished && !t.job.Vanished {
		return nil, fmt.Errorf("%s: %w", f.Name, errVanished)
	}
	t.from = conventionOf(f.Format, f.Unit)
	f.divide()
	// An instance moves as its original does, unless weights tell them apart.
	if rules == nil {
		f.share(func(_, _ *Part) bool { return true })
	}
	for _, p := range f.Parts {
		options.KeepFacets = f.Materials != nil
		if p.Options = options; !t.job.Raw && !f.Vanished {
			if err := p.mend(ctx); err != nil {
				return nil, err
			}
		}
	}
	if rules != nil && !f.Vanished {
		if err := f.weigh(rules); err != nil {
			return nil, fmt.Errorf("%s: %w", t.job.Weights, err)
		}
		f.share(func(a, b *Part) bool {
			return slices.Equal(a.Triangles, b.Triangles) && slices.Equal(a.Options.Weights, b.Options.Weights)
		})
	}
	return f, nil
}

func (j *Job) options() (o miter.Options, err error) {
	o.Checked = !j.Raw
	if o.MiterLimit, err = j.limit(); err != nil {
		return o, err
	}
	o.Prefer, err = preference(cmp.Or(j.Prefer, "convex"))
	return o, err
}

// divide makes the parts.
func (f *File) divide() {
	here := mesh.Transform{{X: 1}, {Y: 1}, {Z: 1}}
	if !f.job.Separate || len(f.Items) == 0 {
		if len(f.Items) > 1 && f.job.Separable {
			f.Warnf("%s holds %d objects, which become one, fused where they touch; --separate keeps them apart", f.Name, len(f.Items))
		}
		f.Parts = []*Part{{Mesh: f.Mesh, Label: f.Name, Places: []mesh.Transform{here}, file: f}}
		return
	}
	for i, item := range f.Items {
		label := fmt.Sprintf("%s (%s)", f.Name, f.itemName(i))
		f.Parts = append(f.Parts, &Part{Mesh: f.ItemMesh(item), Label: label, Places: []mesh.Transform{here}, file: f, items: []int{i}})
	}
}

func (f *File) itemName(i int) string {
	return cmp.Or(f.Items[i].Name, fmt.Sprint("object ", f.Items[i].Original+1))
}

// share replaces instances by further places of their originals, if the output
// can hold that.
func (f *File) share(alike func(a, b *Part) bool) {
	if !f.job.Instances || len(f.Parts) < 2 || !holdsInstances(f.format) {
		return
	}
	var kept []*Part
	for i, p := range f.Parts {
		item := f.Items[i]
		if original := f.Parts[item.Original]; original != p && alike(original, p) {
			original.Places, original.items = append(original.Places, item.Place), append(original.items, i)
		} else {
			kept = append(kept, p)
		}
	}
	f.Parts = kept
}

// mend repairs a damaged part with one warning, or refuses it under --strict.
func (p *Part) mend(ctx context.Context) (err error) {
	p.file.progress("checking")
	if p.file.job.Strict {
		if err := p.Check(); err != nil {
			return fmt.Errorf("%s: %w\nWithout --strict, what can be mended is repaired", p.Label, err)
		}
		return nil
	}
	given := p.Mesh
	if p.Mesh, p.Repairs, err = p.Repair(ctx, mesh.Float64); err != nil {
		return fmt.Errorf("%s: %w", p.Label, err)
	}
	if len(p.Repairs) > 0 {
		p.file.Warnf("%s was repaired: %v%s", p.Label, p.Repairs, SheetAdvice(given, p.Mesh, p.Repairs))
	}
	return nil
}

// weigh applies the rules to all parts at once, since a rule need only select
// something in one of them.
func (f *File) weigh(rules *weights.Rules) error {
	meshes := make([]*mesh.Mesh, len(f.Parts))
	for i, p := range f.Parts {
		meshes[i] = p.Mesh
	}
	whole := joined(meshes)
	all, err := rules.Apply(f.Model, whole)
	if err != nil {
		return err
	}
	for _, warning := range rules.Warnings(f.Model, whole) {
		f.Warnf("%s: %s", f.job.Weights, warning)
	}
	for _, p := range f.Parts {
		n := len(p.Triangles)
		p.Options.Weights, all = all[:n:n], all[n:]
	}
	return nil
}

// joined returns the meshes as one, with no vertex shared between them.
func joined(meshes []*mesh.Mesh) *mesh.Mesh {
	if len(meshes) == 1 {
		return meshes[0]
	}
	all := new(mesh.Mesh)
	for _, m := range meshes {
		base := int32(len(all.Vertices))
		for _, t := range m.Triangles {
			all.Triangles = append(all.Triangles, [3]int32{base + t[0], base + t[1], base + t[2]})
		}
		all.Vertices, all.Tags = append(all.Vertices, m.Vertices...), append(all.Tags, m.Tags...)
	}
	return all
}

// Other reads a second input as one part. With --convert it is brought to the
// unit and axes of this file.
func (f *File) Other(ctx context.Context, path string) (*Part, error) {
	job := *f.job
	job.Separate, job.Separable, job.Weights = false, false, ""
	other, err := (&Target{console: f.console, job: &job, format: f.format}).open(ctx, path)
	if err != nil {
		return nil, err
	}
	p := other.Parts[0]
	if other.from == f.from {
		return p, nil
	} else if !job.Convert {
		f.tell("note", fmt.Sprintf("%s is in %v and %s in %v; their numbers are taken as they are, and --convert brings them together", f.Name, f.from, other.Name, other.from))
		return p, nil
	}
	if p.Mesh, err = moved(ctx, p.Mesh, other.from.into(f.from), mesh.Float64); err != nil {
		return nil, fmt.Errorf("%s: %w", p.Label, err)
	}
	return p, nil
}

// Length returns l in the file's units. A share is of the whole file's diagonal.
func (f *File) Length(l Length) float64 {
	diagonal := 0.0
	if l.Unit == "%" {
		diagonal = r3.Norm(f.Mesh.Bounds().Size())
	}
	return l.In(f.from.unit, diagonal)
}

// Lengths returns the lengths in the file's units, and gives their hints.
func (f *File) Lengths(ls Lengths) []float64 {
	for _, hint := range ls.Hints {
		f.Warnf("%s", hint)
	}
	numbers := make([]float64, len(ls.List))
	for i, l := range ls.List {
		numbers[i] = f.Length(l)
	}
	return numbers
}

// Size tells users who expected other units how large the part is.
func (p *Part) Size() string {
	size := p.Bounds().Size()
	return fmt.Sprintf("the solid measures %.4g × %.4g × %.4g in the file's units", size.X, size.Y, size.Z)
}
