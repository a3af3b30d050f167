package layer

import (
	"encoding/json"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Layer is a list of features in one coordinate system.
type Layer struct {
	Name string

	// CRS is the declared coordinate system, such as "EPSG:2154", or empty.
	CRS string

	// Properties is nil or a JSON object that describes the whole layer, such as
	// the plane of a section.
	Properties json.RawMessage

	Features []Feature

	// Warnings says what was mended or left out when the layer was read.
	Warnings []string
}

// Feature is a labelled set of polygons and lines.
type Feature struct {
	// Label is the feature's id (member or property), else its name property,
	// else its position in the file, from 0.
	Label string

	// ID is the JSON text of GeoJSON's id member, and Properties that of an
	// object. Either may be nil.
	ID, Properties json.RawMessage

	Polygons []Polygon

	// Lines holds polylines. A closed one repeats its first point.
	Lines [][]r2.Vec
}

// Polygon is an outer ring followed by its holes. A ring runs either way and
// does not repeat its first point.
type Polygon = [][]r2.Vec

// RingArea returns the area inside a ring, negative if it runs clockwise.
func RingArea(ring []r2.Vec) float64 {
	sum := 0.0
	for i := 2; i < len(ring); i++ {
		a, b := r2.Sub(ring[i-1], ring[0]), r2.Sub(ring[i], ring[0])
		sum += float64(a.X*b.Y) - float64(a.Y*b.X)
	}
	return sum / 2
}

// Area returns the area of the feature's outer rings less that of their holes.
func (f *Feature) Area() float64 {
	sum := 0.0
	for _, polygon := range f.Polygons {
		for i, ring := range polygon {
			if a := math.Abs(RingArea(ring)); i == 0 {
				sum += a
			} else {
				sum -= a
			}
		}
	}
	return sum
}

// Area returns the sum of the features' areas.
func (l *Layer) Area() float64 {
	sum := 0.0
	for i := range l.Features {
		sum += l.Features[i].Area()
	}
	return sum
}

// Points returns the number of points in all rings and lines.
func (l *Layer) Points() int {
	n := 0
	for i := range l.Features {
		l.Features[i].paths(func(path []r2.Vec) { n += len(path) })
	}
	return n
}

// Bounds returns the smallest box that holds every point, or the zero box if
// there is none.
func (l *Layer) Bounds() r2.Box { return bounds(l) }

func bounds(layers ...*Layer) r2.Box {
	var box r2.Box
	empty := true
	add := func(path []r2.Vec) {
		for _, p := range path {
			if empty {
				box, empty = r2.Box{Min: p, Max: p}, false
			}
			box.Min = r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}
			box.Max = r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}
		}
	}
	for _, l := range layers {
		for i := range l.Features {
			l.Features[i].paths(add)
		}
	}
	return box
}

// paths visits each ring and line.
func (f *Feature) paths(visit func([]r2.Vec)) {
	for _, polygon := range f.Polygons {
		for _, ring := range polygon {
			visit(ring)
		}
	}
	for _, line := range f.Lines {
		visit(line)
	}
}
