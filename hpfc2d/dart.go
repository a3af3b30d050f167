package hpfc2d

import (
	"iter"

	"gonum.org/v1/gonum/spatial/r2"
)

// A Dart is an edge taken in one direction. It has its face on its left.
type Dart int32

// A Vertex is a place where edges end. Vertices and darts are numbered from 0,
// without gaps unless the complex was built with Curves.
type Vertex int32

// In the tree a bend is a junction of two segments, and each segment has its
// own darts. Those that leave a bend are hidden from users.
func (c *shape) isBend(v Vertex) bool { return c.bends != nil && c.bends[v>>3]>>(v&7)&1 == 1 }

// Vertices yields every vertex.
func (c *Complex) Vertices() iter.Seq[Vertex] {
	return func(yield func(Vertex) bool) {
		for v := range Vertex(c.total.vertices) {
			if !c.isBend(v) && !yield(v) {
				return
			}
		}
	}
}

// Darts yields every dart.
func (c *Complex) Darts() iter.Seq[Dart] {
	return func(yield func(Dart) bool) {
		for d := range Dart(c.total.darts) {
			if (c.bends == nil || !c.isBend(c.Origin(d))) && !yield(d) {
				return
			}
		}
	}
}

// Point returns the position of a vertex.
func (c *Complex) Point(v Vertex) r2.Vec { return c.points[v] }

// Origin returns the vertex that a dart leaves.
func (c *Complex) Origin(d Dart) Vertex {
	p := c.newPixel()
	defer p.release()
	_, v := p.leaving(p.seekDart(d))
	return v
}

// Leaving returns the darts that leave a vertex, clockwise.
func (c *Complex) Leaving(v Vertex) []Dart {
	p := c.newPixel()
	defer p.release()
	first := p.seekVertex(v)
	before := p.before().darts
	var darts []Dart
	for k := first; darts == nil || k != first; k = p.word.crossings[k].next {
		darts = append(darts, Dart(before+p.word.crossings[k].dart))
	}
	return darts
}

// Opposite returns the dart that runs the other way along the same edge.
func (c *Complex) Opposite(d Dart) Dart {
	p := c.newPixel()
	defer p.release()
	d, _ = p.leaving(p.traceEdge(p.seekDart(d), nil))
	return d
}

// Next returns the dart that follows d around its face.
func (c *Complex) Next(d Dart) Dart {
	p := c.newPixel()
	defer p.release()
	k := p.traceEdge(p.seekDart(d), nil)
	d, _ = p.leaving(p.word.crossings[k].next)
	return d
}

// Previous returns the dart that d follows around its face.
func (c *Complex) Previous(d Dart) Dart {
	p := c.newPixel()
	defer p.release()
	k := p.seekDart(d)
	d, _ = p.leaving(p.traceEdge(p.word.crossings[k].previous, nil))
	return d
}

// Path returns the points of a dart: its origin, any bends, and its end.
func (c *Complex) Path(d Dart) []r2.Vec {
	p := c.newPixel()
	defer p.release()
	k := p.seekDart(d)
	_, v := p.leaving(k)
	path := []r2.Vec{c.points[v]}
	_, v = p.leaving(p.traceEdge(k, func(bend Vertex) { path = append(path, c.points[bend]) }))
	return append(path, c.points[v])
}

// traceEdge is trace from a junction, through any bends, which it reports.
func (p *pixel) traceEdge(k int32, bend func(Vertex)) int32 {
	for range p.c.total.darts {
		if k, _ = p.trace(k); p.c.bends == nil {
			break
		}
		_, v := p.leaving(k)
		if !p.c.isBend(v) {
			break
		}
		if bend != nil {
			bend(v)
		}
		k = p.word.crossings[k].next
	}
	return k
}

// Cycle yields d and the darts that follow it around its face.
func (c *Complex) Cycle(d Dart) iter.Seq[Dart] {
	return func(yield func(Dart) bool) {
		for d, v := range c.segments(d) {
			if !c.isBend(v) && !yield(d) {
				return
			}
		}
	}
}

// segments yields the darts of a cycle with their origins, bends included.
func (c *shape) segments(first Dart) iter.Seq2[Dart, Vertex] {
	return func(yield func(Dart, Vertex) bool) {
		p := c.newPixel()
		defer p.release()
		k := p.seekDart(first)
		for d, v := p.leaving(k); yield(d, v); {
			k, _ = p.trace(k)
			k = p.word.crossings[k].next
			if d, v = p.leaving(k); d == first {
				return
			}
		}
	}
}
