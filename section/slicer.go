package section

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/hpfc2d"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/internal/planar"
	"github.com/miter/miter/layer"
	"github.com/miter/miter/mesh"
)

// MaxLayers is the most heights that [Slicer.Heights] gives.
const MaxLayers = 100_000

// Options says how to cut a solid.
type Options struct {
	// Normal is that of the planes, of any length. Zero means the z axis.
	Normal r3.Vec

	// Offsets part each section into the bands between them.
	Offsets []Offset

	// Cells parts each section into the skeleton's cells, one for each facet.
	Cells []*mesh.Mesh

	Output
}

// Output says how to store a result, and who hears of the work.
type Output struct {
	Store hpfc2d.Options

	// Unit, such as "mm", is the unit of length, for drawing to scale.
	Unit string

	// Progress, unless nil, is told the share of the work that is done, from any goroutine.
	Progress func(done float64)
}

// Offset is an offset of the solid, as a skeleton gives it: its tags name its facets.
type Offset struct {
	Distance float64 // negative inward
	Mesh     *mesh.Mesh
}

// Section is a face complex in a plane.
type Section struct {
	*hpfc2d.Complex
	Plane Plane

	// Area is that of the solid in the plane, whatever offsets lie around it.
	Area float64
}

// Slicer cuts a solid by parallel planes. The work for each is in proportion to
// the triangles that it cuts. Any number of goroutines may use one.
type Slicer struct {
	output Output

	// A band is what lies inside one surface and outside those that follow it.
	// Their labels in parts are their places in distances. Cells come after.
	distances []float64
	parts     *stack

	// solid is parts, unless cells stand in for the solid there.
	solid     *stack
	solidBand int
	bottom    float64 // of the solid
}

// NewSlicer prepares to cut a solid, which must be closed and face outwards.
func NewSlicer(solid *mesh.Mesh, opts Options) (*Slicer, error) {
	normal := cmp.Or(opts.Normal, r3.Vec{Z: 1})
	length := r3.Norm(normal)
	if !finite(length) {
		return nil, errors.New("the normal is not finite")
	}
	_, exponent := math.Frexp(length)
	if length == max(math.Abs(normal.X), math.Abs(normal.Y), math.Abs(normal.Z)) {
		normal = unit(normal)
	} else {
		normal = r3.Vec{X: math.Ldexp(normal.X, -exponent), Y: math.Ldexp(normal.Y, -exponent), Z: math.Ldexp(normal.Z, -exponent)}
	}

	offsets := append([]Offset{{}}, opts.Offsets...)
	slices.SortStableFunc(offsets, func(a, b Offset) int { return cmp.Compare(b.Distance, a.Distance) })
	offsets = slices.CompactFunc(offsets, func(a, b Offset) bool { return a.Distance == b.Distance })
	s := &Slicer{output: opts.Output, parts: newStack(normal), solidBand: slices.IndexFunc(offsets, func(o Offset) bool { return o.Distance == 0 })}
	if s.solid = s.parts; opts.Cells != nil {
		s.solid = newStack(normal)
	}
	if err := s.solid.add(solid, s.solidBand, false); err != nil {
		return nil, err
	}
	if solid.Volume() < 0 {
		return nil, errors.New("the solid is inside out; repair it first")
	}
	s.solid.index()
	s.bottom, _ = s.solid.extent()

	for band, o := range offsets {
		if s.distances = append(s.distances, o.Distance); band == s.solidBand {
			continue
		}
		if !finite(o.Distance) || o.Mesh == nil {
			return nil, errors.New("an offset needs a finite distance and a mesh")
		}
		if err := s.parts.add(o.Mesh, band, true); err != nil {
			return nil, fmt.Errorf("the offset at %g: %w", o.Distance, err)
		}
	}
	for facet, cell := range opts.Cells {
		if err := s.parts.add(cell, len(offsets)+facet, false); err != nil {
			return nil, fmt.Errorf("the cell of facet %d: %w", facet, err)
		}
	}
	s.parts.index()
	return s, nil
}

// Plane returns the plane at height z along the unit normal. For the z axis its
// coordinates are x and y. Otherwise V points as nearly along the z axis as it can.
func (s *Slicer) Plane(z float64) Plane {
	pl := s.parts.plane
	pl.Origin = r3.Scale(z, unit(s.parts.normal))
	return pl
}

// Extent returns the lowest and the highest height of the solid and its offsets.
func (s *Slicer) Extent() (low, high float64) { return s.parts.extent() }

// Heights returns the middle of each layer of the given thickness, with one
// layer starting at the bottom of the solid. If the first would pass over the
// top, it returns the height halfway up.
func (s *Slicer) Heights(thickness float64) ([]float64, error) {
	low, high := s.Extent()
	if !(thickness > 0) || !finite(thickness) {
		return nil, errors.New("the layer height must be above 0")
	}
	if n := (high - low) / thickness; n > MaxLayers {
		return nil, fmt.Errorf("a layer height of %g makes %.3g layers, above the limit of %d; check the file's units", thickness, n, MaxLayers)
	}
	var heights []float64
	first, end := math.Ceil((low-s.bottom)/thickness-0.5), math.Ceil((high-s.bottom)/thickness-0.5)
	for i := range int(end - first) {
		heights = append(heights, s.bottom+float64((first+float64(i)+0.5)*thickness))
	}
	if heights == nil {
		heights = []float64{(low + high) / 2}
	}
	return heights, nil
}

// CutAll returns the section at each height.
func (s *Slicer) CutAll(ctx context.Context, heights []float64) ([]*Section, error) {
	return s.output.all(ctx, len(heights), func(i int) (*Section, error) { return s.Cut(heights[i]) })
}

func (o *Output) all(ctx context.Context, n int, one func(int) (*Section, error)) ([]*Section, error) {
	var done atomic.Int64
	return parallel.Map(n, func(i int) (*Section, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if o.Progress != nil {
			o.Progress(float64(done.Add(1)) / float64(n))
		}
		return one(i)
	})
}

// part names a set of faces: a band, and the cell of a facet or noCell.
type part struct{ band, facet int }

const noCell = -1

// Cut returns the section at a height. A plane that holds a facet cuts just above it.
//
// A face's label is "solid", or "offset D" in the band inside the offset at
// distance D, or with cells the number of its facet. Its properties are "id"
// (the label), "z", "distance" and, in a cell, "facet".
func (s *Slicer) Cut(z float64) (*Section, error) {
	if !finite(z) {
		return nil, errors.New("the height is not finite")
	}
	parts, polygons, err := s.regions(s.parts, z)
	if err != nil {
		return nil, err
	}
	plane := s.Plane(z)
	l := &layer.Layer{Name: fmt.Sprintf("z = %.7g", z)}
	l.Properties, err = json.Marshal(struct {
		Z float64 `json:"z"`
		planeProperties
	}{z, plane.properties(s.output.Unit)})
	if err != nil {
		return nil, err
	}
	for i, p := range parts {
		l.Features = append(l.Features, s.feature(p, z, polygons[i]))
	}
	section := &Section{Plane: plane}
	if section.Complex, err = hpfc2d.Build(l, s.output.Store); err != nil {
		return nil, err
	}

	if s.solid != s.parts {
		if parts, polygons, err = s.regions(s.solid, z); err != nil {
			return nil, err
		}
	}
	for i, p := range parts {
		if p.band >= s.solidBand {
			section.Area += (&layer.Feature{Polygons: polygons[i]}).Area()
		}
	}
	return section, nil
}

// regions cuts a stack, and returns the parts that have area, with their polygons.
func (s *Slicer) regions(surfaces *stack, z float64) ([]part, [][]layer.Polygon, error) {
	a, err := planar.Build(surfaces.cut(z))
	if err != nil {
		return nil, nil, err
	}
	compare := func(p, q part) int { return cmp.Or(p.band-q.band, p.facet-q.facet) }
	byFace := make([]part, a.Faces())
	for f, windings := range a.Windings() {
		byFace[f] = s.classify(windings)
	}
	parts := slices.Compact(slices.SortedFunc(slices.Values(byFace), compare))[1:] // the first is the outside
	class := make([]int32, len(byFace))
	for f, p := range byFace {
		i, found := slices.BinarySearchFunc(parts, p, compare)
		if class[f] = int32(i); !found {
			class[f] = -1
		}
	}
	polygons := make([][]layer.Polygon, len(parts))
	for _, p := range a.Polygons(class) {
		polygons[p.Class] = append(polygons[p.Class], p.Rings)
	}
	return parts, polygons, nil
}

// classify finds the innermost band and the cell that wind round a face.
func (s *Slicer) classify(windings []planar.Winding) part {
	p := part{band: -1, facet: noCell}
	for _, w := range windings {
		switch label := int(w.Label); {
		case w.Count <= 0:
		case label < len(s.distances):
			p.band = label
		default:
			p = part{max(p.band, s.solidBand), label - len(s.distances)}
		}
	}
	return p
}

func (s *Slicer) feature(p part, z float64, polygons []layer.Polygon) layer.Feature {
	distance := s.distances[p.band]
	label, facet := "solid", ""
	switch {
	case p.facet != noCell:
		label = strconv.Itoa(p.facet)
		facet = `,"facet":` + label
	case distance != 0:
		label = fmt.Sprint("offset ", distance)
	}
	properties := fmt.Appendf(nil, `{"id":%q,"z":%v,"distance":%v%s}`, label, z, distance, facet)
	return layer.Feature{Label: label, Properties: properties, Polygons: polygons}
}
