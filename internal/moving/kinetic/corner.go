package kinetic

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Corner is the vertex of three planes just after they leave a common point.
type Corner struct {
	Planes [3]int32
	Span   int8 // of the planes, in their order; if zero, there is no such vertex
	// If the planes are level, they move along an axis as one, and only their shifts
	// tell such corners apart. Then the ball holds the term in δ, not the velocity.
	level bool
	ball  Ball
	slack float64 // the error of a plane's value there, for each unit of its u
}

// level reports whether two planes face most nearly along the same axis, and move along
// it at exactly the same speed, as those of a flat side with faint noise do. That speed
// is a float, so two that are not the same differ by far more than the rounding here.
func level(a, b *rounded) bool {
	same := func(hi, lo, otherHi, otherLo float64) bool {
		return hi == otherHi && 2*hi*hi > max(a.hi.dot(a.hi), b.hi.dot(b.hi))*roundUp && math.Abs(lo-otherLo) <= 0x1p-90*math.Abs(hi)
	}
	return same(a.hi.z, a.lo.z, b.hi.z, b.lo.z) || same(a.hi.y, a.lo.y, b.hi.y, b.lo.y) || same(a.hi.x, a.lo.x, b.hi.x, b.lo.x)
}

// shifted returns a plane whose constant is its shift.
func (p *Planes) shifted(i int32) rounded {
	r := p.rounded[i]
	r.hi.e, r.lo.e = noise(i, 3), 0
	return r
}

// shiftedVertex is solve for the term in δ of a vertex. The radius is infinite if
// floats cannot find it.
func (p *Planes) shiftedVertex(a, b, c int32) (shift Ball, span int, sure bool) {
	var s system
	u, v, w := p.shifted(a), p.shifted(b), p.shifted(c)
	s.anchor(&u, &v, &w)
	if shift, span, sure = s.solve(); span == 0 {
		shift.Radius = math.Inf(1)
	}
	return shift, span, sure
}

// shiftedSide returns the sign of the term in δ of plane q, where that of a vertex on
// the plane from lies in the ball, or zero if it is not certain.
func (k *Kernel) shiftedSide(shift Ball, from, q int32) int {
	u, v := k.planes.shifted(from), k.planes.shifted(q)
	sign, _ := certain(shift.value(difference(&u, &v)))
	if sign != 0 {
		k.Tiers.Perturbed++
	}
	return sign
}

// Corner returns the vertex of a, b and c.
func (k *Kernel) Corner(a, b, c int32) Corner {
	var (
		p, corner = k.planes.rounded, Corner{Planes: [3]int32{a, b, c}}
		sign      int
		sure      bool
	)
	if corner.level = level(&p[a], &p[b]) && level(&p[a], &p[c]); corner.level {
		corner.ball, sign, sure = k.planes.shiftedVertex(a, b, c)
	} else {
		corner.ball, sign, sure = k.planes.velocity(a, b, c)
	}
	if sure {
		k.Tiers.Float++
	} else {
		sign = k.Span(a, b, c)
	}
	corner.Span = int8(sign)
	at := corner.ball.Centre
	corner.slack = roundUp*corner.ball.Radius + dotError*(math.Abs(at.X)+math.Abs(at.Y)+math.Abs(at.Z))
	return corner
}

// BareCorner returns a corner of a known span, for the caller to fill in the planes.
// It spares working out a velocity that may never be needed.
func BareCorner(span int8) Corner {
	return Corner{Span: span, ball: Ball{Radius: math.Inf(1)}, slack: math.Inf(1)}
}

// velocity is solve for the velocity of a vertex. The radius is infinite if
// floats cannot find it.
func (p *Planes) velocity(a, b, c int32) (velocity Ball, span int, sure bool) {
	var s system
	s.anchor(&p.rounded[a], &p.rounded[b], &p.rounded[c])
	s.g[0].e, s.g[1].e, s.g[2].e = -1, 0, 0
	s.m[0].e, s.m[1].e, s.m[2].e = 1, 0, 0
	if velocity, span, sure = s.solve(); span == 0 {
		velocity.Radius = math.Inf(1)
	}
	return velocity, span, sure
}

// Drift estimates how fast the corner slides along its first plane, squared.
func (k *Kernel) Drift(c *Corner) float64 {
	if math.IsInf(c.ball.Radius, 1) {
		return math.MaxFloat64
	}
	drift := r3.Norm2(r3.Cross(c.ball.Centre, k.planes.normals[c.Planes[0]]))
	if c.level {
		return 0x1p-600 * drift
	}
	return drift
}

// Along estimates how fast the corner runs along the cross product of the normals
// of a and b, two of its planes.
func (k *Kernel) Along(c *Corner, a, b int32) float64 {
	p := k.planes.rounded
	g, _ := difference(&p[a], &p[b])
	v := c.ball.Centre
	return p[a].hi.cross(g).dot(row{x: v.X, y: v.Y, z: v.Z})
}

// From returns the corner as seen from another, which is good only for estimates.
func (c Corner) From(centre *Corner) Corner {
	c.ball.Centre = r3.Sub(c.ball.Centre, centre.ball.Centre)
	return c
}

// Speed estimates how fast the corner moves, squared.
func (c Corner) Speed() float64 { return r3.Norm2(c.ball.Centre) }

// SideAtStart returns the sign of plane q, which passes through the same common
// point, at the corner. It is zero only if q is one of the corner's planes.
func (k *Kernel) SideAtStart(c *Corner, q int32) int {
	p, v := k.planes.rounded, &c.Planes
	if !c.level {
		// This is Ball.value with a looser bound, most of which the corner has ready.
		u, at := &p[q].hi, &c.ball.Centre
		if sign := clearSign(u.x*at.X+u.y*at.Y+u.z*at.Z-1, u.apart(row{})*c.slack+dotError); sign != 0 {
			k.Tiers.Float++
			return int(sign)
		}
	} else if level(&p[v[0]], &p[q]) {
		if sign := k.shiftedSide(c.ball, v[0], q); sign != 0 {
			return sign
		}
	}
	if q == v[0] || q == v[1] || q == v[2] {
		return 0
	}
	return k.sideNearStart(*v, int(c.Span), q)
}

// sideNearStart is SideAtStart for a plane that passes too near for a corner's
// velocity to tell. Span is that of v.
func (k *Kernel) sideNearStart(v [3]int32, span int, q int32) int {
	if closing := k.Closing(v[0], v[1], v[2], q); closing != 0 {
		return closing * span
	}
	// The four planes keep a common point, so only their shifts part them.
	shift, _, _ := k.planes.shiftedVertex(v[0], v[1], v[2])
	if sign := k.shiftedSide(shift, v[0], q); sign != 0 {
		return sign
	}
	return k.sideForever(v, q)
}
