package skeleton3d

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/events"
	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/parallel"
)

// A Graph is a straight skeleton as plain data. Its parts refer to one another
// by their places in its lists.
type Graph struct {
	Merged  bool
	Outward bool
	// Limit is the distance at which the skeleton is cut off, or 0 if it is whole.
	Limit  float64
	Nodes  []Node
	Arcs   []Arc
	Sheets []Sheet
	Cells  []Cell // one for each facet, in the facets' order
}

// A Node is a vertex of the solid, an event, or a vertex of the offset at the limit.
type Node struct {
	Point    r3.Vec
	Distance float64
	Events   []events.Kind // what happens there, in order
}

// An Arc is the path of a vertex, from the earlier node to the later.
type Arc [2]int32

// A Sheet is the flat region that an edge sweeps.
type Sheet struct {
	Facets [2]int32
	// Caps tells apart the planes that a miter limit has added to those facets. They
	// are numbered from 1, with gaps, and 0 is the facet's own plane.
	Caps [2]int32
	// Convex tells whether the edge is convex, seen from the side that it moves away from.
	Convex bool
	// Arcs bound the sheet, together with the edge on the solid and at the limit.
	Arcs []int32
	// Triangles of nodes tile it, counter-clockwise seen from the cell of Facets[1].
	Triangles [][3]int32
}

// A Cell is the space that a facet sweeps.
type Cell struct {
	Triangles []int32 // the solid's triangles that make up the facet
	Sheets    []int32
	Volume    float64
}

// Depth returns the distance of the last event, or 0 if there is none.
func (g *Graph) Depth() (depth float64) {
	for _, n := range g.Nodes {
		if len(n.Events) > 0 {
			depth = max(depth, n.Distance)
		}
	}
	return depth
}

// CellVolume returns the sum of the cells' volumes. For a whole skeleton that is
// the volume of the solid.
func (g *Graph) CellVolume() (sum float64) {
	for _, c := range g.Cells {
		sum += c.Volume
	}
	return sum
}

// Graph returns the nodes, arcs, sheets and cells.
//
// Unmerged, they are those of the perturbed solid, as the paper counts them: each
// event is a node of its own, and two sheets that join stay two, which share out
// the arcs and triangles of the whole. A cube has 12 nodes, 12 arcs and 13 sheets.
//
// Merged, nodes with the same coordinates and distance are one, and arcs and
// sheets of no size are gone. A cube has 9, 8 and 12.
func (s *Skeleton) Graph(merged bool) (g *Graph, err error) {
	defer catch(&err)
	g = &Graph{Merged: merged, Outward: s.outward}
	if !s.vanished {
		g.Limit = s.limit
	}
	var m *sheetMaker
	t := s.trace(!merged, func(t *trace) { m = newSheetMaker(g, t, g.addNodes(t)) })
	m.makeRoom()
	cones := newCones(t, len(g.Sheets))
	err = t.eachRegion(m.nodeOf, cones.apex, func(tl *tiler, r *region) {
		cones.measure(m.firstSheet(r), r)
		m.share(tl, r)
	})
	if err != nil {
		return nil, err
	}
	volumes := cones.volumes(g.Sheets)
	m.dropEmpty()
	parallel.Do(t.large(), m.addArcs, func() { g.addCells(t, volumes) })
	return g, nil
}

// addNodes returns the node of each site.
func (g *Graph) addNodes(t *trace) []int32 {
	same := group.NewSets(len(t.points))
	for i := 1; i < t.starts; i++ {
		if t.history.Arcs[i].From == t.history.Arcs[i-1].From {
			same.Join(int32(i-1), int32(i))
		}
	}
	// Sites are in the order of their times, so only a run of one time can merge.
	var run []int32
	for i := t.starts; g.Merged && i < len(t.points); i += len(run) {
		for run = run[:0]; i+len(run) < len(t.points) && t.time(i+len(run)) == t.time(i); {
			run = append(run, int32(i+len(run)))
		}
		slices.SortFunc(run, func(a, b int32) int {
			p, q := t.points[a], t.points[b]
			return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), cmp.Compare(p.Z, q.Z))
		})
		for j, site := range run[1:] {
			if t.points[site] == t.points[run[j]] {
				same.Join(run[j], site)
			}
		}
	}
	nodeOf, firsts := same.Number()
	happenings := group.By(len(firsts), func(add func(node, event int32)) {
		for i := range t.history.Nodes {
			add(nodeOf[t.starts+i], int32(i))
		}
	})
	kinds := make([]events.Kind, len(t.history.Nodes))
	for i, event := range happenings.All() {
		kinds[i] = t.history.Nodes[event].Kind
	}
	g.Nodes = make([]Node, len(firsts))
	parallel.For(len(firsts), 8192, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			site := int(firsts[i])
			g.Nodes[i] = Node{t.pointOut(t.points[site]), t.frame.Out(t.time(site)), part(kinds[:happenings.Start(i+1)], happenings.Start(i))}
		}
	})
	return nodeOf
}

// part returns the end of a list as a slice of its own, or nil if it is empty.
func part[T any](list []T, from int) []T {
	if from == len(list) {
		return nil
	}
	return slices.Clip(list[from:])
}

func (g *Graph) addCells(t *trace, volumes []float64) {
	triangles := group.By(t.Facets(), func(add func(facet, triangle int32)) {
		for i, facet := range t.facetOf {
			add(facet, int32(i))
		}
	})
	sheets := group.By(t.Facets(), func(add func(facet, sheet int32)) {
		for i := range g.Sheets {
			facets := g.Sheets[i].Facets
			if add(facets[0], int32(i)); facets[1] != facets[0] {
				add(facets[1], int32(i))
			}
		}
	})
	g.Cells = make([]Cell, t.Facets())
	for i, volume := range volumes {
		// Signed volumes would add up to the solid's even if a cell were inside out.
		g.Cells[i] = Cell{part(triangles.Members(i), 0), part(sheets.Members(i), 0), math.Abs(volume)}
	}
}
