package skeleton3d

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/bisector"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d/internal/front"
	"github.com/miter/miter/skeleton3d/internal/input"
	"github.com/miter/miter/skeleton3d/internal/search"
)

// Options say how a solid is shrunk. The zero value shrinks it to nothing, every
// facet at speed 1.
type Options struct {
	// Outward grows the solid instead, and needs a Limit.
	Outward bool
	// Limit, unless zero, is the distance at which to stop.
	Limit float64
	// Prefer chooses among the valid offsets of a saddle.
	Prefer bisector.Preference
	// Weights, unless nil, has a speed for each triangle: from 1e-6 to 1e6, or 0
	// to keep it in its plane. A speed other than 1 applies to the whole facet that
	// the triangle is in.
	Weights []float64
	// MiterLimit, unless zero or infinite, cuts off the edges and corners that would
	// move faster than that many times their fastest facet. It is at least
	// MinMiterLimit. The cuts count as parts of the facets beside them.
	MiterLimit float64
	// Flatten lets the facets of a side that is flat to within 3e-7 of the largest
	// coordinate move as one plane, which counts as the first of them. That makes the
	// offsets of a part that was turned and rounded several times quicker.
	Flatten bool
	// Checked says that the solid has just passed Check, or come from Repair, so
	// that Compute need not check it again.
	Checked bool
	// Progress, unless nil, is called now and then with the share of work done.
	Progress func(done float64)
}

// MinMiterLimit is the tightest miter limit. It rounds an edge in steps of 5°.
const MinMiterLimit = 1.001

// ErrInvariant is wrapped by the errors that mean a fault in this package, not
// in the input.
var ErrInvariant = front.ErrInvariant

// farthest is the greatest outward limit, as a multiple of the largest coordinate.
const farthest = 1e9

// Compute shrinks a valid solid. It uses all the cores that GOMAXPROCS allows,
// and its result does not depend on their number.
func Compute(ctx context.Context, solid *mesh.Mesh, opts Options) (*Skeleton, error) {
	return compute(ctx, solid, opts, nil)
}

// compute takes a searcher from tests, or else uses the real one.
func compute(ctx context.Context, solid *mesh.Mesh, opts Options, instead func(*front.Surface) front.Searcher) (sk *Skeleton, err error) {
	if err := opts.check(solid); err != nil {
		return nil, err
	}
	defer catch(&err)
	in, err := input.New(ctx, solid, input.Options{
		Outward: opts.Outward, Reflex: opts.Prefer == bisector.Reflex, Flatten: opts.Flatten, Whole: opts.Limit == 0, Weights: opts.Weights,
	})
	if err != nil {
		return nil, err
	}
	sk = newSkeleton(in, opts)
	start, surface := &in.Solid, in.Surface
	spatial := search.New(start, surface, opts.Outward)
	var searcher front.Searcher = spatial
	if instead != nil {
		searcher = instead(surface)
	}
	end, atLimit := sk.end(r3.Norm(start.Bounds.Size()))
	run := front.NewRun(start, surface, searcher, front.Options{
		End: end, Reflex: opts.Prefer == bisector.Reflex, MiterLimit: cmp.Or(opts.MiterLimit, math.Inf(1)), Progress: opts.Progress,
	})
	if err := run.Shrink(ctx); err != nil {
		return nil, err
	}
	sk.history, sk.planeFacet, sk.vanished = surface.History, start.Facets, surface.LiveEdges() == 0
	sk.tiers.Add(run.Tiers)
	sk.tiers.Add(spatial.Tiers())
	switch {
	case sk.vanished || atLimit:
		return sk, nil
	case sk.fixed:
		return nil, errors.New("fixed facets hold a part of the solid for ever, so it has no whole skeleton: give a limit")
	}
	return nil, front.Broken("the solid outlasts its own size", sk.frame.PointOut(start.Bounds.Center()))
}

// end returns the time at which a run stops: the limit, or a time when the solid
// is gone. No point outlasts the slowest facet's way across the solid, unless
// fixed facets alone are left.
func (s *Skeleton) end(size float64) (time float64, atLimit bool) {
	slowest := kinetic.MaxWeight
	for _, speed := range s.speeds {
		if speed != kinetic.FixedWeight {
			slowest = min(slowest, speed)
		}
	}
	if limit := s.frame.In(s.limit); s.outward || limit > 0 && (limit <= 2*size/slowest || s.fixed) {
		return min(limit, farthest/kinetic.MinWeight), true
	}
	return 2 * size / slowest, false
}

func (o *Options) check(solid *mesh.Mesh) error {
	switch {
	case o.Limit < 0 || math.IsNaN(o.Limit) || math.IsInf(o.Limit, 0):
		return fmt.Errorf("the limit must be a finite distance of 0 or more, not %g", o.Limit)
	case o.Outward && o.Limit == 0:
		return errors.New("a solid grows for ever, so an outward skeleton needs a limit")
	case o.Prefer != bisector.Convex && o.Prefer != bisector.Reflex:
		return fmt.Errorf("the preference must be Convex or Reflex, not %d", o.Prefer)
	case o.MiterLimit != 0 && !(o.MiterLimit >= MinMiterLimit):
		return fmt.Errorf("the miter limit must be at least %g, not %g", MinMiterLimit, o.MiterLimit)
	case o.Weights != nil && len(o.Weights) != len(solid.Triangles):
		return fmt.Errorf("there are %d weights for %d triangles", len(o.Weights), len(solid.Triangles))
	case len(solid.Triangles) == 0:
		return errors.New("the solid has no triangles")
	case o.Outward && kinetic.NewFrame(solid.Bounds()).In(o.Limit) > farthest:
		return fmt.Errorf("the distance %g is over %g times the size of the solid", o.Limit, farthest)
	}
	for i, w := range o.Weights {
		if w != 0 && !(kinetic.MinWeight <= w && w <= kinetic.MaxWeight) {
			return fmt.Errorf("triangle %d has the weight %g: a facet moves at a speed from %g to %g, or is fixed by 0", i, w, kinetic.MinWeight, kinetic.MaxWeight)
		}
	}
	if o.Checked {
		return nil
	}
	return solid.Check()
}

// catch turns the panic of an unbroken tie into an error.
func catch(err *error) {
	if r := recover(); r != nil {
		if cause, ok := r.(error); !ok || !errors.Is(cause, kinetic.ErrTie) {
			panic(r)
		}
		*err = fmt.Errorf("%w: %w", ErrInvariant, kinetic.ErrTie)
	}
}
