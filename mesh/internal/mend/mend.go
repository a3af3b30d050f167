// Package mend makes valid solids out of damaged meshes and raw offsets.
//
// It works in rounds. Steps that use a tolerance remove what is too small to
// keep, and rounding follows. Either can make the surface cross itself a little,
// so an exact search comes next, and what it finds is cut away exactly. That
// leaves new small features for the next round, in which the tolerance is wider
// at those places only. A mesh is done when the exact search finds nothing.
package mend

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh/internal/collide"
)

// Counts says what was done to a mesh.
type Counts struct {
	Welded, Duplicates, Junctions, Aligned, Slivers, Flipped, Reversed int
	Holes, OpenShells, Scraps, Crossings, Buried, Pinches              int
}

// A Failure is why and where a mesh could not be mended.
type Failure struct {
	Reason string
	At     r3.Vec
}

func (f *Failure) Error() string { return f.Reason }

// A job is the mending of one mesh.
type job struct {
	Counts
	mesh      *surface.Mesh
	single    bool              // the result is stored as float32
	size      float64           // the diagonal of the bounds
	tolerance float64           // features below this are noise
	hair      float64           // the half-width of a notch
	growth    float64           // the most by which trouble may multiply the tolerance
	widest    float64           // the largest tolerance that has been used anywhere
	deepest   float64           // unless 0, a crossing deeper than this is an error
	contents  []surface.Content // of the shells, once they are a solid
	rng       *rand.Rand

	// slits is nil unless solids were cut by each other, which can leave long, narrow
	// gaps. Cleaning those at the tolerance would join again what has just been
	// parted. So it gives the share of the tolerance at which a round cleans, and there
	// may be more rounds.
	slits func(round int) float64
}

// newJob works on a welded copy of m, which has Tags. Its tolerance is that of m's own scale.
func newJob(m *surface.Mesh, single bool) *job {
	return newJobAt(m, ScaleOf(m), single)
}

func newJobAt(m *surface.Mesh, s Scale, single bool) *job {
	j := &job{mesh: m.Weld(), rng: rand.New(rand.NewPCG(1, 1))}
	if len(m.Tags) != len(m.Triangles) {
		j.mesh.Tags = make([]int32, len(m.Triangles))
	}
	j.setScale(s, single)
	return j
}

func (j *job) setScale(s Scale, single bool) {
	j.single, j.size, j.tolerance, j.hair = single, s.size, s.tolerance(single), s.hair(single)
}

// clean removes small features and needless vertices in focus, or everywhere if
// that is nil.
func (j *job) clean(ctx context.Context, focus []bool, tolerance float64) error {
	chosen := j.mesh.Used()
	for v := range focus {
		chosen[v] = chosen[v] && focus[v]
	}
	j.mesh.Merge(chosen, tolerance)
	var c *cleaner
	if focus == nil {
		c = sweptCleaner(ctx, j.mesh, tolerance)
	} else {
		c = newCleaner(ctx, j.mesh, tolerance)
		c.sweepSlivers(focus)
	}
	c.dissolveFlats(focus)
	c.widenThin(focus)
	return c.finish()
}

// store rounds and welds the mesh, and removes the triangles that this leaves
// without area.
func (j *job) store(ctx context.Context) error {
	for attempt := 0; ; attempt++ {
		if vertices := j.mesh.Vertices; j.single {
			parallel.For(len(vertices), 4*grain, func(_, lo, hi int) {
				for v := lo; v < hi; v++ {
					vertices[v] = surface.Single(vertices[v])
				}
			})
		}
		j.mesh.WeldInPlace()
		flat := j.mesh.Degenerate()
		if len(flat) == 0 {
			return nil
		}
		if attempt == 12 {
			return &Failure{"a triangle of no area cannot be removed", j.mesh.Corners(flat[0])[0]}
		}
		focus := make([]bool, len(j.mesh.Vertices))
		for _, t := range flat {
			focus[j.mesh.Triangles[t][0]] = true
		}
		c := newCleaner(ctx, j.mesh, math.Ldexp(j.hair, 2*attempt-6))
		c.sweepSlivers(focus)
		if err := c.finish(); err != nil {
			return err
		}
		j.Slivers += c.removed
	}
}

// dropFilms removes the shells that are on average thinner than the tolerance.
func (j *job) dropFilms(tree *collide.Tree) bool {
	shells := tree.Shells
	thin := make([]bool, shells.Len())
	for s, c := range tree.Contents {
		if thin[s] = math.Abs(c.Volume) <= j.tolerance*c.Area/2; thin[s] {
			j.Scraps++
		}
	}
	return slices.Contains(thin, true) && keepTriangles(j.mesh, func(t int32) bool { return !thin[shells.Of[t]] }) > 0
}
