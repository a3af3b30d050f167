package front

import "github.com/miter/miter/internal/moving/kinetic"

// A Candidate is four planes that may make an event.
type Candidate struct {
	Early  float64  // a lower bound on the time
	Planes [4]int32 // in rising order
	Cause  Cause
}

// Set fills in a candidate, and sorts its planes.
func (c *Candidate) Set(early float64, planes *[4]int32, why Cause) {
	c.Early, c.Cause = early, why
	c.Planes[0], c.Planes[1], c.Planes[2], c.Planes[3] = kinetic.Sort(planes[0], planes[1], planes[2], planes[3])
}

// A Cause is the vertex or edge that a candidate is about, and dies with.
type Cause struct {
	slot int32 // a vertex, or ^edge
	id   int32 // its arc or span
}

// NoCause is the cause of a candidate that stands whatever happens.
var NoCause = Cause{id: None}

// CauseOf returns the cause that is a vertex.
func (s *Surface) CauseOf(v VertexID) Cause { return Cause{int32(v), s.Vertices[v].Arc} }

func (c Cause) isCollapse() bool { return c.slot < 0 }

func (s *Surface) stands(c Cause) bool {
	if c.isCollapse() {
		return s.Edges[^c.slot].Span == c.id
	}
	return c.id == None || s.Vertices[c.slot].Arc == c.id
}

// A pending event is a candidate that has been worked out.
type pending struct {
	kinetic.Event
	cause Cause
}

// A queue orders candidates in two steps. The ladder compares floats. Only those
// that could be the next, and still stand, move on to the exact heap.
type queue struct {
	coarse ladder
	exact  tieHeap
	free   []*pending
	held   [2]*pending // the last two that came up, newest first

	sinceTie int    // counts candidates
	scout    *scout // nil until there are ties
}

func (q *queue) clear() {
	for _, p := range q.exact {
		q.free = append(q.free, p.pending)
	}
	q.exact = q.exact[:0]
	q.coarse.clear()
	if q.sinceTie = batch; q.scout != nil {
		q.scout.next = q.scout.last
	}
}

// hold keeps an event that has come up, and frees the one before the last.
func (q *queue) hold(p *pending) *pending {
	if q.held[1] != nil {
		q.free = append(q.free, q.held[1])
	}
	q.held = [2]*pending{p, q.held[0]}
	return p
}

// next returns the earliest candidate that stands, or nil. It is valid until
// the second call after this.
func (r *Run) next() *pending {
	q := &r.slab.queue
	for {
		for c := r.peek(); c != nil && (len(q.exact) == 0 || c.Early <= q.exact[0].Late); c = r.peek() {
			q.coarse.near = q.coarse.near[:len(q.coarse.near)-1]
			if len(q.free) == 0 {
				q.free = append(q.free, new(pending))
			}
			top := &q.free[len(q.free)-1]
			ready := q.scout != nil && q.scout.take(c, top, &r.neighbours.list)
			if r.lookAhead(); !r.surface.stands(c.Cause) {
				continue
			}
			p := *top
			if q.free, p.cause = q.free[:len(q.free)-1], c.Cause; !ready {
				r.kernel.Meet(&p.Event, c.Planes[0], c.Planes[1], c.Planes[2], c.Planes[3])
			}
			q.sinceTie++
			if len(q.exact) == 0 && r.isFirst(p) {
				return q.hold(p)
			}
			if q.exact.push(r.kernel, p); len(q.exact) > 1 && p.Planes != q.exact[0].Planes {
				q.sinceTie = 0
			}
		}
		if len(q.exact) == 0 {
			return nil
		}
		p := q.exact.pop(r.kernel)
		if r.surface.stands(p.cause) {
			return q.hold(p)
		}
		q.free = append(q.free, p)
	}
}

// peek returns the candidate with the least bound, or nil.
func (r *Run) peek() *Candidate {
	q, l, lead := &r.slab.queue, &r.slab.queue.coarse, 0
	if r.scouts && q.sinceTie < batch {
		lead = scoutsLead
	}
	for len(l.near) <= foresight+lead && len(l.rungs) > 0 {
		if next := l.descend(r.sift); lead > 0 {
			if q.scout == nil {
				q.scout = new(scout)
			}
			q.scout.post(r.surface.Planes, next)
		}
	}
	if len(l.near) == 0 {
		return nil
	}
	return &l.near[len(l.near)-1]
}

// isFirst reports whether floats show that nothing on the ladder comes before p.
// Several edges often announce the same event.
func (r *Run) isFirst(p *pending) bool {
	near := r.slab.queue.coarse.near
	for i := len(near) - 1; i >= max(0, len(near)-8); i-- {
		if near[i].Early > p.Late {
			return true
		}
		if near[i].Planes != p.Planes && r.surface.stands(near[i].Cause) {
			break
		}
	}
	return false
}
