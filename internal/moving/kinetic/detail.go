package kinetic

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/memory/prefetch"
)

// detail is the exact time of an event, and the other terms as floats.
type detail struct {
	planes, support [4]int32 // both sorted; the support is padded with −1
	alike           [4]int32 // the least support that is known to have the same time
	over, under     num      // the time, as a fraction
	hi, lo          float64  // the time, to 2⁻¹⁰⁰ of itself
	plain           bool     // the time is exactly hi
	shift           estimate
	slope, size     row // Σ μᵢRᵢ, and its magnitudes
	limbs           []uint64
	room            [16]uint64 // for those, if they fit

	point               r3.Vec // rounded, once located
	located, plainPoint bool   // plainPoint: the point is exactly that
}

// An estimate is a value that is off by at most bound.
type estimate struct{ value, bound float64 }

func (a estimate) compare(b estimate) int {
	sign, _ := certain(a.value-b.value, roundUp*(a.bound+b.bound))
	return sign
}

// refine returns the event's detail, and works it out the first time.
func (k *Kernel) refine(e *Event) *detail {
	if e.refined {
		return e.detail
	}
	if e.detail == nil {
		e.detail = new(detail)
		e.detail.limbs = e.detail.room[:]
	}
	e.refined = true
	d, z := e.detail, k.scratch()
	d.planes, d.located = Sorted(e.Planes), false
	k.load(d.planes[:]...)
	lambda, constants := k.dependency(), k.column(colConst)
	var weights [4]num
	var under num
	for i := range weights {
		weights[i] = z.mul(lambda[i], k.rows[i][colTime].negated())
		under = z.add(under, weights[i])
	}
	over := z.dot(lambda[:], constants[:])
	d.limbs = append(append(d.limbs[:0], over.limbs...), under.limbs...)
	d.over = num{d.limbs[:len(over.limbs)], over.exp, over.neg}
	d.under = num{d.limbs[len(over.limbs):], under.exp, under.neg}
	d.hi, d.lo = ratio(over, under)
	d.plain = math.Abs(d.lo) <= 0x1p-98*math.Abs(d.hi) && z.sub(over, z.mul(under, z.float(d.hi))).isZero()
	e.narrow(d.hi)

	d.support = [4]int32{-1, -1, -1, -1}
	var sum row
	n, size := 0, 0.0
	for i, plane := range d.planes {
		if weights[i].isZero() {
			continue
		}
		d.support[n] = plane
		n++
		mu, _ := ratio(weights[i], under)
		r := perturbation(plane)
		sum = row{sum.x + mu*r.x, sum.y + mu*r.y, sum.z + mu*r.z, sum.e + mu*r.e}
		size += math.Abs(mu)
	}
	// Each sum is off by at most 6 units of size, which is rowError of twice it.
	d.shift = estimate{sum.e, 2 * rowError * size}
	sum.e, d.alike = 0, d.support
	d.slope, d.size = sum, row{x: 2 * size, y: 2 * size, z: 2 * size}
	return d
}

// MeetExactly is Meet, and also works out what a tie will need. Another kernel may use the event.
func (k *Kernel) MeetExactly(e *Event, q *[4]int32) bool {
	if !k.Meet(e, q[0], q[1], q[2], q[3]) {
		return false
	}
	k.refine(e)
	return true
}

// Prefetch lists what a tie reads of an event.
func (e *Event) Prefetch(l *prefetch.List) { prefetch.Whole(l, e.detail) }

// locate fills in an event's point, and reports whether floats hold it exactly.
func (k *Kernel) locate(d *detail) bool {
	if !d.located {
		z := k.scratch()
		k.load(d.planes[:]...)
		exact := k.meet()
		d.point, d.located, d.plainPoint = z.point(exact[:], exact[colConst]), true, true
		for c, x := range [3]float64{d.point.X, d.point.Y, d.point.Z} {
			d.plainPoint = d.plainPoint && z.sub(exact[c], z.mul(exact[colConst], z.float(x))).isZero()
		}
	}
	return d.plainPoint
}

// tilt returns the term in ε of the time, or with the shifted point that in εδ.
func (d *detail) tilt(point Ball) estimate {
	value, bound := point.value(d.slope, d.size)
	return estimate{value, bound}
}
