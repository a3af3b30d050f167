package isocontour

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// The limits of values, levels and coordinates.
const (
	maxMagnitude = 1e100
	maxScattered = 1 << 25
	maxLevels    = 4096
)

// A Field is a scalar function that is known at samples and is linear on the
// triangles between them. It may be used from several goroutines at once.
type Field struct {
	// Warnings says what was left out when the field was read.
	Warnings []string

	h      hierarchy
	values values
}

// Sample is the type of a grid's values.
type Sample interface {
	uint8 | uint16 | int16 | int32 | float32 | float64
}

// NewGrid returns the field whose value at (column, row) is
// values[row*width+column]. NaN marks a cell without data. The field keeps the
// slice, which must not change afterwards.
func NewGrid[T Sample](width, height int, values []T) (*Field, error) {
	if err := checkSize(width, height); err != nil {
		return nil, err
	}
	if len(values) != width*height {
		return nil, fmt.Errorf("a grid of %d × %d needs %d values, not %d", width, height, width*height, len(values))
	}
	var gaps mask
	if !isInteger[T]() {
		if i := slices.IndexFunc(values, func(v T) bool { return math.Abs(float64(v)) > maxMagnitude }); i >= 0 {
			return nil, fmt.Errorf("column %d, row %d: the value %v is beyond ±%g", i%width, i/width, values[i], maxMagnitude)
		}
		gaps = maskOf(width, values)
	}
	g := newGrid(width, height, gaps)
	return &Field{h: g, values: &raster[T]{g, values}}, nil
}

// Georeference returns the same grid with its sample (column, row) at
// (origin.X + column·step.X, origin.Y + row·step.Y). Contours and tolerances
// are then in those coordinates. A map with north at the top has step.Y < 0.
func (f *Field) Georeference(origin, step r2.Vec) (*Field, error) {
	g, ok := f.h.(*grid)
	if !ok {
		return nil, errors.New("scattered samples have their coordinates already")
	}
	placed := *g
	if err := placed.place(origin, step); err != nil {
		return nil, err
	}
	return &Field{f.Warnings, &placed, f.values}, nil
}

func (g *grid) place(origin, step r2.Vec) error {
	if !inRange(origin.X, origin.Y, step.X, step.Y) || origin.X+step.X == origin.X || origin.Y+step.Y == origin.Y {
		return fmt.Errorf("cells of %g × %g at (%g, %g) have no size, or are beyond ±%g",
			step.X, step.Y, origin.X, origin.Y, maxMagnitude)
	}
	g.origin, g.step = origin, step
	return nil
}

func inRange(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return math.IsNaN(x) || math.Abs(x) > maxMagnitude })
}

// NewScattered returns the field of irregular samples, over their Delaunay
// triangulation. A point may be repeated if its value is the same.
func NewScattered(points []r2.Vec, values []float64) (*Field, error) {
	return newScattered(points, values, func(i int32) string { return fmt.Sprint("sample ", i) })
}

func newScattered(points []r2.Vec, values []float64, name func(i int32) string) (*Field, error) {
	if len(points) != len(values) {
		return nil, fmt.Errorf("%d points have %d values", len(points), len(values))
	}
	if len(points) == 0 || len(points) > maxScattered {
		return nil, fmt.Errorf("there are %d samples; there must be from 1 to %d", len(points), maxScattered)
	}
	for i, p := range points {
		if !inRange(p.X, p.Y, values[i]) {
			return nil, fmt.Errorf("%s: (%g, %g, %g) is not within ±%g", name(int32(i)), p.X, p.Y, values[i], maxMagnitude)
		}
	}
	var (
		distinct []r2.Vec
		kept     []float64
		j        int32 // the last sample kept
	)
	for _, i := range zOrder(points) {
		if p := points[i]; len(kept) == 0 || p != points[j] {
			p = r2.Vec{X: p.X + 0, Y: p.Y + 0} // −0 becomes 0
			distinct, kept, j = append(distinct, p), append(kept, values[i]), i
		} else if values[i] != values[j] {
			return nil, fmt.Errorf("%s and %s give the point (%g, %g) two values, %g and %g; keep one",
				name(j), name(i), p.X, p.Y, values[j], values[i])
		}
	}
	return distinctSamples(distinct, kept), nil
}

func distinctSamples(points []r2.Vec, values []float64) *Field {
	s := newScatter(points)
	list := &cloud{s, make([]float64, len(values))}
	for v, i := range s.source {
		list.data[v] = values[i]
	}
	return &Field{h: s, values: list}
}

// Range returns the least and the greatest value, or NaN if there is no data.
func (f *Field) Range() (least, greatest float64) { return f.values.span() }

// Depth returns the number of levels of the triangulation below its base. On a
// grid, two levels halve the size of the triangles.
func (f *Field) Depth() int { return f.h.depth() }
