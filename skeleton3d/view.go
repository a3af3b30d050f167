package skeleton3d

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/miter/miter/internal/moving/kinetic"
)

// A view is one region of a layout, seen along an axis. It implements
// triangulate.Predicates: from the points where they are plain, and else by a chart
// of the few sites in question.
type view struct {
	layout
	planes *kinetic.Planes
	u, v   int // the axes that remain
	slope  float64

	chart   *kinetic.Chart
	sites   []kinetic.Site // the chart's
	entered []int32        // the layout's numbers of those in use
	placeOf []int32        // by site: its place in those, unless among the first few; made on first use
}

// makeRoom lets the next regions have so many sites.
func (w *view) makeRoom(sites int) {
	if w.chart == nil || len(w.sites) < sites {
		w.sites = make([]kinetic.Site, max(sites, min(2*runEdges, len(w.points))))
		w.chart = kinetic.NewChart(w.planes, w.sites)
	}
}

// facet looks at a plane from outside the solid.
func (w *view) facet(plane int32) {
	w.chart.Facet(plane)
	w.u, w.v, w.slope = w.chart.Axes()
	w.entered = w.entered[:0]
}

// sheet looks at the bisector of a and b from the side where a is the greater.
func (w *view) sheet(a, b int32) {
	w.chart.Sheet(a, b)
	w.u, w.v, w.slope = w.chart.Axes()
	w.entered = w.entered[:0]
}

// enter returns a site's number in the chart.
func (w *view) enter(site int32) int32 {
	const few = 16
	if place := slices.Index(w.entered[:min(few, len(w.entered))], site); place >= 0 {
		return int32(place)
	}
	place := int32(len(w.entered))
	if place >= few {
		if w.placeOf == nil {
			w.placeOf = make([]int32, len(w.points))
		}
		if earlier := w.placeOf[site]; earlier < place && w.entered[earlier] == site {
			return earlier
		}
		w.placeOf[site] = place
	}
	w.sites[place], w.entered = w.site(site), append(w.entered, site)
	return place
}

func (w *view) point(site int32) r2.Vec {
	p := &w.points[site]
	var xyz [4]float64
	xyz[0], xyz[1], xyz[2] = p.X, p.Y, p.Z
	return r2.Vec{X: xyz[w.u&3], Y: xyz[w.v&3]}
}

// Less is that of the chart.
func (w *view) Less(i, j int32) bool {
	p := w.point(i)
	step := r2.Sub(w.point(j), p)
	// The error is under 10 units of rounding of the root of size.
	if ahead, size := step.X+w.slope*step.Y, r2.Norm2(step)+r2.Norm2(p); ahead*ahead > slack*size+tiny {
		return ahead > 0
	}
	return w.chart.Less(w.enter(i), w.enter(j))
}

// slack is the square of 16 units of rounding, and tiny covers underflow.
const slack, tiny = 0x1p-98, 0x1p-1000

// turn returns twice the signed area of three points, and whether its sign is certain.
//
// Let L² be the sum of the squares of the two steps from p, and S² that with p's. Each step
// is off by at most 2√2 units of S, so the area is off by under 5uSL + 8u²S².
func (w *view) turn(i, j, k int32) (area float64, sure bool) {
	p := w.point(i)
	a, b := r2.Sub(w.point(j), p), r2.Sub(w.point(k), p)
	steps := r2.Norm2(a) + r2.Norm2(b)
	area, reach := r2.Cross(a, b), slack*(steps+r2.Norm2(p))
	return area, area*area > reach*(steps+reach)+tiny
}

// Orient is that of the chart.
func (w *view) Orient(i, j, k int32) int {
	if area, sure := w.turn(i, j, k); sure {
		return int(int64(math.Float64bits(area))>>63 | 1)
	}
	if i, j, k = w.enter(i), w.enter(j), w.enter(k); w.onOneArc(i, j, k) {
		return 0
	}
	return w.chart.Orient(i, j, k)
}

// onOneArc reports whether three sites of the chart have three planes in common.
func (w *view) onOneArc(i, j, k int32) bool {
	var shared int32
	for _, plane := range w.sites[i].Planes {
		shared += bit(plane != kinetic.NoPlane && slices.Contains(w.sites[j].Planes[:], plane) && slices.Contains(w.sites[k].Planes[:], plane))
	}
	return shared >= 3
}

// hasArea reports whether a triangle keeps some area without the perturbation.
func (w *view) hasArea(c [3]int32) bool {
	_, sure := w.turn(c[0], c[1], c[2])
	return sure || w.chart.HasArea(w.enter(c[0]), w.enter(c[1]), w.enter(c[2]))
}
