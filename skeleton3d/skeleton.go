package skeleton3d

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/events"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d/internal/front"
	"github.com/miter/miter/skeleton3d/internal/input"
)

// A Skeleton is the history of a shrinking or growing solid. It does not change,
// and is safe to use from several goroutines.
type Skeleton struct {
	outward  bool
	limit    float64 // in the model's units; 0 for none
	vanished bool
	fixed    bool // some facet does not move

	frame      kinetic.Frame
	vertices   []r3.Vec // the input's, in the frame
	planes     *kinetic.Planes
	firstCap   int32 // later planes are caps
	planeFacet []int32
	facetOf    []int32
	speeds     []float64

	history front.History

	moved int
	tiers kinetic.Tiers
}

const none = front.None

func newSkeleton(in *input.Input, opts Options) *Skeleton {
	return &Skeleton{
		outward: opts.Outward, limit: opts.Limit, fixed: slices.Contains(in.Solid.Speeds, kinetic.FixedWeight),
		frame: in.Solid.Frame, vertices: in.Solid.Points, speeds: in.Solid.Speeds, facetOf: in.FacetOf,
		planes: in.Surface.Planes, firstCap: int32(in.Surface.Planes.Len()), moved: in.Moved, tiers: in.Tiers,
	}
}

// large reports whether a pass over the history is worth another core.
func (s *Skeleton) large() bool { return len(s.history.Arcs) > 1024 }

// each calls body on ranges that cover n items, on all cores.
func (s *Skeleton) each(n int, body func(k *kinetic.Kernel, lo, hi int)) {
	kernels := make([]*kinetic.Kernel, parallel.Workers())
	for i := range kernels {
		kernels[i] = kinetic.NewKernel(s.planes)
	}
	parallel.For(n, 256, func(worker, lo, hi int) { body(kernels[worker], lo, hi) })
}

// Facets returns the facet of each triangle of a valid solid, and the number of
// facets. A facet is a set of triangles that lie in exactly one plane, face the
// same way, and hang together by edges or vertices. Facets are numbered in the
// order of their first triangles, as they are in a Skeleton.
func Facets(solid *mesh.Mesh) (facetOf []int32, count int, err error) { return input.Facets(solid) }

// Facets returns the number of the solid's facets.
func (s *Skeleton) Facets() int { return len(s.speeds) }

// FacetOf returns the facet of one of the solid's triangles.
func (s *Skeleton) FacetOf(triangle int) int { return int(s.facetOf[triangle]) }

// Depth returns the distance of the last event, or 0 if there was none.
func (s *Skeleton) Depth() float64 {
	if len(s.history.Nodes) == 0 {
		return 0
	}
	_, time := kinetic.NewKernel(s.planes).Place(s.history.Nodes[len(s.history.Nodes)-1].Planes)
	return s.frame.Out(time)
}

// Stats describe the work that went into a Skeleton.
type Stats struct {
	// Events counts the events of the perturbed solid, and Kinds each kind of them.
	Events int
	Kinds  map[events.Kind]int
	// Moved counts the input vertices that had no valid split where they were, and
	// were moved by at most 2⁻³² of the largest coordinate along each axis.
	Moved int
	// Signs are counted by what decided them: floats, exact integers, or the
	// perturbation that breaks a tie.
	FloatSigns, ExactSigns, PerturbedSigns int64
}

// Stats returns the skeleton's statistics.
func (s *Skeleton) Stats() Stats {
	var counts [256]int
	for _, n := range s.history.Nodes {
		counts[n.Kind]++
	}
	kinds := map[events.Kind]int{}
	for kind, n := range counts {
		if n > 0 {
			kinds[events.Kind(kind)] = n
		}
	}
	return Stats{len(s.history.Nodes), kinds, s.moved, s.tiers.Float, s.tiers.Exact, s.tiers.Perturbed}
}
