package front

import (
	"math"

	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
)

// meetings holds the events of a few edges. All are worked out before any is looked at,
// which lets the processor overlap them.
type meetings [pieces]kinetic.Event

// predict works out when and where some edges collapse, if that is before the end.
func (m *meetings) predict(k *kinetic.Kernel, edges []Edge, some []EdgeID, end float64) {
	for n, i := range some {
		if e := &edges[i]; !k.Meet(&m[n], e.Planes[0], e.Planes[1], e.Third[0], e.Third[1]) {
			m[n].Closing = 0
		}
	}
	for n, i := range some {
		e, at := &edges[i], &m[n]
		// The room to spare covers each rounding to float32, and that of Min + Size.
		c := at.Point.Centre
		reach := at.Point.Radius + 0x1p-22*(math.Abs(c.X)+math.Abs(c.Y)+math.Abs(c.Z)+at.Point.Radius) + 0x1p-100
		e.Stop.Min[0], e.Stop.Min[1], e.Stop.Min[2], e.Stop.Size = float32(c.X-reach), float32(c.Y-reach), float32(c.Z-reach), float32(2*reach)
		var times [2]float64
		times[0], times[1] = math.Inf(1), at.Early
		e.Collapse = times[one(at.Early <= end)&one(at.Closing == -e.inside[0]*e.inside[1])]
	}
}

// predict queues the collapses of the edges that an event has changed.
func (r *Run) predict(changed []EdgeID) {
	r.meetings.predict(r.kernel, r.surface.Edges, changed, r.opts.End)
	for _, e := range changed {
		r.queueCollapse(e)
	}
}

func (r *Run) predictAll() {
	kernels := make([]*kinetic.Kernel, parallel.Workers())
	for i := range kernels {
		kernels[i] = kinetic.NewKernel(r.surface.Planes)
	}
	parallel.For(len(r.surface.Edges), 512, func(worker, lo, hi int) {
		var m meetings
		some := make([]EdgeID, 0, len(m))
		for i := lo; i < hi; i++ {
			if some = append(some, EdgeID(i)); len(some) == len(m) || i == hi-1 {
				m.predict(kernels[worker], r.surface.Edges, some, r.opts.End)
				some = some[:0]
			}
		}
	})
	for _, k := range kernels {
		r.Tiers.Add(k.Tiers)
	}
}

func (r *Run) queueCollapse(i EdgeID) {
	if e := &r.surface.Edges[i]; e.Collapse <= r.slab.To {
		var c Candidate
		c.Set(e.Collapse, &[4]int32{e.Planes[0], e.Planes[1], e.Third[0], e.Third[1]}, Cause{^int32(i), e.Span})
		r.slab.Offer(&c)
	}
}
