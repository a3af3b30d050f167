package kinetic

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/spatial/r3"
)

// Nearly every point is a multiple of 2⁻⁶³. Then its plane is defined in a fixed number
// of words, with few branches, and is the same to the bit as that from defineThrough.

// words is a fraction of three words, and a mask that is all ones if it is negative.
type words struct{ low, middle, high, minus uint64 }

// A wordPoint is in units of 2⁻⁶³.
type wordPoint struct{ x, y, z int64 }

// toWords also reports whether that is exact, and differences cannot overflow.
func toWords(p r3.Vec) (wordPoint, bool) {
	x, y, z := p.X*0x1p63, p.Y*0x1p63, p.Z*0x1p63
	w := wordPoint{int64(x), int64(y), int64(z)}
	return w, float64(w.x) == x && float64(w.y) == y && float64(w.z) == z && (w.x+1<<62)|(w.y+1<<62)|(w.z+1<<62) >= 0
}

// some returns 1 unless x is zero, with no branch.
func some(x uint64) uint64 { return (x | -x) >> 63 }

// minor returns a·d − b·c in the upper two words.
func minor(a, b, c, d int64) words {
	h, l := bits.Mul64(uint64(a), uint64(d))
	g, m := bits.Mul64(uint64(b), uint64(c))
	l, borrow := bits.Sub64(l, m, 0)
	h -= g + borrow + uint64(a>>63&d+d>>63&a-b>>63&c-c>>63&b)
	minus := uint64(int64(h) >> 63)
	l, borrow = bits.Sub64(l^minus, minus, 0)
	return words{0, l, (h ^ minus) - minus - borrow, minus}
}

// shifted moves the upper two words up by at most 64 bits.
func (a words) shifted(n uint) words {
	return words{0, a.middle << n, a.high<<n | a.middle>>(64-n), a.minus}
}

// larger compares the magnitudes of the upper two words, and returns 1 if a's is the larger.
func (a words) larger(b words) uint64 {
	_, borrow := bits.Sub64(b.middle, a.middle, 0)
	_, borrow = bits.Sub64(b.high, a.high, borrow)
	return borrow
}

// times multiplies the upper two words by a fraction of one word.
func (a words) times(x uint64) words {
	carry, low := bits.Mul64(a.middle, x)
	high, middle := bits.Mul64(a.high, x)
	middle, carry = bits.Add64(middle, carry, 0)
	return words{low, middle, high + carry, a.minus}
}

// plusProduct adds n·x to a sum in two's complement, whose minus is its fourth word.
func (a words) plusProduct(n words, x int64) words {
	term, minus := n.times(2*uint64(max(x, -x))), n.minus^uint64(x>>63)
	low, carry := bits.Add64(a.low, term.low^minus, minus&1)
	middle, carry := bits.Add64(a.middle, term.middle^minus, carry)
	high, carry := bits.Add64(a.high, term.high^minus, carry)
	return words{low, middle, high, a.minus + minus + carry}
}

// settled turns a sum of products back into a magnitude and a sign. It must be a fraction.
func (a words) settled() words {
	low, borrow := bits.Sub64(a.low^a.minus, a.minus, 0)
	middle, borrow := bits.Sub64(a.middle^a.minus, a.minus, borrow)
	return words{low, middle, (a.high ^ a.minus) - a.minus - borrow, a.minus}
}

// leading is that of a num, with the power of two multiplied in.
func (a words) leading() (hi, lo float64) {
	exp := uint64(1023 - 53)
	for a.high == 0 {
		if a.middle|a.low == 0 {
			return 0, 0
		}
		a, exp = words{0, a.low, a.middle, a.minus}, exp-64
	}
	shift := uint64(bits.LeadingZeros64(a.high)) & 63
	x0, x1 := a.high<<shift|a.middle>>1>>(63-shift), a.middle<<shift|a.low>>1>>(63-shift)
	scale := math.Float64frombits((exp-shift)<<52 | a.minus<<63)
	return float64(int64(x0>>11)) * scale, float64(int64((x0&0x7ff)<<52|x1>>12)) * (scale * 0x1p-63)
}

// defineInWords is Define at weight 1. It does nothing, and reports false, unless the
// points fit in words and span a plane whose slopes are plainly rounded.
func (k *Kernel) defineInWords(i int32, a, b, c r3.Vec) bool {
	o, okA := toWords(a)
	p, okC := toWords(c)
	q, okB := toWords(b)
	p, q = wordPoint{p.x - o.x, p.y - o.y, p.z - o.z}, wordPoint{q.x - o.x, q.y - o.y, q.z - o.z}
	x, y, z := minor(p.y, p.z, q.y, q.z), minor(p.z, p.x, q.z, q.x), minor(p.x, p.y, q.x, q.y)
	inX, inY, inZ := some(x.high|x.middle), some(y.high|y.middle), some(z.high|z.middle)
	switch {
	case !okA || !okB || !okC || inX+inY+inZ == 0:
		return false
	case inX+inY+inZ == 1:
		x, y, z = words{high: inX, minus: x.minus}, words{high: inY, minus: y.minus}, words{high: inZ, minus: z.minus}
	case x.high|y.high|z.high == 0:
		x, y, z = x.shifted(64), y.shifted(64), z.shifted(64)
	}
	shift := uint(bits.LeadingZeros64(x.high|y.high|z.high)) & 63
	x, y, z = x.shifted(shift), y.shifted(shift), z.shifted(shift)

	// The largest entry is the first of its size, and the other two follow it in turn.
	last := z.larger(x) & z.larger(y)
	axis := 2*last + y.larger(x)&^last
	var hi, lo [5]float64
	hi[0], lo[0] = x.leading()
	hi[1], lo[1] = y.leading()
	hi[2], lo[2] = z.leading()
	hi[3], lo[3], hi[4], lo[4] = hi[0], lo[0], hi[1], lo[1]
	s, sRest := divide(hi[axis+1], lo[axis+1], hi[axis], lo[axis])
	t, tRest := divide(hi[axis+2], lo[axis+2], hi[axis], lo[axis])
	if s+sRest*(1+0x1p-40) != s || t+tRest*(1+0x1p-40) != t {
		return false
	}
	major := words{middle: [3]uint64{x.middle, y.middle, z.middle}[axis], high: max(x.high, y.high, z.high)}
	half := major.times(uint64(int64(0x1p52*math.Sqrt(1+(float64(s*s)+float64(t*t))))) << 11) // of the speed

	sum := words{}.plusProduct(x, -o.x).plusProduct(y, -o.y).plusProduct(z, -o.z)
	if sum.minus+1 > 1 || sum.minus != 0 && sum.high == 0 {
		return false // near a corner of the frame, the constant may be no fraction
	}
	d := sum.settled()

	wh, wl := half.leading()
	dh, dl := d.leading()
	r := &k.planes.rounded[i]
	r.hi.x, r.lo.x = divide(hi[0], lo[0], 2*wh, 2*wl)
	r.hi.y, r.lo.y = divide(hi[1], lo[1], 2*wh, 2*wl)
	r.hi.z, r.lo.z = divide(hi[2], lo[2], 2*wh, 2*wl)
	r.hi.e, r.lo.e = divide(dh, dl, 2*wh, 2*wl)
	k.planes.normals[i] = r3.Vec{X: r.hi.x, Y: r.hi.y, Z: r.hi.z}

	into, limbs := &k.planes.exact[i], (*[32]uint64)(k.room(32))
	n := into.put(0, limbs, 0, x, 0)
	n = into.put(1, limbs, n, y, 0)
	n = into.put(2, limbs, n, z, 0)
	n = into.put(colTime, limbs, n, words{half.low << 1, half.middle<<1 | half.low>>63, half.high<<1 | half.middle>>63, 1}, half.high>>63)
	n = into.put(colConst, limbs, n, d, 0)
	into.limbs, k.kept = limbs[:n], k.kept[n:]
	return true
}

// put makes a whole number and a fraction the plane's column c. It writes their limbs
// from place n on, and returns where they end.
func (p *packed) put(c int, limbs *[32]uint64, n uint64, a words, whole uint64) uint64 {
	// Each limb is written over the last until one is not zero.
	first, low, middle, high := n, some(a.low), some(a.low|a.middle), some(a.low|a.middle|a.high)
	limbs[n%32] = a.low
	limbs[(n+low)%32] = a.middle
	limbs[(n+low+middle)%32] = a.high
	limbs[(n+low+middle+high)%32] = whole
	n += low + middle*some(a.middle|a.high|whole) + high*some(a.high|whole) + whole
	p.size[c], p.exp[c], p.neg[c] = uint8(n-first), -int8(low+middle+high), a.minus != 0
	return n
}
