package skeleton3d

import (
	"math"
	"slices"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/geometry/triangulate"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// A run is some regions in a row, which make one job. Reading all that they need
// before any of it is used lets the waits for memory overlap.
type run struct {
	number     int
	lo, hi     int // the regions
	first, end int // their edges
}

// runEdges is the most edges of a run, unless it is a single region.
const runEdges = 256

// runsOf cuts regions, given as lists of edges, into runs. The large ones come
// first, so that no worker is left alone with one at the end.
func runsOf(outlines group.Lists) []run {
	var large, small []run
	for lo, hi := 0, 1; lo < outlines.Len(); lo, hi = hi, hi+1 {
		first := outlines.Start(lo)
		for hi < outlines.Len() && outlines.Start(hi+1)-first <= runEdges {
			hi++
		}
		if r := (run{len(large) + len(small), lo, hi, first, outlines.Start(hi)}); r.end-r.first > runEdges {
			large = append(large, r)
		} else {
			small = append(small, r)
		}
	}
	slices.SortFunc(large, func(a, b run) int { return (b.end - b.first) - (a.end - a.first) })
	return append(large, small...)
}

// A tiler triangulates one region at a time. It does so before rounding, on the
// perturbed points, where every region is a proper polygon.
type tiler struct {
	worker       int
	sites        []kinetic.Site
	chart        *kinetic.Chart
	triangulator triangulate.Triangulator

	edges     [][2]int32 // of the run in hand, with their regions on their left
	triangles [][3]int32 // of the same
	store     [][3]int32 // backs the triangles that are kept
	warmth    uint64     // keeps the compiler from dropping what warm reads

	crossed   int   // the first region that it has found to cross itself
	crossedAt int32 // a site of that
}

// tile calls work for each run, on all cores.
func (s *Skeleton) tile(sites []kinetic.Site, runs []run, work func(t *tiler, r run)) error {
	tilers := make([]*tiler, parallel.Workers())
	for i := range tilers {
		tilers[i] = &tiler{worker: i, sites: sites, chart: kinetic.NewChart(s.planes, sites), crossed: math.MaxInt}
	}
	parallel.For(len(runs), 1, func(worker, i, _ int) { work(tilers[worker], runs[i]) })
	if t := slices.MinFunc(tilers, func(a, b *tiler) int { return a.crossed - b.crossed }); t.crossed < math.MaxInt {
		return front.Broken("a facet or sheet crosses itself", s.frame.PointOut(sites[t.crossedAt].Point))
	}
	return nil
}

// warm reads the points of the edges into the cache.
func (t *tiler) warm() {
	var sum uint64
	for _, e := range t.edges {
		p := &t.sites[e[0]].Point
		sum += math.Float64bits(p.X) + math.Float64bits(p.Z)
	}
	t.warmth += sum
}

// fill adds the triangles of a region, which the chart looks at, and returns them.
func (t *tiler) fill(region int, edges [][2]int32) [][3]int32 {
	first := len(t.triangles)
	var err error
	if t.triangles, err = t.triangulator.Region(t.triangles, edges, t.chart); err != nil && region < t.crossed {
		t.crossed, t.crossedAt = region, edges[0][0]
	}
	return t.triangles[first:]
}
