package isocontour

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// A Reduction says how to simplify contours. A vertex of the triangulation is
// removed only if every control that is set allows it. The zero value sets
// none, and keeps the full contours.
type Reduction struct {
	// Depth, unless nil, allows the removal of the vertices deeper than this
	// level, from 0 to [Field.Depth].
	Depth *int

	// Tolerance, if positive, is the greatest distance from any point of a
	// reduced curve to its full curve, and from any point of that to the reduced.
	// It keeps the topology too.
	Tolerance float64

	// Curvature, if positive, keeps the vertices round which the full curve's mean
	// curvature (one over its radius) is greater. It keeps the topology too.
	Curvature float64

	// KeepTopology keeps every curve, and how the curves nest.
	KeepTopology bool
}

func (r Reduction) check() error {
	if r.Depth != nil && *r.Depth < 0 {
		return fmt.Errorf("the depth is %d; it must be 0 or more", *r.Depth)
	}
	if !inRange(r.Tolerance, r.Curvature) || r.Tolerance < 0 || r.Curvature < 0 {
		return fmt.Errorf("the tolerance is %g and the curvature %g; both must be finite and not negative", r.Tolerance, r.Curvature)
	}
	return nil
}

func (r Reduction) geometric() bool { return r.Tolerance > 0 || r.Curvature > 0 }

func newLevels(values []float64) (levels, error) {
	l := slices.Compact(slices.Sorted(slices.Values(values)))
	if len(l) == 0 || len(l) > maxLevels {
		return nil, fmt.Errorf("there are %d levels; there must be from 1 to %d", len(l), maxLevels)
	}
	if !inRange(l...) {
		return nil, fmt.Errorf("levels must be numbers within ±%g", maxMagnitude)
	}
	return l, nil
}

// Extract returns the field's isocontours at the given levels. A sample equal
// to a level counts as below it. All levels share one triangulation, so their
// curves never cross, however they are reduced.
func Extract(ctx context.Context, f *Field, at []float64, r Reduction) (*Contours, error) {
	l, err := newLevels(at)
	if err != nil {
		return nil, err
	}
	if err := r.check(); err != nil {
		return nil, err
	}
	exact := f.relief(l)
	_, chains, err := f.reduce(ctx, f.fullChains(l), r, exact, exact)
	if err != nil {
		return nil, err
	}
	return exact.contours(l, chains, f.bands(l)), nil
}

func (f *Field) relief(l levels) relief { return relief{f.h, f.values.at, l} }

func (f *Field) bands(l levels) func(v vertex) int {
	return func(v vertex) int { return l.band(f.values.at(v)) }
}

// unlimited is a level below every vertex.
const unlimited = math.MaxInt32

func (f *Field) fullChains(l levels) [][]chain {
	found := newSeeds(l)
	f.values.scan(found)
	return f.chains(cut{floor: unlimited, limit: unlimited}, found)
}

// reduce returns the reduced mesh and its chains. The tolerance holds between
// the full chains' points on the exact relief and the reduced ones' on shown.
func (f *Field) reduce(ctx context.Context, full [][]chain, r Reduction, exact, shown relief) (cut, [][]chain, error) {
	mesh := cut{floor: f.h.depth(), limit: unlimited}
	if r.Depth != nil {
		mesh.floor = min(*r.Depth, mesh.floor)
	}
	switch {
	case r.geometric() || r.KeepTopology:
		if r.Depth == nil {
			mesh.floor = 0
		}
		d := newReducer(f.h, f.bands(exact.levels), full)
		if r.geometric() {
			d.fit = newFit(full, r, exact, shown)
		}
		err := d.run(ctx, mesh.floor)
		mesh.kept = d.kept
		return mesh, d.chains(), err
	case mesh.floor < f.h.depth():
		found := newSeeds(exact.levels)
		f.addSpokes(found, support(f.h, full).within(mesh))
		return mesh, f.chains(mesh, found), ctx.Err()
	}
	return mesh, full, ctx.Err()
}
