package front

import (
	"github.com/miter/miter/events"
	"github.com/miter/miter/internal/moving/kinetic"
)

// handle looks at what is at a candidate's point, and carries out the event if
// there is one.
func (r *Run) handle(p *pending) error {
	// Planes that meet in space but not on the solid are no event, unless a tip
	// runs into the fourth, or a vertex reaches its cap, which is the newest plane.
	ev := &r.event
	lone := r.gather(p) != 15
	var at situation
	if lone {
		at.birth = r.caps != nil && ev.without == 1<<3 && r.caps.awaited(ev.vertices[0]) == ev.Planes[3]
		if !at.birth && (ev.vertexCount == 0 || r.surface.Vertices[ev.vertices[0]].Shape != Tip) {
			return nil
		}
	}
	at.dying, at.closing = tetrahedron(r.kernel, &p.Event), p.Closing
	at.before = ev.state(at.dying)
	plan, known := r.plans[at.key()]
	if !known {
		plan = newPlan(at, r.opts.Reflex)
		r.plans[at.key()] = plan
	}
	switch {
	case lone && !at.birth && (plan == nil || !r.pierces(&p.Event)):
		return nil
	case plan == nil:
		return Broken("the edges at an event fit no solid", r.solid.Frame.PointOut(p.Point.Centre))
	}
	r.rewrite(plan)
	r.predict(ev.Edges)
	r.search.Update(&ev.Change)
	if r.caps == nil {
		return nil
	}
	return r.caps.update(&ev.Change)
}

// tetrahedron returns the cell that dies at an event.
func tetrahedron(k *kinetic.Kernel, at *kinetic.Event) events.Cell {
	a, b, c, d, closing := at.Planes[0], at.Planes[1], at.Planes[2], at.Planes[3], int(at.Closing)
	return events.Cell(one(k.Orient(b, c, d) == closing) | one(k.Orient(a, c, d) != closing)<<1 |
		one(k.Orient(a, b, d) == closing)<<2 | one(k.Orient(a, b, c) != closing)<<3)
}
