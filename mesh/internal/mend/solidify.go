package mend

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/mesh/internal/collide"
	"github.com/miter/miter/mesh/internal/resolve"
)

const (
	maxRounds     = 24
	maxSlitRounds = 96
	maxContacts   = 2_000_000
)

// solidify turns the closed mesh into a valid solid, or into nothing. It leaves no
// vertex unused.
func (j *job) solidify(ctx context.Context) error {
	var earlier *surface.Mesh // the triangles that the last round found clear
	for round := 0; ; round++ {
		if err := cmp.Or(ctx.Err(), j.store(ctx)); err != nil {
			return err
		}
		m, top := j.mesh, j.mesh.Topology()
		tree := collide.NewTreeAfter(m, top, earlier)
		if j.dropFilms(tree) {
			m.WeldInPlace()
			top = m.Topology()
			tree = collide.NewTreeAfter(m, top, earlier)
		}
		contacts := tree.Contacts(maxContacts)
		pinches := findPinches(m, top, tree.Simple)
		switch {
		case len(contacts) == 0 && len(pinches.order) == 0 && len(tree.Misplaced()) == 0:
			j.contents = tree.Contents
			return nil
		case len(contacts) > maxContacts:
			return &Failure{"it crosses itself more than two million times", m.Corners(contacts[0][0])[0]}
		case !pinches.closed():
			return &Failure{"it is not closed", m.Vertices[pinches.order[0]]}
		}
		if err := j.refuseDeep(contacts); err != nil {
			return err
		}
		if round >= maxRounds && j.slits == nil || round == maxSlitRounds {
			return &Failure{"it keeps crossing itself when rounded", troubleSpot(m, contacts, pinches)}
		}
		earlier = tree.Clear(contacts)
		outer, err := resolve.Boundary(ctx, m, tree, contacts)
		if err != nil {
			return err
		}
		tolerance := j.tolerance * min(j.growth, math.Pow(1.5, float64(max(0, round-2))))
		j.widest = max(j.widest, tolerance)
		switch {
		case len(contacts) > 0:
			j.Crossings = max(j.Crossings, len(contacts))
			if j.slits != nil {
				tolerance *= j.slits(round)
			}
			err = j.adopt(ctx, outer, contacts, tolerance)
		case len(outer.Triangles) < len(m.Triangles):
			j.Buried += len(m.Triangles) - len(outer.Triangles)
			j.mesh = outer
		default:
			j.Pinches = max(j.Pinches, len(pinches.order))
			if slanted := pinches.slanted(); len(slanted) > 0 {
				pinches.pullApart(slanted, j.stepper(tolerance))
			} else {
				j.mesh, err = pinches.notch(ctx, tree, j.hair)
			}
		}
		if err != nil {
			return err
		}
	}
}

// troubleSpot returns a place at which a mesh that is not valid may be at fault.
func troubleSpot(m *surface.Mesh, contacts [][2]int32, p *pinches) r3.Vec {
	switch {
	case len(contacts) > 0:
		return m.Corners(contacts[0][0])[0]
	case len(p.order) > 0:
		return m.Vertices[p.order[0]]
	}
	return m.Vertices[0]
}

// adopt replaces the mesh by its outer boundary, and cleans that where it was cut.
func (j *job) adopt(ctx context.Context, outer *surface.Mesh, contacts [][2]int32, tolerance float64) error {
	focus := make([]bool, len(j.mesh.Vertices))
	for _, pair := range contacts {
		for i := range 3 {
			focus[j.mesh.Triangles[pair[0]][i]], focus[j.mesh.Triangles[pair[1]][i]] = true, true
		}
	}
	j.mesh = outer
	return j.clean(ctx, focus, tolerance)
}

// stepper returns how a vertex moves when pulled in a direction. Once the
// tolerance has had to grow, the direction has failed, and the step strays from it.
func (j *job) stepper(tolerance float64) func(direction r3.Vec) r3.Vec {
	stray := min(1, (tolerance/j.tolerance-1)/8)
	return func(direction r3.Vec) r3.Vec {
		noise := r3.Vec{X: j.rng.NormFloat64(), Y: j.rng.NormFloat64(), Z: j.rng.NormFloat64()}
		return r3.Scale(1.5*tolerance, surface.Unit(r3.Add(direction, r3.Scale(stray, noise))))
	}
}
