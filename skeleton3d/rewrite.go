package skeleton3d

import "github.com/miter/miter/events"

// rewrite replaces what is at the event's point by the outcome.
func (w *wavefront) rewrite(kind events.Kind, dying events.Cell, outcome events.Outcome, search searcher) {
	c := &w.change
	at := push(&w.nodes, node{c.planes, kind})
	for _, v := range c.old {
		if v != none {
			search.dropVertex(v)
			w.removeVertex(v, at)
		}
	}
	for i := range c.born {
		c.born[i] = none
		if outcome.Vertices>>i&1 == 1 {
			var planes [3]int32
			copy(planes[:], c.planes[:i])
			copy(planes[i:], c.planes[i+1:])
			if c.orient[i] < 0 {
				planes[0], planes[1] = planes[1], planes[0]
			}
			c.born[i] = w.addVertex(planes, at)
		}
	}
	c.edges = c.edges[:0]
	touches := c.touches
	for n := range lines {
		count := 0
		for count < len(touches) && touches[count].line == n {
			count++
		}
		w.rewriteLine(lines[n], touches[:count], dying, outcome.Edges, search)
		touches = touches[count:]
	}
	for _, v := range c.born {
		if v != none {
			w.settle(v)
		}
	}
}

// A ray is an outer piece of a line at an event, which the event leaves as it is.
type ray struct {
	kind             events.Edge
	edge, far, sheet int32
}

// rewriteLine rebuilds one line from its two rays and its newborn middle piece.
func (w *wavefront) rewriteLine(l [4]int, touches []touch, dying events.Cell, after events.State, search searcher) {
	c := &w.change
	// Order the other two planes so that the ray beyond the first comes first
	// along the line. As l is even, Orient(l[0], l[1], l[2]) is ±orient[l[3]].
	if rises := (c.orient[l[3]] > 0) == (l[3]%2 == 1); rises != (dying>>l[2]&1 == 1) {
		l[2], l[3] = l[3], l[2]
	}
	middle := after.Piece(l[0], l[1], dying.Opposite())
	rays := [2]ray{{edge: none}, {edge: none}}
	for _, t := range touches {
		e, kept := &w.edges[t.edge], false
		for end := range rays {
			if cell := dying ^ 1<<l[2+end]; w.covers(t, cell) {
				rays[end], kept = ray{after.Piece(l[0], l[1], cell), t.edge, e.ends[end], e.sheet}, true
			}
		}
		if rays[0].edge == t.edge && rays[1].edge == t.edge && middle == rays[0].kind {
			return
		}
		if w.spans[e.span].died = int32(len(w.nodes)); !kept {
			search.dropEdge(t.edge)
			w.removeEdge(t.edge)
		}
	}
	a, b, near := c.planes[l[0]], c.planes[l[1]], [2]int32{c.born[l[2]], c.born[l[3]]}
	connect := func(e, from, to, sheet int32) {
		w.connect(e, [2]int32{from, to}, sheet)
		c.edges = append(c.edges, e)
	}
	switch {
	case middle == events.Absent:
	case middle == rays[0].kind && rays[0].kind == rays[1].kind:
		w.sheetSets.join(rays[0].sheet, rays[1].sheet)
		search.dropEdge(rays[1].edge)
		w.removeEdge(rays[1].edge)
		connect(rays[0].edge, rays[0].far, rays[1].far, rays[0].sheet)
		return
	case middle == rays[0].kind:
		near[0] = near[1]
	case middle == rays[1].kind:
		near[1] = near[0]
	default:
		connect(w.addEdge(a, b, middle == events.Convex), near[0], near[1], w.newSheet())
	}
	if whole := rays[0].edge; whole != none && whole == rays[1].edge {
		// The second half takes over what the search has covered for the whole.
		rays[1].edge = w.addEdge(a, b, w.edges[whole].convex)
		w.edges[rays[1].edge].box = w.edges[whole].box
	}
	if r := rays[0]; r.edge != none {
		connect(r.edge, r.far, near[0], r.sheet)
	}
	if r := rays[1]; r.edge != none {
		connect(r.edge, near[1], r.far, r.sheet)
	}
}
