package skeleton3d

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/geometry/triangulate"
	"github.com/miter/miter/internal/memory/prefetch"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// A run is some regions in a row, which make one job.
type run struct {
	number     int
	lo, hi     int // the regions
	first, end int // their edges
}

// runEdges is the most edges of a run, unless it is a single region.
const runEdges = 1024

// lookAhead is how many edges ahead a run asks for the memory that it will need.
const lookAhead = 24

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

// A layout is the sites that regions lie between. Nearly all questions about them need
// only their points, so the rest of a site is put together when it is wanted.
type layout struct {
	points []r3.Vec // in the frame, correctly rounded
	site   func(i int32) kinetic.Site
}

// A tiler triangulates one region at a time. It does so before rounding, on the
// perturbed points, where every region is a proper polygon.
type tiler struct {
	view         view
	triangulator triangulate.Triangulator

	edges     [][2]int32 // of the run in hand, with their regions on their left
	triangles [][3]int32 // of the same
	store     [][3]int32 // backs the triangles that are kept
	coming    prefetch.List

	crossed   int   // the first region that it has found to cross itself
	crossedAt int32 // a site of that
}

// tile calls work for each run, on all cores.
func (s *Skeleton) tile(sites layout, runs []run, work func(t *tiler, r run)) error {
	tilers := make([]*tiler, parallel.Workers())
	for i := range tilers {
		tilers[i] = &tiler{view: view{layout: sites, planes: s.planes}, crossed: math.MaxInt}
	}
	parallel.For(len(runs), 1, func(worker, i, _ int) {
		tilers[worker].view.makeRoom(2 * (runs[i].end - runs[i].first))
		work(tilers[worker], runs[i])
	})
	if t := slices.MinFunc(tilers, func(a, b *tiler) int { return a.crossed - b.crossed }); t.crossed < math.MaxInt {
		return front.Broken("a facet or sheet crosses itself", s.frame.PointOut(sites.points[t.crossedAt]))
	}
	return nil
}

// expect lists a site's point as coming. It may lie across two cache lines.
func (t *tiler) expect(site int32) {
	prefetch.Add(&t.coming, t.view.points, site)
	prefetch.Add(&t.coming, t.view.points, site+1)
}

// fill adds the triangles of the region in view, and returns them.
func (t *tiler) fill(region int, edges [][2]int32) [][3]int32 {
	first := len(t.triangles)
	var err error
	if t.triangles, err = t.triangulator.Region(t.triangles, edges, &t.view); err != nil && region < t.crossed {
		t.crossed, t.crossedAt = region, edges[0][0]
	}
	return t.triangles[first:]
}
