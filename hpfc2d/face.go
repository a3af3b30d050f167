package hpfc2d

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/miter/miter/layer"
)

// A Face is a connected region between edges. Faces are numbered from 0.
type Face int32

// Exterior is the unbounded face.
const Exterior Face = 0

// Faces returns the number of faces, the exterior and gaps included.
func (c *Complex) Faces() int { return c.cycles.len() }

// Face returns the face on the left of a dart. Its first call, or that of a
// query by position, walks once around every face.
func (c *Complex) Face(d Dart) Face { return c.face(d) }

func (c *shape) face(d Dart) Face {
	c.facesOnce.Do(c.walkFaces)
	return c.faces[d]
}

// Check returns an error unless a walk around every face passes each dart once.
func (c *Complex) Check() error {
	c.facesOnce.Do(c.walkFaces)
	return c.facesErr
}

func (c *shape) walkFaces() {
	c.faces = make([]Face, c.total.darts)
	seen := make([]bool, c.total.darts)
	for f := range c.cycles.len() {
		for _, first := range c.cycles.at(f) {
			if seen[first] {
				c.facesErr = errors.New("a cycle of darts is listed twice")
				return
			}
			for d := range c.segments(Dart(first)) {
				c.faces[d], seen[d] = Face(f), true
			}
		}
	}
	if slices.Contains(seen, false) {
		c.facesErr = errors.New("a dart belongs to no face")
	}
}

// Boundary returns a dart of each cycle around a face. The first cycle of a
// bounded face is its outline, and the others go around its islands.
func (c *Complex) Boundary(f Face) []Dart {
	var darts []Dart
	for _, first := range c.cycles.at(int(f)) {
		for d := range c.Cycle(Dart(first)) {
			darts = append(darts, d)
			break
		}
	}
	return darts
}

// Neighbours returns, in order, the other faces that share an edge with f.
func (c *Complex) Neighbours(f Face) []Face {
	var faces []Face
	for _, first := range c.Boundary(f) {
		for d := range c.Cycle(first) {
			if other := c.Face(c.Opposite(d)); other != f {
				faces = append(faces, other)
			}
		}
	}
	slices.Sort(faces)
	return slices.Compact(faces)
}

// Area returns the area of a face. That of the exterior is the negative of all
// the others together.
func (c *Complex) Area(f Face) float64 {
	area := 0.0
	for _, first := range c.cycles.at(int(f)) {
		area += layer.RingArea(c.ring(Dart(first)))
	}
	return area
}

func (c *Complex) ring(first Dart) []r2.Vec {
	var ring []r2.Vec
	for _, v := range c.segments(first) {
		ring = append(ring, c.points[v])
	}
	return ring
}

// Features returns the features that cover a face, in the layer's order and
// without their geometry.
func (c *Complex) Features(f Face) []layer.Feature {
	var features []layer.Feature
	for _, i := range c.covers.at(int(f)) {
		features = append(features, c.header.Features[i])
	}
	return features
}

// Label returns the label of the first feature that covers a face, if any does.
func (c *Complex) Label(f Face) (label string, ok bool) {
	if features := c.covers.at(int(f)); len(features) > 0 {
		return c.header.Features[features[0]].Label, true
	}
	return "", false
}
