package hpfc2d

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/spatial/r2"
)

// An exact coordinate is stored as its rank among the numbers that its pixel
// holds. One bit says which numbers: decimals with the layer's count of
// digits, or all float64 values.

// maxDigits is the largest power of ten that a float64 holds exactly.
const maxDigits = 22

// ordinal numbers the float64 values in order. Both zeros are 0.
func ordinal(x float64) int64 {
	n := int64(math.Float64bits(math.Abs(x)))
	if x < 0 {
		return -n
	}
	return n
}

func fromOrdinal(n int64) float64 {
	if n < 0 {
		return -fromOrdinal(-n)
	}
	return math.Float64frombits(uint64(n))
}

// width returns the number of bits for a rank among the integers from lo to hi.
func width(lo, hi int64) uint { return uint(bits.Len64(uint64(hi - lo))) }

// decimalRange returns integers that bound the span when divided by scale.
func decimalRange(s span, scale float64) (lo, hi int64) {
	const limit = 1 << 53
	return int64(min(max(math.Floor(s.lo*scale), -limit), limit)), int64(min(max(math.Ceil(s.hi*scale), -limit), limit))
}

// decimal returns the integer that gives x when divided by scale, if there is one.
func decimal(x, scale float64) (int64, bool) {
	n := math.Round(x * scale)
	return int64(n), math.Abs(n) < 1<<53 && n/scale == x
}

// bestDigits returns the count of digits that saves the most on a sample of points.
func bestDigits(points []r2.Vec) int {
	const sample = 64
	best, most := 0, 0.0
	for digits := range maxDigits + 1 {
		saved := 0.0
		for i := 0; i < len(points); i += len(points)/sample + 1 {
			for _, x := range [...]float64{points[i].X, points[i].Y} {
				if n, ok := decimal(x, math.Pow10(digits)); ok {
					saved += float64(53 - bits.Len64(uint64(max(n, -n))))
				}
			}
		}
		if saved > most {
			best, most = digits, saved
		}
	}
	return best
}

type coordinateWriter struct {
	bitWriter
	digits int
}

func (w *coordinateWriter) add(p r2.Vec, region rect) {
	w.number(p.X, region.x)
	w.number(p.Y, region.y)
}

func (w *coordinateWriter) number(x float64, s span) {
	scale := math.Pow10(w.digits)
	lo, hi := decimalRange(s, scale)
	n, ok := decimal(x, scale)
	if ok = ok && lo <= n && n <= hi; !ok {
		lo, n, hi = ordinal(s.lo), ordinal(x), ordinal(s.hi)
	}
	w.write(flag(ok), 1)
	w.write(uint64(n-lo), width(lo, hi))
}

type coordinateReader struct {
	bitReader
	digits int
}

func (r *coordinateReader) point(region rect) r2.Vec {
	return r2.Vec{X: r.number(region.x), Y: r.number(region.y)}
}

func (r *coordinateReader) number(s span) float64 {
	if r.read(1) == 1 {
		scale := math.Pow10(r.digits)
		lo, hi := decimalRange(s, scale)
		return float64(lo+int64(r.read(width(lo, hi)))) / scale
	}
	lo, hi := ordinal(s.lo), ordinal(s.hi)
	return fromOrdinal(max(lo+int64(r.read(width(lo, hi))), -math.MaxInt64))
}

// appendQuantized places the junctions of a pixel that has no coordinates: one
// alone in the middle, and each of several towards its own crossings.
func appendQuantized(points []r2.Vec, w *word, region rect) []r2.Vec {
	centre, corners := region.box().Center(), region.corners()
	if w.vertices == 1 {
		return append(points, centre)
	}
	placed := int32(0)
	for first, x := range w.crossings {
		if x.vertex != placed {
			continue
		}
		var sum r2.Vec
		n := 0.0
		for k := int32(first); n == 0 || k != int32(first); k = w.crossings[k].next {
			r := w.crossings[k].road
			along := float64(k-w.first[r]+1) / float64(w.count(r)+1)
			sum = r2.Add(sum, r2.Add(r2.Sub(corners[r], centre), r2.Scale(along, r2.Sub(corners[r.clockwise()], corners[r]))))
			n++
		}
		points = append(points, r2.Add(centre, r2.Scale(0.75/n, sum)))
		placed++
	}
	return points
}
