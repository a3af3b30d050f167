package isocontour

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A vertex names a sample of a field.
type vertex uint32

const noVertex = ^vertex(0)

// A hierarchy is a multi-triangulation: a base mesh, and an order in which the
// other vertices are inserted. Inserting w replaces the triangles inside its
// ring by its star (stellar subdivision), and removing it restores them
// (stellar simplification). Any set of vertices that holds the ring of each of
// its members is a conforming mesh, so a mesh is stored as that set alone.
//
// A hierarchy is never changed once built. Left and counter-clockwise are meant
// in the coordinates of lattice.
type hierarchy interface {
	// apexes appends the third vertices of the triangles to the left of the edge
	// a→b, from coarse to fine. Inserting each but the first replaces the
	// triangle before it. There is none beyond the outline.
	apexes(dst []vertex, a, b vertex) []vertex

	// splitter returns the vertex whose insertion removes the edge, or noVertex
	// if the edge belongs to the finest mesh.
	splitter(a, b vertex) vertex

	// ring appends the neighbours that w has when it is inserted, in order around
	// it. The ring is open if w lies on the outline, between its last and first.
	// Of a vertex at level 0 it gives the earlier neighbours, in any order.
	ring(dst []vertex, w vertex) (ring []vertex, open bool)

	// level is 0 in the base mesh, and elsewhere more than anywhere in v's ring.
	level(v vertex) int

	// depth returns the highest level.
	depth() int

	// forced reports whether every mesh holds v, though its level may be high.
	forced(v vertex) bool

	// sampled reports whether v has a value.
	sampled(v vertex) bool

	// slot returns a bit of a table that belongs to the edge alone, among the
	// edges of one mesh that leave a.
	slot(a, b vertex) (vertex, uint8)

	// extent returns the shape of a table that holds all vertices and slots.
	extent() extent

	position(v vertex) r2.Vec

	// lattice returns whole coordinates from 0 to maxSide, for prediction.
	lattice(v vertex) point

	// surround fills in the vertices near c, in the frame of the triangle
	// (a, b, c). Those that do not exist are noVertex.
	surround(near *[surrounding]vertex, a, b, c vertex)

	// address returns the place of a counter-clockwise triangle in the hierarchy.
	address(a, b, c vertex) address

	// triangle is the inverse of address.
	triangle(at address) (corners [3]vertex, ok bool)

	// outline returns the loops of the finest mesh's boundary, with the inside on
	// their left. Each starts at a vertex that every mesh holds.
	outline() [][]vertex
}

const surrounding = 16

type point struct{ x, y int64 }

func (p point) add(q point) point   { return point{p.x + q.x, p.y + q.y} }
func (p point) sub(q point) point   { return point{p.x - q.x, p.y - q.y} }
func (p point) times(k int64) point { return point{p.x * k, p.y * k} }
func (p point) cross(q point) int64 { return p.x*q.y - p.y*q.x }
func (p point) dot(q point) int64   { return p.x*q.x + p.y*q.y }
func (p point) mid(q point) point   { return point{(p.x + q.x) >> 1, (p.y + q.y) >> 1} }

// An address localizes a triangle: path is its root, followed by one bit for
// each of depth steps down the root's binary tree.
type address struct {
	depth int
	path  uint64
}

// An ancestry is a mesh under construction: a set of vertices that holds the
// ring of each.
type ancestry struct {
	h       hierarchy
	members table[bool]
	byLevel [][]vertex
	stack   []vertex
}

func newAncestry(h hierarchy) *ancestry {
	return &ancestry{h: h, members: newTable[bool](h.extent()), byLevel: make([][]vertex, h.depth()+1)}
}

// has reports whether v is a member. A nil ancestry is empty.
func (s *ancestry) has(v vertex) bool { return s != nil && s.members.get(v) }

// insert adds v and all that it depends on.
func (s *ancestry) insert(v vertex) {
	s.stack = append(s.stack, v)
	for len(s.stack) > 0 {
		v, s.stack = s.stack[len(s.stack)-1], s.stack[:len(s.stack)-1]
		if member := s.members.at(v); !*member {
			*member = true
			level := s.h.level(v)
			s.byLevel[level] = append(s.byLevel[level], v)
			s.stack, _ = s.h.ring(s.stack, v)
		}
	}
}

// A cut is one mesh of a hierarchy. Down to the level limit it holds the
// vertices that are at most at the level floor or are kept. Deeper, it holds
// only the pinned ones.
type cut struct {
	floor, limit int
	kept, pinned *ancestry
}

func (c *cut) holds(h hierarchy, w vertex) bool {
	level := h.level(w)
	if level > c.limit {
		return c.pinned.has(w) || h.forced(w)
	}
	return level <= c.floor || c.kept.has(w) || h.forced(w)
}

// within returns the members that a mesh holds.
func (s *ancestry) within(mesh cut) []vertex {
	return slices.DeleteFunc(slices.Concat(s.byLevel...), func(v vertex) bool { return !mesh.holds(s.h, v) })
}
