package front

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/memory/prefetch"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
)

// A Searcher offers a candidate for every event of the slab in which no edge
// collapses. It reads the surface, and never changes it.
type Searcher interface {
	// Begin starts a slab, and may bring its end forward.
	Begin(slab *Slab)
	// DropVertex and DropEdge are called just before one is removed.
	DropVertex(v VertexID)
	DropEdge(e EdgeID)
	// Update is called after each event.
	Update(c *Change)
	// Bounds returns a box that holds an edge now, if it knows one.
	Bounds(e EdgeID) (box r3.Box, ok bool)
	// Prefetch lists what it keeps on a neighbourhood.
	Prefetch(l *prefetch.List, n *Neighbourhood)
}

// A Slab is the stretch of time in hand, with its queue: events after From, up to To.
type Slab struct {
	From, To float64
	Now      *kinetic.Event // the last candidate of the slab that came up, if any
	queue    queue
}

// Ahead reports whether an event is yet to come.
func (s *Slab) Ahead(k *kinetic.Kernel, e *kinetic.Event) bool {
	if s.Now == nil {
		return k.After(e, s.From)
	}
	return k.Compare(s.Now, e) < 0
}

// Offer queues a candidate that is ahead.
func (s *Slab) Offer(c *Candidate) { s.queue.coarse.push(c) }

// A Solid is what a run starts from. All but Frame is in the frame.
type Solid struct {
	Frame  kinetic.Frame
	Bounds r3.Box
	Points []r3.Vec  // the input's vertices
	Facets []int32   // by plane; a run adds those of its caps
	Speeds []float64 // by facet
}

// Options say how a run goes.
type Options struct {
	End        float64 // the time at which it stops, if the solid is still there
	Reflex     bool    // the choice at a saddle
	MiterLimit float64 // infinite for none
	Progress   func(done float64)
}

// A Run shrinks a surface.
type Run struct {
	Tiers kinetic.Tiers

	opts    Options
	solid   *Solid
	surface *Surface
	search  Searcher
	kernel  *kinetic.Kernel
	scouts  bool    // a second core works out ties
	caps    *capper // nil with no miter limit

	slab       Slab
	event      event
	plans      map[uint64]*plan // by the key of a situation
	meetings   meetings
	neighbours Neighbourhood
}

// ErrInvariant is wrapped by the errors that mean a fault in the engine.
var ErrInvariant = errors.New("internal error: an invariant of the shrinking solid is broken")

// Broken returns the error for a broken invariant at a point of the model.
func Broken(what string, at r3.Vec) error {
	return fmt.Errorf("%w: %s near %s", ErrInvariant, what, surface.Place(at))
}

// NewRun returns a run of a closed surface.
func NewRun(solid *Solid, s *Surface, search Searcher, opts Options) *Run {
	return &Run{opts: opts, solid: solid, surface: s, search: search, kernel: kinetic.NewKernel(s.Planes), plans: make(map[uint64]*plan, min(len(s.Edges)/8, 512))}
}

// firstSlab is the length of the first slab of time, in typical edge lengths.
// Each later one is twice as long as the one before.
const firstSlab = 8

// Shrink carries out the events up to the end.
func (r *Run) Shrink(ctx context.Context) error {
	defer func() { r.Tiers.Add(r.kernel.Tiers) }()
	r.scouts = parallel.Cores() > 1 && len(r.surface.Edges) >= cachedEdges
	r.predictAll()
	size, fastest := r3.Norm(r.solid.Bounds.Size()), 0.0
	for _, speed := range r.solid.Speeds {
		fastest = max(fastest, speed)
	}
	if !math.IsInf(r.opts.MiterLimit, 1) {
		r.caps = newCapper(r, size, fastest)
	}
	slab, end := &r.slab, r.opts.End
	slab.To = min(end, firstSlab*size/math.Sqrt(float64(len(r.surface.Facets)))/fastest)
	start, done := float64(r.surface.LiveEdges()), 0.0
	for steps := 0; ; slab.From, slab.To = slab.To, min(end, slab.To+2*(slab.To-slab.From)) {
		if err := r.beginSlab(); err != nil {
			return err
		}
		for p := r.next(); p != nil && !r.kernel.After(&p.Event, slab.To); p = r.next() {
			repeated := slab.Now != nil && slab.Now.Planes == p.Planes
			if slab.Now = &p.Event; repeated {
				continue
			}
			if err := r.handle(p); err != nil {
				return err
			}
			if steps++; steps%1024 == 0 && r.opts.Progress != nil {
				done = max(done, min(1, p.Early/end), 1-float64(r.surface.LiveEdges())/start)
				r.opts.Progress(done)
			}
			if steps%64 == 0 && ctx.Err() != nil {
				break
			}
		}
		if ctx.Err() != nil || r.surface.LiveEdges() == 0 || slab.To == end {
			return ctx.Err()
		}
	}
}

func (r *Run) beginSlab() error {
	r.slab.queue.clear()
	r.slab.Now = nil
	r.search.Begin(&r.slab)
	for i := range r.surface.Edges {
		if r.surface.Edges[i].Span != None {
			r.queueCollapse(EdgeID(i))
		}
	}
	if r.caps == nil {
		return nil
	}
	return r.caps.begin()
}
