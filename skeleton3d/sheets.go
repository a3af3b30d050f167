package skeleton3d

import (
	"slices"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/parallel"
)

// A sheetMaker shares the arcs and triangles of a trace's regions out among the
// sheets of a graph. Until addArcs, the sheets list arcs of the history.
type sheetMaker struct {
	graph *Graph
	trace *trace

	nodeOf  []int32 // by site
	ends    []Arc   // by arc of the history: its nodes
	sheetOf []int32 // by strand, if unmerged
	empty   []bool  // by sheet
}

func newSheetMaker(g *Graph, t *trace, nodeOf []int32) *sheetMaker {
	m := &sheetMaker{graph: g, trace: t, nodeOf: nodeOf, ends: make([]Arc, len(t.paths))}
	parallel.For(len(m.ends), 8192, func(_, lo, hi int) {
		for arc := lo; arc < hi; arc++ {
			p := &t.paths[arc]
			if m.ends[arc] = (Arc{nodeOf[p.ends[0]], nodeOf[p.ends[1]]}); m.ends[arc][0] == m.ends[arc][1] {
				p.standIn = none
			}
		}
	})
	if g.Merged {
		m.mergeArcs()
	}
	return m
}

// mergeArcs lets the first arc between two nodes stand in for the others.
func (m *sheetMaker) mergeArcs() {
	byLower := group.By(len(m.graph.Nodes), func(add func(node, arc int32)) {
		for arc, ends := range m.ends {
			if ends[0] != ends[1] {
				add(min(ends[0], ends[1]), int32(arc))
			}
		}
	})
	higher := func(arc int32) int32 { return max(m.ends[arc][0], m.ends[arc][1]) }
	parallel.For(byLower.Len(), 8192, func(_, lo, hi int) {
		for node := lo; node < hi; node++ {
			arcs := byLower.Members(node)
			slices.SortStableFunc(arcs, func(a, b int32) int { return int(higher(a) - higher(b)) })
			for i := 1; i < len(arcs); i++ {
				if higher(arcs[i]) == higher(arcs[i-1]) {
					m.trace.paths[arcs[i]].standIn = m.trace.paths[arcs[i-1]].standIn
				}
			}
		}
	})
}

// makeRoom numbers the sheets, region by region, as if none were empty.
func (m *sheetMaker) makeRoom() {
	t, sheets := m.trace, m.trace.outlines.Len()
	if !m.graph.Merged {
		strands := group.By(sheets, func(add func(region, strand int32)) {
			for strand, region := range t.regionOf {
				add(region, int32(strand))
			}
		}).All()
		m.sheetOf, sheets = make([]int32, len(strands)), len(strands)
		for sheet, strand := range strands {
			m.sheetOf[strand] = int32(sheet)
		}
	}
	m.graph.Sheets, m.empty = make([]Sheet, sheets), make([]bool, sheets)
}

func (m *sheetMaker) firstSheet(r *region) int32 {
	if m.graph.Merged {
		return int32(r.number)
	}
	return m.sheetOf[m.trace.strands.Members(r.number)[0]]
}

// share gives each arc around a region to the sheet of its strand, and each triangle
// to the sheet of its earliest site.
func (m *sheetMaker) share(tl *tiler, r *region) {
	if m.graph.Merged {
		facets := m.trace.facetsOf(r)
		if facets[0] == facets[1] || !slices.ContainsFunc(r.triangles, tl.view.hasArea) {
			m.graph.Sheets[r.number].Facets, m.empty[r.number] = facets, true
		} else {
			m.fill(tl, int32(r.number), r)
		}
		return
	}
	strands := m.trace.strands.Members(r.number)
	if !slices.ContainsFunc(strands, func(strand int32) bool { return strand != strands[0] }) {
		m.fill(tl, m.sheetOf[strands[0]], r)
		return
	}
	// The sheets of a region are in a row.
	first := m.firstSheet(r)
	var parts []region
	partAt := make(map[int32]int32, len(strands)) // by site
	for i, strand := range strands {
		n := m.sheetOf[strand] - first
		for int(n) >= len(parts) {
			parts = append(parts, region{sweeper: r.sweeper})
		}
		parts[n].rims, partAt[r.edges[i][0]] = append(parts[n].rims, r.rims[i]), n
	}
	for _, c := range r.triangles {
		p := &parts[partAt[min(c[0], c[1], c[2])]]
		p.triangles = append(p.triangles, c)
	}
	for n := range parts {
		m.fill(tl, first+int32(n), &parts[n])
	}
}

// fill makes a sheet of a region or a part of one, without the arcs and triangles that
// have too few nodes. It uses the triangles up, and keeps the rims' memory for the arcs.
func (m *sheetMaker) fill(tl *tiler, sheet int32, r *region) {
	arcs, triangles := r.rims[:0], r.triangles[:0]
	for _, rim := range r.rims {
		if rim >= 0 && m.trace.paths[rim>>1].standIn != none {
			arcs = append(arcs, m.trace.paths[rim>>1].standIn)
		}
	}
	for _, t := range r.triangles {
		if a, b, c := m.nodeOf[t[0]], m.nodeOf[t[1]], m.nodeOf[t[2]]; a != b && b != c && c != a {
			triangles = append(triangles, [3]int32{a, b, c})
		}
	}
	s := &m.graph.Sheets[sheet]
	s.Facets, s.Caps, s.Convex = m.trace.facetsOf(r), m.trace.capsOf(r), r.convex
	s.Arcs, s.Triangles = part(unpaired(arcs), 0), part(group.Keep(&tl.store, triangles), 0)
}

func (m *sheetMaker) dropEmpty() {
	sheets, kept := m.graph.Sheets, slices.Index(m.empty, true)
	if kept < 0 {
		return
	}
	for i := kept; i < len(sheets); i++ {
		if !m.empty[i] {
			sheets[kept] = sheets[i]
			kept++
		}
	}
	m.graph.Sheets = sheets[:kept:kept]
}

// addArcs enters the sheets' arcs in the graph, as they are first used.
func (m *sheetMaker) addArcs() {
	g := m.graph
	arcs, inGraph := make([]Arc, 0, len(m.ends)), make([]int32, len(m.ends)) // 1 + the place of an arc, or 0
	for i := range g.Sheets {
		border := g.Sheets[i].Arcs
		for j, arc := range border {
			if inGraph[arc] == 0 {
				arcs = append(arcs, m.ends[arc])
				inGraph[arc] = int32(len(arcs))
			}
			border[j] = inGraph[arc] - 1
		}
	}
	g.Arcs = arcs
}

// unpaired drops the arcs that a border runs out and back along, round a strip
// of no width.
func unpaired(border []int32) []int32 {
	slices.Sort(border)
	kept := border[:0]
	for _, arc := range border {
		if n := len(kept); n > 0 && kept[n-1] == arc {
			kept = kept[:n-1]
		} else {
			kept = append(kept, arc)
		}
	}
	return kept
}
