package front

import (
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
)

// A Size is that of a first surface.
type Size struct {
	Vertices, Edges int
	Whole           bool // its run has no limit, and so will have a long history
}

// NewSurface returns a first surface. It has one function call StartVertex for each
// vertex, and then another call StartEdge for each edge, in any order and on any core.
// A vertex's arc has its number, and so have an edge's span and sheet.
func NewSurface(planes *kinetic.Planes, size Size, startVertices, startEdges func(*Surface)) *Surface {
	vertices, edges := size.Vertices, size.Edges
	// Few solids ever have many more vertices than they start with.
	room, events := vertices/32+16, min(vertices/2, max(1<<17, vertices/16))
	if size.Whole {
		events = 2 * min(vertices, 1<<20)
	}
	s := &Surface{Planes: planes, opposite: map[VertexID][3]EdgeID{}, between: map[[2]int32][]EdgeID{}}
	// Clearing the memory of the edges may keep one core as long as the vertices keep another.
	parallel.Do(edges > manyEdges, func() { s.Edges = make([]Edge, edges, edges+room*3/2) }, func() {
		s.Vertices, s.History.Arcs = make([]Vertex, vertices, vertices+room), make([]Arc, vertices, vertices+events*9/4)
		s.History.Nodes, s.History.Spans = make([]Node, 0, events), make([]Span, 0, edges+events*9/2)
		startVertices(s)
	})
	startEdges(s)
	s.finish()
	return s
}

// manyEdges is the fewest that are worth a second core.
const manyEdges = 1024

// StartVertex places a vertex that leaves a vertex of the input. Its planes are in
// an order that makes Orient positive.
func (s *Surface) StartVertex(v VertexID, planes [3]int32, input int32) {
	s.Vertices[v] = Vertex{Planes: planes, Edges: [3]EdgeID{None, None, None}, Arc: int32(v)}
	s.History.Arcs[v] = Arc{planes, ^input, Open}
}

// StartEdge places an edge that has one facet on its left and one on its right.
func (s *Surface) StartEdge(i EdgeID, left, right int32, from, to VertexID, convex bool) {
	if (left < right) != convex {
		from, to = to, from
	}
	e := &s.Edges[i]
	e.Planes[0], e.Planes[1], e.Ends[0], e.Ends[1], e.Convex = min(left, right), max(left, right), from, to, convex
}

// finish gives the vertices their edges and shapes, and the facets their borders.
func (s *Surface) finish() {
	parallel.Do(len(s.Edges) > manyEdges, s.startBorders, func() {
		for i := range s.Edges {
			s.connect(EdgeID(i), s.Edges[i].Ends[0], s.Edges[i].Ends[1], s.History.newSheet())
		}
	})
	parallel.For(len(s.Vertices), 512, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			s.settle(VertexID(v))
		}
	})
}

func (s *Surface) startBorders() {
	const spare = 2 // borders that a facet can gain before they must move
	edges, sizes := s.Edges, make([]int32, s.Planes.Len())
	for i := range edges {
		sizes[edges[i].Planes[0]]++
		sizes[edges[i].Planes[1]]++
	}
	store := make([]Border, 2*len(edges)+spare*len(sizes))
	s.Facets = make([]Facet, len(sizes))
	own := Surface{Edges: edges, Facets: s.Facets} // the other core keeps writing to the cache lines of s
	for f, size := range sizes {
		own.Facets[f].Borders, store = store[:0:size+spare], store[size+spare:]
	}
	for i := range edges {
		own.border(EdgeID(i))
	}
}
