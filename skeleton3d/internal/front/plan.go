package front

import (
	"slices"

	"github.com/miter/miter/events"
)

// A situation is all that decides what an event does to the surface.
type situation struct {
	before  events.State
	dying   events.Cell
	closing int8
	birth   bool // of a cap
}

func (s situation) key() uint64 {
	key := uint64(s.before)<<8 | uint64(s.dying)<<2 | uint64(s.closing+1)
	if s.birth {
		key++
	}
	return key
}

// rises reports whether the Orient of the planes other than i is positive.
func (s situation) rises(i int) bool { return s.dying>>i&1 == 1 == (i%2 == 0) == (s.closing > 0) }

// A plan is the edits of a situation. Working them out takes many tests that a processor
// cannot foresee, so a run does that once for each.
//
// It numbers the edges: first the old, then the fresh. It also numbers the vertices: the
// newborn by the plane left out, and then the two ends of each old edge.
type plan struct {
	kind     events.Kind
	rejoined bool
	isFresh  uint32 // bit i is set if links[i] is of a fresh edge

	corners []corner
	old     []piece // one of each edge whose span ends
	dropped []uint8
	joined  [][2]uint8 // the edges whose sheets become one
	fresh   []freshEdge
	links   []link
}

// A piece is a third of a line: that beyond its third plane, the middle, or that beyond its fourth.
type piece uint8

const pieces = 3 * len(lines)

// cell returns a cell along a piece.
func (p piece) cell(dying events.Cell) events.Cell {
	l := &lines[p/3]
	return dying ^ [3]events.Cell{1 << l[2], 0, 1 << l[3]}[p%3]
}

// A corner is a new vertex. Its planes are in an order that makes Orient positive.
type corner struct{ without, a, b, c uint8 }

type freshEdge struct {
	a, b   uint8
	convex bool
	sheet  int8 // the old edge whose sheet it carries on, or None
}

type link struct{ edge, from, to uint8 }

// newPlan returns the plan of a situation, or nil if that fits no solid.
func newPlan(s situation, reflex bool) *plan {
	row, ok := events.Lookup(s.dying, s.before)
	outcome := row.Convex
	if s.birth {
		row.Kind = events.CapBirth
		outcome, ok = events.Birth(s.dying, s.before)
	} else if reflex {
		outcome = row.Reflex
	}
	if !ok {
		return nil
	}
	p := &plan{kind: row.Kind, corners: make([]corner, 0, 4), old: make([]piece, 0, 8), links: make([]link, 0, 8)}
	for i, c := range [4]corner{{0, 1, 2, 3}, {1, 0, 2, 3}, {2, 0, 1, 3}, {3, 0, 1, 2}} {
		if !s.rises(i) {
			c.a, c.b = c.b, c.a
		}
		if outcome.Vertices>>i&1 == 1 {
			p.corners = append(p.corners, c)
		}
	}
	var all [len(lines)]line
	for n := range all {
		p.takeApart(&all[n], n, s, outcome.Edges)
	}
	for n := range all {
		p.putTogether(&all[n])
	}
	return p
}

// A line of two of an event's planes is cut by the other two into three pieces:
//
//	far ─── rays[0] ─── near[0] ─── middle ─── near[1] ─── rays[1] ─── far
//
// The rays are edges after the event if and only if they were before. The middle
// shrinks to nothing and grows again with its ends exchanged, perhaps as another
// type of edge, or none. Where two pieces of one type meet, they are one edge.
type line struct {
	a, b   uint8
	rays   [2]ray
	middle events.Edge
	near   [2]uint8
}

type ray struct {
	kind      events.Edge
	edge, far uint8
}

// takeApart fills in line n, ends the spans of its edges, and drops one that was only a
// middle. It leaves the line empty if an edge runs through untouched.
func (p *plan) takeApart(l *line, n int, s situation, after events.State) {
	// Order the other two planes so that the ray beyond the first comes first along
	// the line. As a, b, c, d is an even permutation, Orient(a, b, c) is that without d, or its negative.
	a, b, c, d := lines[n][0], lines[n][1], lines[n][2], lines[n][3]
	parts := [3]piece{piece(3 * n), piece(3*n + 1), piece(3*n + 2)}
	if s.rises(d) == (d%2 == 1) != (s.dying>>c&1 == 1) {
		c, d = d, c
		slices.Reverse(parts[:])
	}
	var was [3]events.Edge
	for i, part := range parts {
		was[i] = s.before.Piece(a, b, part.cell(s.dying))
	}
	middle := after.Piece(a, b, s.dying.Opposite())
	if was == [3]events.Edge{middle, middle, middle} {
		return
	}
	*l = line{a: uint8(a), b: uint8(b), middle: middle, near: [2]uint8{uint8(c), uint8(d)}}
	for i, kind := range was {
		if kind == events.Absent {
			continue
		}
		if i == 0 || was[i-1] != kind {
			p.old = append(p.old, parts[i])
		}
		if edge := uint8(len(p.old) - 1); i != 1 {
			l.rays[i/2] = ray{kind, edge, 4 + 2*edge + uint8(i/2)}
		} else if was[0] != kind && was[2] != kind {
			p.dropped = append(p.dropped, edge)
		}
	}
}

// putTogether makes the edges of a line as they are after the event.
func (p *plan) putTogether(l *line) {
	first, second := l.rays[0], l.rays[1]
	switch {
	case l.middle == events.Absent:
	case l.middle == first.kind && first.kind == second.kind: // two edges become one
		p.joined, p.dropped, p.rejoined = append(p.joined, [2]uint8{first.edge, second.edge}), append(p.dropped, second.edge), true
		p.links = append(p.links, link{first.edge, first.far, second.far})
		return
	case l.middle == first.kind:
		l.near[0] = l.near[1]
	case l.middle == second.kind:
		l.near[1] = l.near[0]
	default:
		p.links = append(p.links, link{p.newEdge(l, l.middle, None), l.near[0], l.near[1]})
	}
	if first.kind != events.Absent {
		p.links = append(p.links, link{first.edge, first.far, l.near[0]})
	}
	if second.kind != events.Absent {
		if first.kind != events.Absent && second.edge == first.edge { // one edge becomes two
			second.edge, p.rejoined = p.newEdge(l, second.kind, int8(first.edge)), true
		}
		p.links = append(p.links, link{second.edge, l.near[1], second.far})
	}
}

// newEdge returns a fresh edge, which must be the next to be linked.
func (p *plan) newEdge(l *line, kind events.Edge, sheet int8) uint8 {
	p.isFresh |= 1 << len(p.links)
	p.fresh = append(p.fresh, freshEdge{l.a, l.b, kind == events.Convex, sheet})
	return uint8(len(p.old) + len(p.fresh) - 1)
}
