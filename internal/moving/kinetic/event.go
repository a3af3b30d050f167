package kinetic

import "math"

// An Event is the point of space and time where four planes meet.
type Event struct {
	Planes      [4]int32
	Point       Ball
	Early, Late float64 // bounds on the time
	Closing     int8    // Kernel.Closing of the planes, in their order

	refined bool
	detail  *detail // what ties need; kept for reuse when the Event is filled again
}

// Meet fills e with the event of four planes. It returns false if they never meet.
func (k *Kernel) Meet(e *Event, a, b, c, d int32) bool {
	e.Planes[0], e.Planes[1], e.Planes[2], e.Planes[3], e.refined = a, b, c, d, false
	if k.planes.vectorMeet(e) {
		k.Tiers.Float++
		return true
	}
	return k.meetPortably(e)
}

func (k *Kernel) meetPortably(e *Event) bool {
	p, a, b, c, d := k.planes.rounded, e.Planes[0], e.Planes[1], e.Planes[2], e.Planes[3]
	var s system
	s.spread(&p[a], &p[b], &p[c], &p[d])
	point, sign, sure := s.solve()
	if sure && sign == 0 || !sure && k.twins(e.Planes) {
		k.Tiers.Float++
		return false
	}
	if sure {
		// A loose point will do if it is plainly far outside the model.
		far := math.Abs(point.Centre.X) + math.Abs(point.Centre.Y) + math.Abs(point.Centre.Z)
		if point.Radius < loosest*(1+far) {
			k.Tiers.Float++
			clock := &p[a]
			for i := 1; i < 4 && clock.fixed(); i++ {
				clock = &p[e.Planes[i]]
			}
			time, bound := point.value(clock.hi, clock.hi.abs())
			e.Point, e.Closing, e.Early, e.Late = point, int8(sign), time-2*bound, time+2*bound
			return true
		}
	}
	k.Tiers.Exact++
	z := k.scratch()
	k.load(a, b, c, d)
	exact := k.meet()
	if exact[colConst].isZero() {
		return false
	}
	e.Point, e.Closing = around(z.point(exact[:], exact[colConst])), int8(exact[colConst].sign())
	time, _ := ratio(exact[colTime], exact[colConst])
	e.narrow(time)
	return true
}

// narrow sets the bounds on the time from its rounded value.
func (e *Event) narrow(time float64) {
	bound := 4 * unit * math.Abs(time)
	e.Early, e.Late = time-bound, time+bound
}

// Side returns the sign of plane q, which is not one of the event's, at the
// event. It is never zero.
func (k *Kernel) Side(e *Event, q int32) int {
	p := k.planes.rounded
	from := nearest(nearest(&p[e.Planes[0]], &p[e.Planes[1]], &p[q]), nearest(&p[e.Planes[2]], &p[e.Planes[3]], &p[q]), &p[q])
	if sign, _ := certain(e.Point.value(difference(from, &p[q]))); sign != 0 {
		k.Tiers.Float++
		return sign
	}
	planes := [5]int32{e.Planes[0], e.Planes[1], e.Planes[2], e.Planes[3], q}
	z, rows := k.scratch(), k.load(planes[:]...)
	point := k.meet()
	if sign := z.dot(point[:], rows[4][:]).sign(); sign != 0 {
		k.Tiers.Exact++
		return sign * point[colConst].sign()
	}
	k.Tiers.Perturbed++
	if shifted, ok := k.shiftedPoint(e); ok {
		g, m := difference(from, &p[q])
		for _, plane := range e.Planes {
			if from == &p[plane] {
				g.e = noise(q, 3) - noise(plane, 3)
			}
		}
		m.e = math.Abs(g.e)
		if sign, _ := certain(shifted.value(g, m)); sign != 0 {
			return sign
		}
	}
	k.shift(planes[:]...)
	point = k.meet()
	if sign := z.dot(point[:], rows[4][:]).sign(); sign != 0 {
		return sign * point[colConst].sign()
	}
	panic(ErrTie)
}

// shiftedPoint returns the term in δ of the event's point, if floats can find it.
func (k *Kernel) shiftedPoint(e *Event) (Ball, bool) {
	var p [4]rounded
	for i, plane := range e.Planes {
		p[i] = k.planes.rounded[plane]
		p[i].hi.e, p[i].lo.e = noise(plane, 3), 0
	}
	var s system
	s.spread(&p[0], &p[1], &p[2], &p[3])
	point, sign, sure := s.solve()
	return point, sure && sign != 0
}
