package hpfc2d

import "sort"

// Vertices and darts are numbered in the order of the root's pixels. Within an
// image, those of its word pixels come first and those of its refined pixels
// after; within a word they go by first crossing.

// before counts the vertices and darts that are numbered before the pixel's own.
func (p *pixel) before() tally {
	pool, t := &p.c.pools[p.depth], p.stack[p.depth]
	own := t.j*pool.size.Columns + t.i
	if pool.root {
		return pool.before[own]
	}
	n := *pool.slot(t.image)
	for k := range own {
		if r := pool.record(t.image, k); !r.refined {
			n = n.plus(p.c.word(p.depth, r).tally)
		}
	}
	return n
}

// seek goes to the last pixel of the numbering whose count before it has not
// gone past some number, and returns that count.
func (p *pixel) seek(past func(tally) bool) tally {
	root := &p.c.pools[0]
	k := sort.Search(len(root.before), func(k int) bool { return past(root.before[k]) }) - 1
	n := root.before[k]
	p.depth = 0
	for image, refined := uint64(0), true; refined; image, refined = p.refine() {
		if p.depth > 0 {
			k, n = p.c.choose(p.depth, image, past)
		}
		columns := p.c.pools[p.depth].size.Columns
		p.stack[p.depth] = triplet{image, k % columns, k / columns}
	}
	return n
}

// choose is the step of seek within one image.
func (c *shape) choose(depth int, image uint64, past func(tally) bool) (chosen int, before tally) {
	pool := &c.pools[depth]
	n := *pool.slot(image)
	for k := range pool.size.pixels() {
		if r := pool.record(image, k); r.refined {
			if !past(*c.pools[depth+1].slot(pool.address(r))) {
				chosen = k
			}
		} else if next := n.plus(c.word(depth, r).tally); past(next) {
			return k, n
		} else {
			n = next
		}
	}
	return chosen, n
}

// seekDart goes to the origin of a dart, and returns the crossing that it leaves by.
func (p *pixel) seekDart(d Dart) int32 {
	if d < 0 || int32(d) >= p.c.total.darts {
		panic("hpfc2d: no such dart")
	}
	own := int32(d) - p.seek(func(n tally) bool { return n.darts > int32(d) }).darts
	k := own
	for x := p.word.crossings; x[k].vertex == stabbing || x[k].dart != own; {
		k++
	}
	return k
}

// seekVertex goes to a vertex, and returns its first crossing.
func (p *pixel) seekVertex(v Vertex) int32 {
	if v < 0 || int32(v) >= p.c.total.vertices {
		panic("hpfc2d: no such vertex")
	}
	own := int32(v) - p.seek(func(n tally) bool { return n.vertices > int32(v) }).vertices
	k := own
	for p.word.crossings[k].vertex != own {
		k++
	}
	return k
}

// leaving returns the dart that leaves a junction by crossing k, and the junction.
func (p *pixel) leaving(k int32) (Dart, Vertex) {
	n, x := p.before(), &p.word.crossings[k]
	return Dart(n.darts + x.dart), Vertex(n.vertices + x.vertex)
}
