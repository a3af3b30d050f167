package isocontour

import (
	"context"
	"slices"
)

// A knot is a point of a curve that is being reduced. Knots are numbered from 1,
// and 0 means none.
type knot struct {
	gate
	prev, next int32
	sibling    int32 // the next knot on a spoke of the same vertex
	strand     int32
}

// A strand is a curve that is being reduced.
type strand struct {
	level int
	head  int32 // its first knot, or any if it is closed
}

// An arc is a part of a curve in the star of a vertex: the knots from first to
// last, on the spokes, and the gates that replace them if the vertex goes.
type arc struct {
	first, last int32
	from, to    int // in reducer.gates
}

// A reducer removes vertices from a mesh, the deepest first, where that keeps
// the topology and satisfies its fit. A vertex that stays keeps its ancestors,
// so every other has just its ring as neighbours when its turn comes.
type reducer struct {
	h      hierarchy
	band   func(v vertex) int
	levels int
	fit    *fit // or nil
	kept   *ancestry

	knots   []knot
	strands []strand
	spokes  table[int32] // of each vertex, its first knot
	owners  [][]vertex   // the vertices with knots, by level

	ring, apexes []vertex
	arcs         []arc
	gates        []gate
}

func newReducer(h hierarchy, band func(v vertex) int, chains [][]chain) *reducer {
	d := &reducer{
		h: h, band: band, levels: len(chains), kept: newAncestry(h),
		knots:  make([]knot, 1, 2*countGates(chains)+1),
		spokes: newTable[int32](h.extent()), owners: make([][]vertex, h.depth()+1),
	}
	for k, level := range chains {
		for _, c := range level {
			head, last := int32(len(d.knots)), int32(0)
			for _, g := range c.gates {
				last = d.addKnot(g, last, int32(len(d.strands)))
			}
			if c.closed {
				d.link(last, head)
			}
			d.strands = append(d.strands, strand{k, head})
		}
	}
	return d
}

func countGates(chains [][]chain) (count int) {
	for _, level := range chains {
		for _, c := range level {
			count += len(c.gates)
		}
	}
	return count
}

func (d *reducer) link(prev, next int32) {
	if prev != 0 {
		d.knots[prev].next = next
	}
	if next != 0 {
		d.knots[next].prev = prev
	}
}

// addKnot puts a knot after prev, and lists it with its gate's later end.
func (d *reducer) addKnot(g gate, prev, strand int32) int32 {
	owner, level := g.high, d.h.level(g.high)
	if other := d.h.level(g.low); other > level {
		owner, level = g.low, other
	}
	first, i := d.spokes.at(owner), int32(len(d.knots))
	if *first == 0 {
		d.owners[level] = append(d.owners[level], owner)
	}
	d.knots = append(d.knots, knot{gate: g, sibling: *first, strand: strand})
	*first = i
	d.link(prev, i)
	return i
}

// run reduces the levels deeper than floor.
func (d *reducer) run(ctx context.Context, floor int) error {
	for level := d.h.depth(); level > floor; level-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, w := range d.owners[level] {
			if d.kept.has(w) || d.h.forced(w) {
				continue
			}
			if d.findArcs(w) && (d.fit == nil || d.fit.accept(d)) {
				d.replaceArcs()
			} else {
				d.kept.insert(w)
			}
		}
	}
	return nil
}

// findArcs lists the arcs in the star of w. It reports whether, without w, each
// would still join the same two edges of the ring. If not, a curve would vanish
// or two would exchange their ends.
func (d *reducer) findArcs(w vertex) bool {
	var open bool
	d.ring, open = d.h.ring(d.ring[:0], w)
	d.arcs, d.gates = d.arcs[:0], d.gates[:0]
	inStar := func(i int32) bool { return i != 0 && (d.knots[i].high == w || d.knots[i].low == w) }
	unreached := 0
	for first := d.spokes.get(w); first != 0; first = d.knots[first].sibling {
		unreached++
		if inStar(d.knots[first].prev) {
			continue
		}
		a := arc{first: first, last: first, from: len(d.gates)}
		for unreached--; inStar(d.knots[a.last].next); unreached-- {
			a.last = d.knots[a.last].next
		}
		if !d.reroute(w, a, open) {
			return false
		}
		a.to = len(d.gates)
		d.arcs = append(d.arcs, a)
	}
	return unreached == 0 // else a curve closes round w
}

// reroute appends the gates that an arc has without w.
func (d *reducer) reroute(w vertex, a arc, open bool) bool {
	level := d.strands[d.knots[a.first].strand].level
	before, after := d.knots[a.first].prev, d.knots[a.last].next
	g, exit := d.knots[before].gate, d.knots[after].gate
	if before == 0 || after == 0 {
		// The curve ends on one of two spokes that merge into an edge of the outline.
		merged := gate{d.ring[0], d.ring[len(d.ring)-1]}
		if d.band(merged.high) <= level {
			merged = gate{merged.low, merged.high}
		}
		if !open || d.band(merged.high) <= level || d.band(merged.low) > level {
			return false
		}
		if before == 0 {
			g, d.gates = merged, append(d.gates, merged)
		} else {
			exit = merged
		}
	}
	for {
		// The apex is the one that w would replace, or else the last.
		d.apexes = d.h.apexes(d.apexes[:0], g.high, g.low)
		i := slices.Index(d.apexes, w)
		if i < 0 {
			i = len(d.apexes)
		}
		if apex := d.apexes[i-1]; d.band(apex) > level {
			g.high = apex
		} else {
			g.low = apex
		}
		if g != exit || after == 0 {
			d.gates = append(d.gates, g)
		}
		if i, n := slices.Index(d.ring, g.high), len(d.ring); d.ring[(i+1)%n] == g.low || d.ring[(i+n-1)%n] == g.low {
			return g == exit
		}
	}
}

func (d *reducer) replaceArcs() {
	for _, a := range d.arcs {
		first, after := d.knots[a.first], d.knots[a.last].next
		prev := first.prev
		if prev == 0 {
			d.strands[first.strand].head = int32(len(d.knots))
		} else if s := &d.strands[first.strand]; d.knots[s.head].prev != 0 {
			s.head = prev
		}
		for _, g := range d.gates[a.from:a.to] {
			prev = d.addKnot(g, prev, first.strand)
		}
		d.link(prev, after)
	}
}

func (d *reducer) chains() [][]chain {
	chains := make([][]chain, d.levels)
	for _, s := range d.strands {
		var c chain
		for i := s.head; i != 0 && !c.closed; c.closed = i == s.head {
			c.gates, i = append(c.gates, d.knots[i].gate), d.knots[i].next
		}
		chains[s.level] = append(chains[s.level], c)
	}
	return chains
}
