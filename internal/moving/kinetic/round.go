package kinetic

import (
	"math"
	"math/bits"
)

// leading returns a, which is not zero, as (hi + lo)·2^exp with hi in [1, 2)
// and a relative error below 2⁻¹⁰⁴.
func (a num) leading() (hi, lo float64, exp int) {
	n := len(a.limbs)
	x0, x1, x2 := a.limbs[n-1], uint64(0), uint64(0)
	if n > 1 {
		x1 = a.limbs[n-2]
	}
	if n > 2 {
		x2 = a.limbs[n-3]
	}
	shift := uint(bits.LeadingZeros64(x0))
	x0, x1 = x0<<shift|x1>>(64-shift), x1<<shift|x2>>(64-shift)
	hi = float64(int64(x0>>11)) * 0x1p-52
	lo = float64(int64((x0&0x7ff)<<52|x1>>12)) * 0x1p-115
	if a.neg {
		hi, lo = -hi, -lo
	}
	return hi, lo, a.magnitude() - 1
}

// ratio returns a/b as hi + lo, with a relative error below 2⁻¹⁰⁰ and hi the
// float nearest to that sum.
func ratio(a, b num) (hi, lo float64) {
	if a.isZero() {
		return 0, 0
	}
	ah, al, ae := a.leading()
	bh, bl, be := b.leading()
	hi, lo = divide(ah, al, bh, bl)
	return timesPower(hi, ae-be), timesPower(lo, ae-be)
}

// divide returns the quotient of two numbers that are each a high and a low part.
func divide(ah, al, bh, bl float64) (hi, lo float64) {
	q := ah / bh
	rest := math.FMA(-q, bl, math.FMA(-q, bh, ah)+al) / bh
	hi = q + rest
	return hi, rest - (hi - q)
}

// timesPower is a quick math.Ldexp.
func timesPower(x float64, exp int) float64 {
	if uint(exp+1000) > 2000 {
		return math.Ldexp(x, exp)
	}
	return x * math.Float64frombits(uint64(exp+1023)<<52)
}

// quotient returns the float nearest to a/b, ties to even, so that equal
// fractions give equal floats.
func (z *arena) quotient(a, b num) float64 {
	hi, lo := ratio(a, b)
	other := hi + lo*(1+0x1p-40)
	if other == hi {
		return hi
	}
	// a/b lies so near the middle of hi and other that the error could matter.
	side := z.compareFractions(a, b, z.add(z.float(hi), z.float(other)), z.float(2))
	if side == 0 && math.Float64bits(hi)&1 == 0 || side != 0 && (side > 0) == (hi > other) {
		return hi
	}
	return other
}
