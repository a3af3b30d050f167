package skeleton3d

import (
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
	sites      []kinetic.Site
	starts     int     // the number of first arcs
	head, tail []int32 // by arc: its first and last site

	regionOf []int32     // by strand
	outlines group.Lists // by region: four times a span, plus a side of what it sweeps
}

// The sides of what a span sweeps, with that on their left.
const (
	upward = iota
	downward
	onSolid
	onOffset
)

// trace lays the skeleton out. It calls located once the sites are there, while
// the outlines may still be in the making.
func (s *Skeleton) trace(located func(*trace)) *trace {
	t := &trace{Skeleton: s}
	parallel.Do(t.large(), t.findOutlines, func() {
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
	t.head, t.tail = make([]int32, len(arcs)), make([]int32, len(arcs))
	var open []int32
	for i := range arcs {
		a := &arcs[i]
		if t.head[i] = int32(t.starts) + a.From; a.From < 0 {
			t.head[i] = int32(i)
		}
		if t.tail[i] = int32(t.starts) + a.To; a.To == front.Open {
			t.tail[i] = int32(t.starts+len(nodes)) + front.Push(&open, int32(i))
		}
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

func (t *trace) findOutlines() {
	arcs, spans := t.history.Arcs, t.history.Spans
	joined := group.NewSets(int(t.history.Sheets))
	for _, pair := range t.history.Joins {
		joined.Join(pair[0], pair[1])
	}
	var firsts []int32
	t.regionOf, firsts = joined.Number()
	t.outlines = group.By(len(firsts), func(add func(region, side int32)) {
		var young int32 // the first arc that is no older than the span
		for i := range int32(len(spans)) {
			sp := &spans[i]
			for sp.Born > 0 && int(young) < len(arcs) && arcs[young].From+1 < sp.Born {
				young++
			}
			// An arc borders the same sheets all its life, so its first spans speak for it.
			region := t.regionOf[sp.Sheet]
			up, down := upAndDown(sp)
			if up >= young {
				add(region, 4*i+upward)
			}
			if down >= young {
				add(region, 4*i+downward)
			}
			if sp.Born == 0 {
				add(region, 4*i+onSolid)
			}
			if sp.Died == front.Open {
				add(region, 4*i+onOffset)
			}
		}
	})
}

// A region is a connected sheet of the trace, triangulated.
type region struct {
	number    int
	planes    [2]int32
	outline   []rim
	triangles [][3]int32 // of sites, counter-clockwise seen from the cell of the second plane
}

// A rim is an edge that has a region on its left.
type rim struct {
	from, to int32 // sites
	arc      int32 // if it is upward or downward
	strand   int32
	side     int8
	convex   bool // the type of the strand
}

// eachRegion triangulates the regions on all cores, and visits each while the
// tiler's chart looks at it. The visitor may reorder the outline and the triangles.
func (t *trace) eachRegion(visit func(tl *tiler, r *region)) error {
	type scratch struct {
		spans  []front.Span
		rims   []rim
		region region
	}
	scratches := make([]*scratch, parallel.Workers())
	return t.tile(t.sites, runsOf(t.outlines), func(tl *tiler, run run) {
		if scratches[tl.worker] == nil {
			scratches[tl.worker] = new(scratch)
		}
		w, sides := scratches[tl.worker], t.outlines.All()[run.first:run.end]
		w.spans, w.rims, tl.edges = w.spans[:0], w.rims[:0], tl.edges[:0]
		for _, side := range sides {
			w.spans = append(w.spans, t.history.Spans[side/4])
		}
		for i, side := range sides {
			e := t.rim(&w.spans[i], int8(side%4))
			w.rims, tl.edges = append(w.rims, e), append(tl.edges, [2]int32{e.from, e.to})
		}
		tl.warm()
		for number := run.lo; number < run.hi; number++ {
			from, to := t.outlines.Start(number)-run.first, t.outlines.Start(number+1)-run.first
			first := &w.spans[from]
			if first.Convex {
				tl.chart.Sheet(first.Planes[0], first.Planes[1])
			} else {
				tl.chart.Sheet(first.Planes[1], first.Planes[0])
			}
			tl.triangles = tl.triangles[:0]
			w.region = region{number, first.Planes, w.rims[from:to], tl.fill(number, tl.edges[from:to])}
			visit(tl, &w.region)
		}
	})
}

func (t *trace) rim(sp *front.Span, side int8) rim {
	up, down := upAndDown(sp)
	e := rim{strand: sp.Sheet, side: side, convex: sp.Convex}
	switch side {
	case upward:
		e.from, e.to, e.arc = t.head[up], t.tail[up], up
	case downward:
		e.from, e.to, e.arc = t.tail[down], t.head[down], down
	case onSolid:
		e.from, e.to = t.head[down], t.head[up]
	case onOffset:
		e.from, e.to = t.tail[up], t.tail[down]
	}
	return e
}

// facetsOf returns the facets whose cells a region parts.
func (t *trace) facetsOf(r *region) [2]int32 {
	return [2]int32{t.planeFacet[r.planes[0]], t.planeFacet[r.planes[1]]}
}

func (t *trace) capsOf(r *region) [2]int32 {
	return [2]int32{max(0, r.planes[0]+1-t.firstCap), max(0, r.planes[1]+1-t.firstCap)}
}
