package kinetic

import (
	"cmp"
	"math"
	"slices"
)

// With Σ μᵢuᵢ = 0 and Σ μᵢ = 1 over its planes, an event at the point x + δx′
// happens at
//
//	Σ μᵢeᵢ  +  δ·Σ μᵢrᵢ  +  ε·Σ μᵢRᵢ·x  +  εδ·Σ μᵢRᵢ·x′  + …
//
// Events are ordered by these four terms. The first two depend only on the
// support, the planes with μᵢ ≠ 0. Events with different supports differ in the
// second; events with the same support are different points, so they differ in
// the third or the fourth.

// Sort returns four planes in rising order.
func Sort(a, b, c, d int32) (first, second, third, fourth int32) {
	a, b, c, d = min(a, b), max(a, b), min(c, d), max(c, d)
	return min(a, c), min(max(a, c), min(b, d)), max(max(a, c), min(b, d)), max(b, d)
}

// Sorted is Sort for a list.
func Sorted(q [4]int32) (sorted [4]int32) {
	sorted[0], sorted[1], sorted[2], sorted[3] = Sort(q[0], q[1], q[2], q[3])
	return sorted
}

// SamePlanes reports whether two lists hold the same four planes.
func SamePlanes(a, b [4]int32) bool { return Sorted(a) == Sorted(b) }

// Compare returns −1 if a happens before b, and 1 if after. These laws hold:
//
//  1. Compare(a, b) is 0 if and only if a and b have the same planes, in any order.
//  2. Compare(a, b) = −Compare(b, a).
//  3. If a is before b, and b before c, then a is before c.
//  4. If a's time without the perturbation is less than b's, a is before b.
//  5. If After(b, t) but not After(a, t), a is before b.
//  6. The answer depends only on the planes and their numbers: not on the tier that
//     gives it, the kernel, or what was compared before.
//
// This one does not: that events at one time keep their order when planes are
// numbered differently. The perturbation is drawn from those numbers.
func (k *Kernel) Compare(a, b *Event) int {
	if sign := triageOrder(a, b); sign != 0 {
		k.Tiers.Float++
		return sign
	}
	if SamePlanes(a.Planes, b.Planes) {
		return 0
	}
	p, q := k.refine(a), k.refine(b)
	if sign := k.exactOrder(p, q); sign != 0 {
		k.Tiers.Exact++
		return sign
	}
	k.Tiers.Perturbed++
	return k.perturbedOrder(a, b)
}

// triageOrder compares the bounds on two times, and is zero if they overlap.
func triageOrder(a, b *Event) int {
	switch {
	case a.Late < b.Early:
		return -1
	case b.Late < a.Early:
		return 1
	}
	return 0
}

// exactOrder compares two times without the perturbation, and is zero if they are equal.
func (k *Kernel) exactOrder(p, q *detail) int {
	if p.support == q.support || p.alike == q.alike {
		return 0
	}
	if p.plain && q.plain {
		return cmp.Compare(p.hi, q.hi)
	}
	if sign, _ := certain((p.hi-q.hi)+(p.lo-q.lo), 0x1p-98*(math.Abs(p.hi)+math.Abs(q.hi))); sign != 0 {
		return sign
	}
	// The events of a symmetric solid mostly have the very same fraction, whose sign floats have compared.
	if compareAbs(p.over, q.over) == 0 && compareAbs(p.under, q.under) == 0 {
		return 0
	}
	sign := k.scratch().compareFractions(p.over, p.under, q.over, q.under)
	switch {
	case sign != 0:
	case slices.Compare(p.alike[:], q.alike[:]) < 0:
		q.alike = p.alike
	default:
		p.alike = q.alike
	}
	return sign
}

// perturbedOrder compares two refined events of one time, by each term in turn.
func (k *Kernel) perturbedOrder(a, b *Event) int {
	if sign := k.shiftOrder(a.detail, b.detail); sign != 0 {
		return sign
	}
	if sign := k.tiltOrder(a, b); sign != 0 {
		return sign
	}
	if sign := k.mixedOrder(a, b); sign != 0 {
		return sign
	}
	panic(ErrTie)
}

// shiftOrder compares the terms in δ. Like the next two, it tries floats first, and
// is zero only if the terms are equal.
func (k *Kernel) shiftOrder(p, q *detail) int {
	if p.support == q.support {
		return 0
	}
	if sign := p.shift.compare(q.shift); sign != 0 {
		return sign
	}
	return k.compareTerms(p, q, true, false)
}

// tiltOrder compares the terms in ε.
func (k *Kernel) tiltOrder(a, b *Event) int {
	p, q := a.detail, b.detail
	if sign := p.tilt(a.Point).compare(q.tilt(b.Point)); sign != 0 {
		return sign
	}
	if p.support == q.support && k.locate(p) && k.locate(q) && p.point == q.point {
		return 0
	}
	return k.compareTerms(p, q, false, true)
}

// mixedOrder compares the terms in εδ.
func (k *Kernel) mixedOrder(a, b *Event) int {
	if x, ok := k.shiftedPoint(a); ok {
		if y, ok := k.shiftedPoint(b); ok {
			if sign := a.detail.tilt(x).compare(b.detail.tilt(y)); sign != 0 {
				return sign
			}
		}
	}
	return k.compareTerms(a.detail, b.detail, true, true)
}

// compareTerms compares exactly the terms in δ, ε or εδ of two times.
func (k *Kernel) compareTerms(p, q *detail, shifted, tilted bool) int {
	z := k.scratch()
	term := func(d *detail) (over, under num) {
		k.load(d.planes[:]...)
		if shifted {
			k.shift(d.planes[:]...)
		}
		point := k.meet()
		if !tilted {
			return point[colTime], point[colConst]
		}
		lambda := k.dependency()
		for i, plane := range d.planes {
			if slices.Contains(d.support[:], plane) {
				tilt := k.tilt(i, plane)
				over = z.add(over, z.mul(lambda[i], z.dot(tilt[:], point[:])))
			}
		}
		return over, z.mul(d.under, point[colConst])
	}
	a, b := term(p)
	c, d := term(q)
	return z.compareFractions(a, b, c, d)
}

// After reports whether the event happens after the time t + t₀.
func (k *Kernel) After(e *Event, t float64) bool {
	if e.Early > t || e.Late <= t {
		k.Tiers.Float++
		return e.Early > t
	}
	k.Tiers.Exact++
	d := k.refine(e)
	z := k.scratch()
	return z.sub(d.over, z.mul(d.under, z.float(t))).sign()*d.under.sign() > 0
}
