package mend

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// A shape is the proportions of a triangle.
type shape struct {
	normal      r3.Vec
	short, long edgeKey
	height      float64 // over the longest edge, squared
}

// An edgeKey orders a triangle's edges. It is the bits of an edge's squared length,
// of which the lowest two give way to the corner at which the edge starts.
type edgeKey uint64

func keyOf(edge r3.Vec, corner edgeKey) edgeKey {
	return edgeKey(math.Float64bits(r3.Norm2(edge)))&^3 | corner
}

func (k edgeKey) corner() int            { return int(k & 3) }
func (k edgeKey) squaredLength() float64 { return math.Float64frombits(uint64(k)) }

func shapeOf(p, q, r r3.Vec) shape {
	u, v, w := r3.Sub(q, p), r3.Sub(r, q), r3.Sub(p, r)
	k0, k1, k2 := keyOf(u, 0), keyOf(v, 1), keyOf(w, 2)
	normal, long := r3.Cross(w, u), max(k0, k1, k2)
	return shape{normal, min(k0, k1, k2), long, r3.Norm2(normal) / long.squaredLength()}
}

func (s shape) tooShort(tolerance float64) bool {
	return s.short.squaredLength() <= tolerance*tolerance
}
func (s shape) needle(tolerance float64) bool { return s.height <= tolerance*tolerance/4 }

// sweepSlivers removes the short edges, needles and folds at the vertices in focus.
func (c *cleaner) sweepSlivers(focus []bool) {
	c.inspectAll(c.choose(func(_ slot, v *[3]int32) bool { return touches(focus, v) }))
}

// inspectAll inspects some triangles. Folds come last: most of those among slivers go
// with them, and cancelling one there makes more slivers than it removes.
func (c *cleaner) inspectAll(triangles []slot) {
	c.foldsWait = true
	c.each(triangles, (*cleaner).inspect)
	c.foldsWait = false
	c.eachInTurn(c.folds, (*cleaner).inspect)
	c.folds = nil
}

// suspects returns the triangles that are slivers or may be part of a fold, which
// spares the rest the search for their neighbours. At both ends of a fold, some
// triangle leans towards an axis and another away from it.
func suspects(m *surface.Mesh, tolerance float64) []slot {
	// A unit normal has a coordinate of at least 0.57, and its partner in a fold is
	// within 0.25 of its opposite.
	const lean, sliver = 0.32, 1 << 6
	leans := make([]uint8, len(m.Triangles)) // bits for +x, +y, +z, −x, −y, −z and sliver
	parallel.For(len(leans), grain, func(_, lo, hi int) {
		for t := lo; t < hi; t++ {
			s := shapeOf(m.Points(int32(t)))
			least := lean * lean * r3.Norm2(s.normal)
			bit := func(x float64) uint8 { // made of signs, with no branch
				return uint8(math.Float64bits(least-x*x) >> 63 << (math.Float64bits(x) >> 63 * 3 & 3))
			}
			if leans[t] = bit(s.normal.X) | bit(s.normal.Y)<<1 | bit(s.normal.Z)<<2; s.tooShort(tolerance) || s.needle(tolerance) {
				leans[t] = sliver
			}
		}
	})
	at := make([]uint8, len(m.Vertices))
	for t, l := range leans {
		v := &m.Triangles[t]
		at[v[0]] |= l
		at[v[1]] |= l
		at[v[2]] |= l
	}
	return parallel.Collect(len(leans), 2*grain, func(found []slot, lo, hi int) []slot {
		found, n := found[:hi-lo], 0
		for t := lo; t < hi; t++ {
			v := &m.Triangles[t]
			l, p, q, r := leans[t], at[v[0]], at[v[1]], at[v[2]]
			opposite := l>>3&7 | l&7<<3
			found[n] = slot(t)
			n += surface.Bit((p&q|q&r|r&p)&opposite|l&sliver != 0)
		}
		return found[:n]
	})
}

// inspect takes the first step that a triangle calls for: it collapses a short
// edge, removes a needle, or cancels a fold.
func (c *cleaner) inspect(t slot) {
	v := &c.entries[t].vertices
	s := shapeOf(c.at(v[0]), c.at(v[1]), c.at(v[2]))
	switch {
	case s.tooShort(c.tolerance):
		c.shorten(t.edge(s.short.corner()))
		return
	case s.needle(c.tolerance):
		c.dropNeedle(t.edge(s.long.corner()))
		return
	}
	for corner := range 3 {
		from, to := v[corner], v[after(corner)]
		c.across = c.halfEdges(c.across[:0], to, from)
		for _, other := range c.across {
			normal := normalOf(c.at(to), c.at(from), c.at(c.apex(other)))
			if r3.Dot(s.normal, normal) < 0 && c.unfold(t.edge(corner), other, s.normal, normal) {
				return
			}
		}
	}
}

// leave hands a half-edge's triangle to the cleaner of the whole.
func (c *cleaner) leave(h halfEdge) { c.leftSlots = append(c.leftSlots, h.slot()) }

// shorten collapses an edge. The older vertex stays.
func (c *cleaner) shorten(h halfEdge) {
	if c.block != whole {
		c.leave(h)
		return
	}
	c.removed++
	c.collapse(max(c.from(h), c.to(h)), min(c.from(h), c.to(h)))
}

// dropNeedle leads the long edge of a needle through its third vertex.
func (c *cleaner) dropNeedle(h halfEdge) {
	a, b, v := c.from(h), c.to(h), c.apex(h)
	if c.block != whole {
		if edges := c.around(a, b); len(edges) != 2 || !c.owns(c.apex(edges[0])) || !c.owns(c.apex(edges[1])) {
			c.leave(h)
			return
		}
	}
	if key := [3]int32{min(a, b), max(a, b), v}; !c.tried[key] {
		c.tried[key] = true
		c.split(a, b, v)
		c.removed++
	}
}
