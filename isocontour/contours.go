package isocontour

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/miter/miter/internal/parallel"
)

// A Curve is one connected part of an isocontour. Values above its level lie to
// its left, if x grows to the right and y upwards.
type Curve struct {
	Level float64

	// Points has at least two points. A closed curve repeats its first; an open
	// one starts and ends on the outline of the data.
	Points []r2.Vec
}

// Closed reports whether the curve ends where it starts.
func (c Curve) Closed() bool { return c.Points[0] == c.Points[len(c.Points)-1] }

// Length returns the length of the curve.
func (c Curve) Length() (length float64) {
	for i, p := range c.Points[1:] {
		length += r2.Norm(r2.Sub(p, c.Points[i]))
	}
	return length
}

// Contours are the isocontours of a field at some levels. No curve crosses
// another or itself.
type Contours struct {
	Levels []float64 // increasing
	Curves []Curve   // by level

	// Partial is set if the contours come from a part of a progressive stream.
	Partial bool

	// What Bands needs, to close the curves along the outline:
	h         hierarchy
	landings  map[vertex][]landing
	startBand func(v vertex) int // the band at the start of a loop of the outline
}

// Points counts the points of all the curves.
func (c *Contours) Points() (count int) {
	for _, curve := range c.Curves {
		count += len(curve.Points)
	}
	return count
}

// Length returns the length of all the curves.
func (c *Contours) Length() (length float64) {
	for _, curve := range c.Curves {
		length += curve.Length()
	}
	return length
}

// A relief gives each vertex a height, and so each gate a point.
type relief struct {
	h      hierarchy
	height func(v vertex) float64
	levels levels // as heights
}

// bandRelief is the relief of signs alone. It puts a point in the middle of its
// gate, and spreads several levels evenly along one edge.
func bandRelief(h hierarchy, count int, band func(v vertex) int) relief {
	between := make(levels, count)
	for k := range between {
		between[k] = float64(k) + 0.5
	}
	return relief{h, func(v vertex) float64 { return float64(band(v)) }, between}
}

// clearance, as a share of an edge, keeps curves off the samples. Curves round a
// sample that equals the level would otherwise meet in it.
const clearance = 0x1p-24

// point returns where level k crosses a gate. The conversions keep products
// from being fused with sums, so that every CPU gives the same point.
func (r relief) point(g gate, k int) r2.Vec {
	low, t := r.height(g.low), 0.5
	if rise := r.height(g.high) - low; rise > 0 {
		t = min(max((r.levels[k]-low)/rise, 0), 1)
	}
	if t < clearance {
		t = (t + clearance) / 2
	} else if t > 1-clearance {
		t = (t + (1 - clearance)) / 2
	}
	a, b := r.h.position(g.low), r.h.position(g.high)
	return r2.Vec{X: a.X + float64(t*(b.X-a.X)), Y: a.Y + float64(t*(b.Y-a.Y))}
}

// mirrored reports whether positions turn the other way than the lattice does.
func mirrored(h hierarchy) bool {
	g, ok := h.(*grid)
	return ok && (g.step.X < 0) != (g.step.Y < 0)
}

// contours turns chains into curves.
func (r relief) contours(l levels, chains [][]chain, startBand func(v vertex) int) *Contours {
	out := &Contours{Levels: slices.Clone(l), h: r.h, startBand: startBand, landings: map[vertex][]landing{}}
	for k, level := range chains {
		curves := make([]Curve, len(level))
		parallel.For(len(level), 16, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				curves[i] = Curve{l[k], r.points(level[i], k)}
			}
		})
		out.Curves = append(out.Curves, curves...)
		for _, c := range level {
			if !c.closed {
				out.addLandings(r, c, k)
			}
		}
	}
	return out
}

func (r relief) points(c chain, k int) []r2.Vec {
	points := make([]r2.Vec, len(c.gates), len(c.gates)+1)
	for i, g := range c.gates {
		points[i] = r.point(g, k)
	}
	if c.closed {
		points = append(points, points[0])
	}
	if mirrored(r.h) {
		slices.Reverse(points)
	}
	return points
}
