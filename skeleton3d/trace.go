package skeleton3d

import (
	"math/bits"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/memory/prefetch"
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
	layout
	times  []float64 // by site, from the first event on
	starts int       // the number of first arcs
	paths  []path    // by arc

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
	t := &trace{Skeleton: s, starts: sort.Search(len(s.history.Arcs), func(i int) bool { return s.history.Arcs[i].From >= 0 })}
	parallel.Do(t.large(), func() { t.findOutlines(strands) }, func() {
		t.findSites()
		located(t)
	})
	return t
}

func (t *trace) findSites() {
	arcs, nodes := t.history.Arcs, t.history.Nodes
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
	limit := t.frame.In(t.limit)
	t.points, t.times = make([]r3.Vec, t.starts+len(nodes)+len(open)), make([]float64, len(nodes)+len(open))
	t.site = func(i int32) kinetic.Site {
		switch node := int(i) - t.starts; {
		case node < 0:
			return siteOf(&arcs[i], 0, t.points[i])
		case node < len(nodes):
			return kinetic.Site{Planes: nodes[node].Planes, Time: t.times[node], Point: t.points[i]}
		default:
			return siteOf(&arcs[open[node-len(nodes)]], limit, t.points[i])
		}
	}
	t.each(len(t.points), func(k *kinetic.Kernel, lo, hi int) {
		var coming prefetch.List
		for i := lo; i < hi; i++ {
			switch node := i - t.starts; {
			case node < 0:
				t.points[i] = t.vertices[^arcs[i].From]
			case node < len(nodes):
				t.planes.Prefetch(&coming, nodes[min(node+4, len(nodes)-1)].Planes[:])
				coming.Send()
				t.points[i], t.times[node] = k.Place(nodes[node].Planes)
			default:
				t.points[i], t.times[node] = k.Position(arcs[open[node-len(nodes)]].Planes, limit), limit
			}
		}
	})
}

// time returns the time of a site.
func (t *trace) time(site int) float64 {
	if site < t.starts {
		return 0
	}
	return t.times[site-t.starts]
}

// upAndDown returns the arcs that a span's sheet has on their left and on their right.
func upAndDown(sp *front.Span) (up, down int32) {
	second := bit(sp.Forward(0))
	return sp.Arcs[(1-second)&1], sp.Arcs[second&1]
}

func bit(b bool) int32 { return int32(surface.Bit(b)) }

func (t *trace) findOutlines(strands bool) {
	joined := group.NewSets(int(t.history.Sheets))
	for _, pair := range t.history.Joins {
		joined.Join(pair[0], pair[1])
	}
	var firsts []int32
	t.regionOf, firsts = joined.Number()
	spans, sides := t.history.Spans, t.findSides()
	starts, places := make([]int32, len(firsts)+1), make([]int32, len(spans)) // by region, and by span within that
	for i, set := range sides {
		size := &starts[t.regionOf[spans[i].Sheet]+1]
		places[i], *size = *size, *size+int32(bits.OnesCount8(set))
	}
	accumulate(starts)
	rims, strandOf := make([]rim, starts[len(firsts)]), []int32(nil)
	if t.sweepers = make([]sweeper, len(firsts)); strands {
		strandOf = make([]int32, len(rims))
	}
	parallel.For(len(spans), 4096, func(_, lo, hi int) {
		for i := int32(lo); i < int32(hi); i++ {
			sp := &spans[i]
			region := t.regionOf[sp.Sheet]
			if places[i] == 0 {
				t.sweepers[region] = sweeper{sp.Planes, sp.Convex}
			}
			up, down := upAndDown(sp)
			var all [4]rim
			all[upSide], all[downSide], all[solidSide], all[offsetSide] = 2*up, 2*down+1, ^(2 * i), ^(2*i + 1)
			for at, set := starts[region]+places[i], sides[i]; set != 0; at, set = at+1, set&(set-1) {
				if rims[at] = all[bits.TrailingZeros8(set)%4]; strands {
					strandOf[at] = sp.Sheet
				}
			}
		}
	})
	t.outlines, t.strands = group.Cut(rims, starts), group.Cut(strandOf, starts)
}

// The sides of a span, as places in a set of bits.
const (
	upSide = iota
	downSide
	solidSide
	offsetSide
)

// findSides returns, by span, the sides that are rims of its region. An arc borders the
// same sheets all its life, so its first spans speak for it.
func (t *trace) findSides() []uint8 {
	arcs, spans := t.history.Arcs, t.history.Spans
	young := make([]int32, len(t.history.Nodes)+2) // by a span's birth: the first arc that is no older
	young[1] = int32(t.starts)
	for i := t.starts; i < len(arcs); i++ {
		young[arcs[i].From+2]++
	}
	accumulate(young)
	sides := make([]uint8, len(spans))
	parallel.For(len(spans), 4096, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			sp := &spans[i]
			up, down := upAndDown(sp)
			sides[i] = uint8(bit(up >= young[sp.Born])<<upSide | bit(down >= young[sp.Born])<<downSide | bit(sp.Born == 0)<<solidSide | bit(sp.Died == front.Open)<<offsetSide)
		}
	})
	return sides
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

// eachRegion triangulates the regions on all cores, and visits each while the tiler's
// view looks at it. The visitor may change the region's triangles and rims. It is
// expected to read the nodes of its sites and the apexes of its planes.
func (t *trace) eachRegion(nodeOf []int32, apexes []r3.Vec, visit func(tl *tiler, r *region)) error {
	return t.tile(t.layout, runsOf(t.outlines), func(tl *tiler, run run) {
		rims, r := t.outlines.All()[run.first:run.end], new(region)
		edges := slices.Grow(tl.edges[:0], len(rims))[:len(rims)]
		tl.edges = edges
		// The path of a rim is asked for, then its site, and then its region is filled.
		asked, found := 0, 0
		for number := run.lo; number < run.hi; number++ {
			from, to := t.outlines.Start(number)-run.first, t.outlines.Start(number+1)-run.first
			for end := min(to+2*lookAhead, len(rims)); asked < end; asked++ {
				prefetch.Add(&tl.coming, t.paths, rims[asked]>>1)
			}
			for end := min(to+lookAhead, len(rims)); found < end; found++ {
				if rim := rims[found]; rim >= 0 {
					ends := &t.paths[rim>>1].ends
					edges[found] = [2]int32{ends[rim&1], ends[1-rim&1]}
				} else {
					edges[found] = t.across(rim)
				}
				tl.expect(edges[found][0])
				prefetch.Add(&tl.coming, nodeOf, edges[found][0])
			}
			planes := t.sweepers[min(number+3, run.hi-1)].planes[:]
			t.planes.Prefetch(&tl.coming, planes)
			prefetch.Add(&tl.coming, apexes, planes[0])
			prefetch.Add(&tl.coming, apexes, planes[1])
			tl.coming.Send()

			by := t.sweepers[number]
			if by.convex {
				tl.view.sheet(by.planes[0], by.planes[1])
			} else {
				tl.view.sheet(by.planes[1], by.planes[0])
			}
			tl.triangles = tl.triangles[:0]
			r.sweeper, r.number, r.rims, r.edges = by, number, rims[from:to], edges[from:to]
			r.triangles = tl.fill(number, r.edges)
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
