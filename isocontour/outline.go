package isocontour

// Every loop has a corner, and all corners but the origin are forced.
func (g *grid) outline() [][]vertex {
	var loops [][]vertex
	t := newTracer(g)
	t.finest = true
	startAt := func(v vertex) {
		p := g.lattice(v)
		for i, d := range [8]point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}} {
			noDiagonal := i >= 4 && (p.x^p.y)&1 != 0
			if noDiagonal || !g.has(p) || !g.has(p.add(d)) {
				continue
			}
			from, to := v, g.vertex(p.add(d))
			if t.seen(gate{from, to}) || t.apex(nil, to, from) != noVertex || t.apex(nil, from, to) == noVertex {
				continue
			}
			var loop []vertex
			for t.visit(gate{from, to}) {
				loop = append(loop, from)
				// Turn about the end, through the inside, to the next side.
				for apex := t.apex(nil, from, to); apex != noVertex; apex = t.apex(nil, from, to) {
					from = apex
				}
				from, to = to, from
			}
			loops = append(loops, loop)
		}
	}
	startAt(0)
	if g.gaps != nil {
		for _, level := range g.base.byLevel {
			for _, v := range level {
				startAt(v)
			}
		}
	}
	return loops
}
