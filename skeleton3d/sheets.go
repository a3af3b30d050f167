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
	standIn []int32 // by the same: the one that speaks for it, or none if it has one node
	sheetOf []int32 // by strand
	empty   []bool  // by sheet
	workers []*sheetWorker
}

type sheetWorker struct {
	arcs, store []int32 // of the sheet in hand, and backing those of all
}

func newSheetMaker(g *Graph, t *trace, nodeOf []int32) *sheetMaker {
	m := &sheetMaker{graph: g, trace: t, nodeOf: nodeOf, ends: make([]Arc, len(t.head)), standIn: make([]int32, len(t.head))}
	parallel.For(len(m.ends), 8192, func(_, lo, hi int) {
		for arc := lo; arc < hi; arc++ {
			ends := Arc{nodeOf[t.head[arc]], nodeOf[t.tail[arc]]}
			if m.ends[arc], m.standIn[arc] = ends, int32(arc); ends[0] == ends[1] {
				m.standIn[arc] = none
			}
		}
	})
	if g.Merged {
		m.mergeArcs()
	}
	for range parallel.Workers() {
		m.workers = append(m.workers, new(sheetWorker))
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
					m.standIn[arcs[i]] = m.standIn[arcs[i-1]]
				}
			}
		}
	})
}

// makeRoom numbers the sheets, region by region, as if none were empty.
func (m *sheetMaker) makeRoom() {
	t, sheets := m.trace, m.trace.outlines.Len()
	if m.sheetOf = t.regionOf; !m.graph.Merged {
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

// share gives each arc around a region to the sheet of its strand, and each triangle
// to the sheet of its earliest site.
func (m *sheetMaker) share(tl *tiler, r *region) {
	if m.graph.Merged {
		facets := m.trace.facetsOf(r)
		if facets[0] == facets[1] || !slices.ContainsFunc(r.triangles, func(c [3]int32) bool { return tl.chart.HasArea(c[0], c[1], c[2]) }) {
			m.graph.Sheets[r.number].Facets, m.empty[r.number] = facets, true
		} else {
			m.fill(tl, r, r.outline, r.triangles)
		}
		return
	}
	if !slices.ContainsFunc(r.outline, func(e rim) bool { return e.strand != r.outline[0].strand }) {
		m.fill(tl, r, r.outline, r.triangles)
		return
	}
	strandAt := make(map[int32]int32, len(r.outline))
	for _, e := range r.outline {
		strandAt[e.from] = e.strand
	}
	owner := func(c [3]int32) int32 { return strandAt[min(c[0], c[1], c[2])] }
	slices.SortFunc(r.outline, func(a, b rim) int { return int(a.strand - b.strand) })
	slices.SortStableFunc(r.triangles, func(a, b [3]int32) int { return int(owner(a) - owner(b)) })
	for outline, triangles := r.outline, r.triangles; len(outline) > 0; {
		rims, tiles := 1, 0
		for rims < len(outline) && outline[rims].strand == outline[0].strand {
			rims++
		}
		for tiles < len(triangles) && owner(triangles[tiles]) == outline[0].strand {
			tiles++
		}
		m.fill(tl, r, outline[:rims], triangles[:tiles])
		outline, triangles = outline[rims:], triangles[tiles:]
	}
}

// fill makes a sheet of a part of a region, without the arcs and triangles that
// have too few nodes. It uses the triangles up.
func (m *sheetMaker) fill(tl *tiler, r *region, outline []rim, triangles [][3]int32) {
	w, kept := m.workers[tl.worker], triangles[:0]
	arcs := w.arcs[:0]
	for _, e := range outline {
		if e.side <= downward && m.standIn[e.arc] != none {
			arcs = append(arcs, m.standIn[e.arc])
		}
	}
	for _, t := range triangles {
		if a, b, c := m.nodeOf[t[0]], m.nodeOf[t[1]], m.nodeOf[t[2]]; a != b && b != c && c != a {
			kept = append(kept, [3]int32{a, b, c})
		}
	}
	w.arcs = arcs
	m.graph.Sheets[m.sheetOf[outline[0].strand]] = Sheet{
		Facets: m.trace.facetsOf(r), Caps: m.trace.capsOf(r), Convex: outline[0].convex,
		Arcs: part(group.Keep(&w.store, unpaired(arcs)), 0), Triangles: part(group.Keep(&tl.store, kept), 0),
	}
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
	arcs, inGraph := make([]Arc, 0, len(m.ends)), m.standIn // 1 + the place of an arc, or 0
	clear(inGraph)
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
