package front

import (
	"slices"

	"github.com/miter/miter/internal/moving/kinetic"
)

// A VertexID is a vertex's slot, which is used again once the vertex is gone.
type VertexID int32

// An EdgeID is an edge's slot.
type EdgeID int32

// None stands for no vertex, edge, plane, arc or span.
const None = -1

// A Side is an edge as a part of one of its two facets.
type Side int32

// Side returns the edge's side on its plane i.
func (e EdgeID) Side(i int) Side { return Side(2*e) + Side(i) }

// Edge returns the side's edge.
func (s Side) Edge() EdgeID { return EdgeID(s >> 1) }

// Index returns the place of the side's facet among its edge's planes.
func (s Side) Index() int { return int(s & 1) }

// A Surface stores edges, not loops: a facet is an unordered set of sides, so it
// splits, merges and gains holes with no bookkeeping.
//
// An event waits for memory far longer than it computes, so a Vertex fills half a
// cache line and an Edge one.
type Surface struct {
	Planes   *kinetic.Planes
	Vertices []Vertex
	Edges    []Edge
	Facets   []Facet // by plane
	History  History

	opposite     map[VertexID][3]EdgeID // the second edge on each line of a vertex with six
	between      map[[2]int32][]EdgeID  // the edges of two listed facets
	freeVertices []VertexID
	freeEdges    []EdgeID
}

// A Vertex is where three planes meet. Line k is that of the two planes other
// than Planes[k].
type Vertex struct {
	Planes [3]int32  // in an order that makes Orient positive
	Edges  [3]EdgeID // by line; EdgesOf gives all six of a vertex that has them
	Arc    int32     // None in a free slot

	Shape  Shape
	Notch  int8 // for a notch, the place in Planes of the facet that it cuts into
	Convex bool // for a notch, the type of its two edges on that facet
	flags  uint8
}

// Flag 1<<k says that Planes[k] is positive along Edges[k].
const (
	sixEdges = 8 << iota
	awaitsCap
)

// A Shape says what a vertex can run into, besides its neighbours.
type Shape uint8

// The shapes of a vertex.
const (
	Harmless Shape = iota
	Notch          // a reflex corner of one facet, which may split that facet
	Tip            // three reflex edges, which may pierce any facet
)

// NotchPlanes returns a notch's planes in positive order, its facet first.
func (v *Vertex) NotchPlanes() (facet, a, b int32) {
	return v.Planes[v.Notch], v.Planes[following[v.Notch]], v.Planes[following[v.Notch+1]]
}

// following gives the place after each of a vertex's three.
var following = [4]uint8{1, 2, 0, 1}

// An Edge is a piece of the line of two planes.
type Edge struct {
	Planes [2]int32    // in rising order
	Ends   [2]VertexID // in order along the cross product of the normals
	Third  [2]int32    // each end's other plane…
	inside [2]int8     // …and its sign along the edge
	Convex bool
	Span   int32    // None in a free slot
	places [2]int32 // in the Borders of its facets

	Collapse float64 // a lower bound on when its ends meet; infinite if not in this run
	Stop     Cube    // holds the point where they do
}

// A Cube is a least corner and a size.
type Cube struct {
	Min  [3]float32
	Size float32
}

// A Facet is what is left of a plane.
type Facet struct {
	Borders []Border
	listed  bool // its edges with other listed facets are in Surface.between
}

// A Border is a side of a facet, with what a scan needs to know of its edge.
type Border struct {
	Side  Side
	other int32 // twice the other plane, plus one if the edge is convex
}

// Other returns the plane across the border.
func (b Border) Other() int32 { return b.other >> 1 }

// Convex reports whether the border's edge is convex.
func (b Border) Convex() bool { return b.other&1 == 1 }

// slot returns a free place in items.
func slot[T any, ID ~int32](items *[]T, free *[]ID) ID {
	if n := len(*free) - 1; n >= 0 {
		i := (*free)[n]
		*free = (*free)[:n]
		return i
	}
	var zero T
	return ID(Push(items, zero))
}

// LiveVertices returns the number of vertices.
func (s *Surface) LiveVertices() int { return len(s.Vertices) - len(s.freeVertices) }

// LiveEdges returns the number of edges.
func (s *Surface) LiveEdges() int { return len(s.Edges) - len(s.freeEdges) }

// EdgesOf returns a vertex's three edges, or its six.
func (s *Surface) EdgesOf(i VertexID) []EdgeID {
	v := &s.Vertices[i]
	if v.flags&sixEdges != 0 {
		return s.sixEdgesOf(i)
	}
	return v.Edges[:]
}

func (s *Surface) sixEdgesOf(i VertexID) []EdgeID {
	opposite := s.opposite[i]
	return slices.Concat(s.Vertices[i].Edges[:], opposite[:])
}

// addVertex adds a vertex with no edges, whose arc starts at a node.
func (s *Surface) addVertex(a, b, c, node int32) VertexID {
	i := slot(&s.Vertices, &s.freeVertices)
	v := &s.Vertices[i]
	v.Arc, v.Shape, v.Notch, v.Convex, v.flags = Push(&s.History.Arcs, Arc{}), Harmless, 0, false, 0
	v.Planes[0], v.Planes[1], v.Planes[2], v.Edges[0], v.Edges[1], v.Edges[2] = a, b, c, None, None, None
	arc := &s.History.Arcs[v.Arc]
	arc.Planes[0], arc.Planes[1], arc.Planes[2], arc.From, arc.To = a, b, c, node, Open
	return i
}

// settle gives a vertex its shape, once it has its edges. One with six has a convex
// and a reflex edge on each line, and is harmless.
func (s *Surface) settle(i VertexID) {
	v := &s.Vertices[i]
	if v.flags&sixEdges == 0 {
		form := &forms[one(s.Edges[v.Edges[0]].Convex)|one(s.Edges[v.Edges[1]].Convex)<<1|one(s.Edges[v.Edges[2]].Convex)<<2]
		v.Shape, v.Notch, v.Convex = form.shape, form.notch, form.convex
	}
}

// forms has the shape of a vertex by the set of its convex edges. A notch's facet is the
// one off the line whose edge differs from the other two.
var forms = [8]struct {
	shape  Shape
	notch  int8
	convex bool
}{{shape: Tip}, {Notch, 0, false}, {Notch, 1, false}, {Notch, 2, true}, {Notch, 2, false}, {Notch, 1, true}, {Notch, 0, true}, {shape: Harmless}}

func (s *Surface) removeVertex(i VertexID, node int32) {
	v := &s.Vertices[i]
	if v.flags&sixEdges != 0 {
		delete(s.opposite, i)
	}
	s.History.Arcs[v.Arc].To, v.Arc = node, None
	s.freeVertices = append(s.freeVertices, i)
}

// addEdge adds an edge on the line of planes a < b. It has no ends until connect,
// and is in no facet until border.
func (s *Surface) addEdge(a, b int32, convex bool) EdgeID {
	i := slot(&s.Edges, &s.freeEdges)
	e := &s.Edges[i]
	e.Planes[0], e.Planes[1], e.Convex = a, b, convex
	return i
}

// border enters a new edge in its facets.
func (s *Surface) border(i EdgeID) EdgeID {
	e := &s.Edges[i]
	for n, plane := range &e.Planes {
		f := &s.Facets[plane]
		e.places[n] = int32(len(f.Borders))
		f.Borders = append(f.Borders, Border{i.Side(n), 2*e.Planes[1-n] + int32(one(e.Convex))})
	}
	if s.Facets[e.Planes[0]].listed && s.Facets[e.Planes[1]].listed {
		s.between[e.Planes] = append(s.between[e.Planes], i)
	}
	return i
}

// connect runs an edge between two vertices, as a new span of a sheet.
func (s *Surface) connect(i EdgeID, from, to VertexID, sheet int32) {
	e := &s.Edges[i]
	e.Span = Push(&s.History.Spans, Span{})
	span := &s.History.Spans[e.Span]
	span.Planes[0], span.Planes[1], span.Convex = e.Planes[0], e.Planes[1], e.Convex
	span.Sheet, span.Born, span.Died = sheet, int32(len(s.History.Nodes)), Open
	span.Arcs[0], span.Arcs[1] = s.attach(i, 0, from), s.attach(i, 1, to)
}

// attach makes a vertex an end of an edge, and returns its arc.
func (s *Surface) attach(i EdgeID, end uint8, j VertexID) int32 {
	e, v := &s.Edges[i], &s.Vertices[j]
	third := v.Planes[0] ^ v.Planes[1] ^ v.Planes[2] ^ e.Planes[0] ^ e.Planes[1]
	k := one(third == v.Planes[1]) | one(third == v.Planes[2])<<1
	positive := one(v.Planes[following[k%4]] == e.Planes[0]) ^ end
	e.Ends[end%2], e.Third[end%2], e.inside[end%2] = j, third, 2*int8(positive)-1
	if one(v.Edges[k] != None)&(v.flags>>k^positive) == 0 {
		v.Edges[k], v.flags = i, v.flags|positive<<k
	} else {
		opposite := s.opposite[j]
		opposite[k], v.flags = i, v.flags|sixEdges
		s.opposite[j] = opposite
	}
	return v.Arc
}

func (s *Surface) removeEdge(i EdgeID) {
	e := &s.Edges[i]
	for n, plane := range &e.Planes {
		f := &s.Facets[plane]
		last := f.Borders[len(f.Borders)-1]
		f.Borders[e.places[n]], f.Borders = last, f.Borders[:len(f.Borders)-1]
		s.Edges[last.Side.Edge()].places[last.Side.Index()] = e.places[n]
	}
	if s.Facets[e.Planes[0]].listed && s.Facets[e.Planes[1]].listed {
		s.between[e.Planes] = slices.DeleteFunc(s.between[e.Planes], func(j EdgeID) bool { return j == i })
	}
	e.Span = None
	s.freeEdges = append(s.freeEdges, i)
}

// longScan is the most borders that edgesOn looks through.
const longScan = 128

// edgesOn appends the edges on the line of planes a < b.
func (s *Surface) edgesOn(found []EdgeID, a, b int32) []EdgeID {
	borders, other := s.Facets[a].Borders, b
	if len(s.Facets[b].Borders) < len(borders) {
		borders, other = s.Facets[b].Borders, a
	}
	if len(borders) > longScan {
		s.list(a)
		s.list(b)
		return append(found, s.between[[2]int32{a, b}]...)
	}
	for _, border := range borders {
		if border.Other() == other {
			found = append(found, border.Side.Edge())
		}
	}
	return found
}

func (s *Surface) list(plane int32) {
	f := &s.Facets[plane]
	if f.listed {
		return
	}
	f.listed = true
	for _, border := range f.Borders {
		if other := border.Other(); s.Facets[other].listed {
			pair := [2]int32{min(plane, other), max(plane, other)}
			s.between[pair] = append(s.between[pair], border.Side.Edge())
		}
	}
}
