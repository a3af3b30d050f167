package front

import "github.com/miter/miter/internal/memory/prefetch"

// A Neighbourhood is what some coming events will touch.
//
// Events follow one another all over the solid, so each would wait for some fifty
// cache lines, one after the other. So as a candidate nears the head of the queue, its
// neighbours are asked for, a ring at a time. That changes no result.
type Neighbourhood struct {
	Planes   []int32
	Vertices []VertexID
	Edges    []EdgeID
	Reflex   []EdgeID // of the Edges of an earlier step, which have arrived by now

	outer []int32 // planes that are one edge away
	list  prefetch.List
}

const (
	// ringGap is the number of candidates that come up while a ring arrives: at least 2.
	ringGap = 2
	// foresight is how far from the head of the queue the first ring is asked for.
	foresight = 3 * ringGap
	// cachedEdges is the size of a surface that stays in the cache by itself.
	cachedEdges = 3000
)

// sift returns the candidates that still stand.
func (r *Run) sift(candidates []Candidate) []Candidate {
	s, l, kept := r.surface, &r.neighbours.list, 0
	for i := range candidates[:min(batch, len(candidates))] {
		slot := candidates[i].Cause.slot
		prefetch.Add(l, s.Edges, ^slot&(slot>>31))
		prefetch.Add(l, s.Vertices, slot&^(slot>>31))
	}
	l.Send()
	for _, c := range candidates {
		candidates[kept] = c
		kept += int(one(s.stands(c.Cause)))
	}
	return candidates[:kept]
}

// coming returns the candidate that is so many from the head of the queue, with the
// vertices of its cause. It is nil if there is nothing to ask for.
func (r *Run) coming(distance int, room *[2]VertexID) (*Candidate, []VertexID) {
	near := r.slab.queue.coarse.near
	i := len(near) - distance
	if i < 0 {
		return nil, nil
	}
	switch c := &near[i]; {
	case c.Planes == near[i+1].Planes || !r.surface.stands(c.Cause):
		return nil, nil
	case c.Cause.isCollapse():
		return c, r.surface.Edges[^c.Cause.slot].Ends[:]
	case c.Cause.id == None:
		return c, nil
	default:
		room[0] = VertexID(c.Cause.slot)
		return c, room[:1]
	}
}

// lookAhead asks for the next ring around each of three coming candidates.
func (r *Run) lookAhead() {
	s, n := r.surface, &r.neighbours
	if len(s.Edges) < cachedEdges {
		return
	}
	l, planes, vertices, edges, reflex, outer := &n.list, n.Planes[:0], n.Vertices[:0], n.Edges[:0], n.Reflex[:0], n.outer[:0]
	tied := r.slab.queue.sinceTie < 2*foresight && !r.scouts
	var room [2]VertexID
	if c, ends := r.coming(3*ringGap, &room); c != nil {
		for _, f := range &c.Planes {
			planes, outer = append(planes, f), append(outer, f)
			prefetch.Add(l, s.Facets, f)
		}
		if vertices = append(vertices, ends...); tied {
			s.Planes.PrefetchExact(l, &c.Planes, false)
		}
	}
	if c, ends := r.coming(2*ringGap, &room); c != nil {
		for _, f := range &c.Planes {
			prefetch.Add(l, s.Facets[f].Borders, 0)
		}
		if tied {
			s.Planes.PrefetchExact(l, &c.Planes, true)
		}
		for _, i := range ends {
			v := &s.Vertices[i]
			prefetch.Add(l, s.History.Arcs, v.Arc)
			for _, e := range &v.Edges {
				prefetch.Add(l, s.Edges, e)
				edges = append(edges, e)
			}
		}
	}
	_, ends := r.coming(ringGap, &room)
	for _, v := range ends {
		for _, i := range &s.Vertices[v].Edges {
			e := &s.Edges[i]
			far := one(e.Ends[0] == v) % 2
			prefetch.Add(l, s.History.Spans, e.Span)
			vertices, outer = append(vertices, e.Ends[far]), append(outer, e.Third[far])
			reflex = append(reflex, i)[:len(reflex)+int(one(!e.Convex))]
		}
	}
	for _, v := range vertices {
		prefetch.Add(l, s.Vertices, v)
	}
	s.Planes.Prefetch(l, outer)
	n.Planes, n.Vertices, n.Edges, n.Reflex, n.outer = planes, vertices, edges, reflex, outer
	r.search.Prefetch(l, n)
	l.Send()
}
