// Package input turns a valid solid into a wavefront at its first instant. It finds
// the facets, makes their planes, splits each vertex, and joins the splits.
package input

import (
	"context"

	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// Options are those of package skeleton3d that bear on the start.
type Options struct {
	Outward, Reflex, Flatten bool
	Whole                    bool // the run has no limit
	Weights                  []float64
}

// An Input is the start of a run.
type Input struct {
	Solid   front.Solid
	Surface *front.Surface
	FacetOf []int32 // by triangle
	Moved   int     // how many vertices had to move
	Tiers   kinetic.Tiers
}

// New returns the start of a valid solid.
func New(ctx context.Context, solid *mesh.Mesh, opts Options) (*Input, error) {
	b, err := prepare(ctx, solid, opts)
	if err != nil {
		return nil, err
	}
	if b.flat || len(b.moved) > 0 {
		b.bounds = (&mesh.Mesh{Vertices: b.Vertices}).Bounds()
	}
	in := &Input{
		Solid:   front.Solid{Frame: b.frame, Bounds: b.bounds, Points: b.Vertices, Facets: b.planeFacet, Speeds: b.speeds},
		FacetOf: b.facetOf, Moved: len(b.moved),
	}
	for _, w := range b.workers {
		in.Tiers.Add(w.kernel.Tiers)
	}
	in.Surface = b.wavefront(opts.Whole)
	return in, nil
}
