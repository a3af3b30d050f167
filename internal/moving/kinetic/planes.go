package kinetic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/memory/prefetch"
	"github.com/miter/miter/internal/scramble"
)

// Grid is the spacing of the coordinates that planes are made from. With
// coordinates below 1 and weights within [MinWeight, MaxWeight], it keeps every
// product in the filters clear of underflow.
const Grid = 0x1p-100

// The range of a plane's weight.
const (
	MinWeight = 1e-6
	MaxWeight = 1e6
)

// FixedWeight stands for a weight of 0. Such a plane moves by less than the Grid
// in any run, so it keeps its place in every coordinate that is snapped.
const FixedWeight = 0x1p-140

// A Frame maps a model into the unit cube, by a power of two, which is exact.
type Frame struct{ exp int }

// NewFrame returns the frame in which bounds has coordinates below 1/2.
func NewFrame(bounds r3.Box) Frame {
	lo, hi := bounds.Min, bounds.Max
	_, exp := math.Frexp(max(-lo.X, -lo.Y, -lo.Z, hi.X, hi.Y, hi.Z))
	return Frame{exp + 1}
}

// In converts a length of the model to the frame.
func (f Frame) In(x float64) float64 { return timesPower(x, -f.exp) }

// Out converts a length of the frame to the model.
func (f Frame) Out(x float64) float64 { return timesPower(x, f.exp) }

// PointIn converts a point of the model to the frame, and rounds it to the Grid.
func (f Frame) PointIn(p r3.Vec) r3.Vec {
	return Snap(r3.Vec{X: f.In(p.X), Y: f.In(p.Y), Z: f.In(p.Z)})
}

// PointOut converts a point of the frame to the model.
func (f Frame) PointOut(p r3.Vec) r3.Vec {
	return r3.Vec{X: f.Out(p.X), Y: f.Out(p.Y), Z: f.Out(p.Z)}
}

// Snap rounds p to the Grid.
func Snap(p r3.Vec) r3.Vec {
	snap := func(x float64) float64 { return math.RoundToEven(x/Grid) * Grid }
	return r3.Vec{X: snap(p.X), Y: snap(p.Y), Z: snap(p.Z)}
}

// A row is a plane's u and e, or the difference of two planes'.
type row struct{ x, y, z, e float64 }

// rounded is a plane as hi + lo, to a relative error below 2⁻¹⁰⁰ in each entry.
type rounded struct{ hi, lo row }

// fixed reports whether the plane has the FixedWeight. Its entries dwarf those of
// a moving plane, so a filter should not start from it.
func (r *rounded) fixed() bool { return r.hi.dot(r.hi) > 0x1p100 }

// The columns of an exact plane n·x − w·t + d. The speed is stored negated, so
// that the plane is the dot product with (x, y, z, t, 1).
const (
	colTime  = 3
	colConst = 4
	columns  = 5
)

// packed is an exact plane with all its limbs in one slice.
type packed struct {
	limbs []uint64
	size  [columns]uint8
	exp   [columns]int8
	neg   [columns]bool
}

// Planes is a set of moving planes, known by their numbers.
type Planes struct {
	rounded []rounded
	exact   []packed
	normals []r3.Vec
}

// Len returns the number of planes.
func (p *Planes) Len() int { return len(p.rounded) }

// Reserve gives an empty set the memory for n planes, and a few more. Unlike Grow, it
// leaves fresh memory for the cores that define them to touch.
func (p *Planes) Reserve(n int) {
	n += n / 16
	p.rounded, p.exact, p.normals = make([]rounded, 0, n), make([]packed, 0, n), make([]r3.Vec, 0, n)
}

// Grow makes room for n more planes and returns the number of the first.
func (p *Planes) Grow(n int) int32 {
	first := p.Len()
	p.rounded = slices.Grow(p.rounded, n)[:first+n]
	p.exact = slices.Grow(p.exact, n)[:first+n]
	p.normals = slices.Grow(p.normals, n)[:first+n]
	return int32(first)
}

// Normal returns the unit normal of plane i, which points into the solid, to
// within NormalError in each coordinate.
func (p *Planes) Normal(i int32) r3.Vec { return p.normals[i] }

// Level says where plane i is: at time t, its Normal times any of its points is
// level + speed·t. Both have a relative error below 2⁻⁴⁹.
func (p *Planes) Level(i int32) (level, speed float64) {
	u := &p.rounded[i].hi
	speed = 1 / math.Sqrt(u.dot(*u))
	return -u.e * speed, speed
}

// Prefetch lists what the filters read of some planes.
func (p *Planes) Prefetch(l *prefetch.List, planes []int32) {
	for _, i := range planes {
		prefetch.Add(l, p.rounded, i)
		prefetch.Add(l, p.normals, i)
	}
}

// PrefetchExact lists what a tie reads of some planes. That takes two steps, since the
// first says where the limbs are.
func (p *Planes) PrefetchExact(l *prefetch.List, planes *[4]int32, second bool) {
	for _, i := range planes {
		if second {
			limbs := p.exact[i].limbs
			prefetch.Add(l, limbs, 0)
			prefetch.Add(l, limbs, len(limbs)-1)
		} else {
			prefetch.Add(l, p.exact, i)
		}
	}
}

// NormalError bounds the error of Normal.
const NormalError = 0x1p-50

func (p *Planes) load(i int32, into *[columns]num) {
	plane := &p.exact[i]
	limbs := plane.limbs
	for c := range columns {
		n := plane.size[c]
		into[c] = num{limbs[:n], int32(plane.exp[c]), plane.neg[c]}
		limbs = limbs[n:]
	}
}

// perturbation returns plane i's tilt R as x, y, z and its shift r as e, each
// in [−1, 1).
func perturbation(i int32) row {
	return row{noise(i, 0), noise(i, 1), noise(i, 2), noise(i, 3)}
}

func noise(i int32, entry uint64) float64 {
	return float64(int64(scramble.Bits(uint64(i)<<2|entry))>>11) * 0x1p-52
}
