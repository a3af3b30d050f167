package skeleton3d

import (
	"slices"
	"sort"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// A trace is the perturbed skeleton laid out in space.
//
// Sheets are numbered in three ways. The history gives a strand to each new edge.
// Strands that join are one region of the trace, which is triangulated as a whole.
// The Graph has a sheet for each strand or, if merged, for each region with area.
type trace struct {
	*Skeleton
	// The sites are the starts of the first arcs, the events, and the ends of the
	// arcs that the limit cuts off.
	sites  []kinetic.Site
	starts int    // the number of first arcs
	paths  []path // by arc

	sweepers []sweeper   // by region
	regionOf []int32     // by strand
	outlines group.Lists // of rims, by region
	strands  group.Lists // of the same rims, if the strands are to stay apart
}

// A path is an arc of the history, laid out.
type path struct {
	ends    [2]int32 // its first and last site
	standIn int32    // the arc that speaks for it in a Graph, or none if it has only one node there
}

// A sweeper is the edge that sweeps a region.
type sweeper struct {
	planes [2]int32
	convex bool
}

// A rim is an edge that has a region on its left. It is twice an arc, plus one if it
// runs down that; or the complement of twice a span, plus one if it lies on the
// offset and not on the solid.
type rim = int32

func onOffset(r rim) bool { return r < 0 && ^r&1 == 1 }

// trace lays the skeleton out. It calls located once the sites and paths are there,
// while the outlines may still be in the making.
func (s *Skeleton) trace(strands bool, located func(*trace)) *trace {
	t := &trace{Skeleton: s}
	parallel.Do(t.large(), func() { t.findOutlines(strands) }, func() {
		t.findSites()
		located(t)
	})
	return t
}

// large reports whether a pass over the history is worth another core.
func (t *trace) large() bool { return len(t.history.Arcs) > 4096 }

func (t *trace) findSites() {
	arcs, nodes := t.history.Arcs, t.history.Nodes
	for t.starts < len(arcs) && arcs[t.starts].From < 0 {
		t.starts++
	}
	t.paths = make([]path, len(arcs))
	var open []int32
	for i := range int32(len(arcs)) {
		head, tail := int32(t.starts)+arcs[i].From, int32(t.starts)+arcs[i].To
		if arcs[i].From < 0 {
			head = i
		}
		if arcs[i].To == front.Open {
			tail = int32(t.starts+len(nodes)) + front.Push(&open, i)
		}
		t.paths[i] = path{[2]int32{head, tail}, i}
	}
	t.sites = t.locate(t.starts+len(nodes)+len(open), func(k *kinetic.Kernel, i int) kinetic.Site {
		switch node := i - t.starts; {
		case node < 0:
			return siteOf(&arcs[i], 0, t.points[^arcs[i].From])
		case node < len(nodes):
			point, time := k.Place(nodes[node].Planes)
			return kinetic.Site{Planes: nodes[node].Planes, Time: time, Point: point}
		default:
			return siteAt(k, &arcs[open[node-len(nodes)]], t.frame.In(t.limit))
		}
	})
}

// upAndDown returns the arcs that a span's sheet has on their left and on their right.
func upAndDown(sp *front.Span) (up, down int32) {
	first := 1
	if sp.Forward(0) {
		first = 0
	}
	return sp.Arcs[first], sp.Arcs[1-first]
}

func (t *trace) findOutlines(strands bool) {
	joined := group.NewSets(int(t.history.Sheets))
	for _, pair := range t.history.Joins {
		joined.Join(pair[0], pair[1])
	}
	var firsts []int32
	t.regionOf, firsts = joined.Number()
	t.sweepers = make([]sweeper, len(firsts))
	rims, strandOf := t.findRims()
	byRegion := func(items []int32) group.Lists {
		return group.By(len(firsts), func(add func(region, item int32)) {
			for i, strand := range strandOf {
				add(t.regionOf[strand], items[i])
			}
		})
	}
	if t.outlines = byRegion(rims); strands {
		t.strands = byRegion(strandOf)
	}
}

// findRims returns the rims in the order of their spans, and the strand of each. It
// fills in the sweepers.
func (t *trace) findRims() (rims []rim, strands []int32) {
	arcs, spans := t.history.Arcs, t.history.Spans
	room := 3*len(arcs) + 2*t.startSpans()
	rims, strands = make([]int32, 0, room), make([]int32, 0, room)
	var young int32 // the first arc that is no older than the span
	for i := range int32(len(spans)) {
		sp := &spans[i]
		for sp.Born > 0 && int(young) < len(arcs) && arcs[young].From+1 < sp.Born {
			young++
		}
		// An arc borders the same sheets all its life, so its first spans speak for it.
		up, down := upAndDown(sp)
		if up >= young {
			rims, strands = append(rims, 2*up), append(strands, sp.Sheet)
		}
		if down >= young {
			rims, strands = append(rims, 2*down+1), append(strands, sp.Sheet)
		}
		if sp.Born == 0 {
			rims, strands = append(rims, ^(2*i)), append(strands, sp.Sheet)
		}
		if sp.Died == front.Open {
			rims, strands = append(rims, ^(2*i+1)), append(strands, sp.Sheet)
		}
		if up >= young && down >= young { // as the first span of a strand has
			t.sweepers[t.regionOf[sp.Sheet]] = sweeper{sp.Planes, sp.Convex}
		}
	}
	return rims, strands
}

// startSpans returns the number of the first spans.
func (t *trace) startSpans() int {
	return sort.Search(len(t.history.Spans), func(i int) bool { return t.history.Spans[i].Born > 0 })
}

// A region is a connected sheet of the trace, triangulated.
type region struct {
	sweeper
	number    int
	rims      []rim
	edges     [][2]int32 // the rims' sites
	triangles [][3]int32 // of sites, counter-clockwise seen from the cell of the second plane
}

// eachRegion triangulates the regions on all cores, and visits each while the
// tiler's chart looks at it. The visitor may change the region's triangles. Before
// each run, warm may read what the visitor will need.
func (t *trace) eachRegion(warm func(tl *tiler, sweepers []sweeper), visit func(tl *tiler, r *region)) error {
	return t.tile(t.sites, runsOf(t.outlines), func(tl *tiler, run run) {
		rims := t.outlines.All()[run.first:run.end]
		edges := slices.Grow(tl.edges[:0], len(rims))[:len(rims)]
		for i, r := range rims {
			if r >= 0 {
				ends := &t.paths[r>>1].ends
				edges[i] = [2]int32{ends[r&1], ends[1-r&1]}
			} else {
				edges[i] = t.across(r)
			}
		}
		tl.edges = edges
		tl.warm()
		for _, by := range t.sweepers[run.lo:run.hi] {
			tl.warmth += tl.chart.WarmSheet(by.planes[0], by.planes[1])
		}
		warm(tl, t.sweepers[run.lo:run.hi])
		r := new(region)
		for number := run.lo; number < run.hi; number++ {
			from, to := t.outlines.Start(number)-run.first, t.outlines.Start(number+1)-run.first
			by := t.sweepers[number]
			if by.convex {
				tl.chart.Sheet(by.planes[0], by.planes[1])
			} else {
				tl.chart.Sheet(by.planes[1], by.planes[0])
			}
			tl.triangles = tl.triangles[:0]
			*r = region{by, number, rims[from:to], edges[from:to], tl.fill(number, edges[from:to])}
			visit(tl, r)
		}
	})
}

// across returns the sites of a rim that is not an arc.
func (t *trace) across(r rim) [2]int32 {
	up, down := upAndDown(&t.history.Spans[^r>>1])
	if onOffset(r) {
		return [2]int32{t.paths[up].ends[1], t.paths[down].ends[1]}
	}
	return [2]int32{t.paths[down].ends[0], t.paths[up].ends[0]}
}

// facetsOf returns the facets whose cells a region parts.
func (t *trace) facetsOf(r *region) [2]int32 {
	return [2]int32{t.planeFacet[r.planes[0]], t.planeFacet[r.planes[1]]}
}

func (t *trace) capsOf(r *region) [2]int32 {
	return [2]int32{max(0, r.planes[0]+1-t.firstCap), max(0, r.planes[1]+1-t.firstCap)}
}
