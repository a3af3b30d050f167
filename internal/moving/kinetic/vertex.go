package kinetic

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Locate returns a ball around the vertex of three planes at time t. Its radius
// is infinite if they share a direction.
func (k *Kernel) Locate(v [3]int32, t float64) Ball {
	if ball, sign := k.planes.vertex(v, t); sign != 0 && ball.Radius < loosest {
		return ball
	}
	if k.Span(v[0], v[1], v[2]) == 0 {
		return Ball{Radius: math.Inf(1)}
	}
	return around(k.Position(v, t))
}

// vertex is solve for a vertex at time t. The sign is zero if floats cannot find it.
func (p *Planes) vertex(v [3]int32, t float64) (ball Ball, sign int) {
	if sign = p.vectorVertex(&v, t, &ball); sign != 0 {
		return ball, sign
	}
	return p.vertexPortably(v, t)
}

func (p *Planes) vertexPortably(v [3]int32, t float64) (Ball, int) {
	var s system
	s.anchor(&p.rounded[v[0]], &p.rounded[v[1]], &p.rounded[v[2]])
	s.g[0].e -= t
	s.m[0].e += math.Abs(t)
	ball, sign, _ := s.solve()
	return ball, sign
}

// loosest is the largest error that a float point may have before it is
// computed again exactly. It affects speed only.
const loosest = 0x1p-16

// around returns the ball of the points that round to p.
func around(p r3.Vec) Ball {
	return Ball{p, 2 * unit * max(math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Z))}
}

// SideDuring returns the sign of plane q at the vertex v at the time of an
// event that is not theirs. The vertex must be finite then.
func (k *Kernel) SideDuring(v [3]int32, q int32, now, spare *Event) int {
	if !k.Meet(spare, v[0], v[1], v[2], q) {
		return k.sideForever(v, q)
	}
	return int(spare.Closing) * k.Orient(v[0], v[1], v[2]) * k.Compare(now, spare)
}

// sideForever returns the sign of q at a vertex that keeps its distance from q.
// Replacing the constant column of the four planes by their values at the vertex
// leaves their minors as they are, and makes each a multiple of q's value.
func (k *Kernel) sideForever(v [3]int32, q int32) int {
	k.Tiers.Exact++
	z, rows := k.scratch(), k.load(v[0], v[1], v[2], q)
	for omit := colTime; omit >= 0; omit-- {
		var m [4][3]num
		for i := range m {
			copy(m[i][:omit], rows[i][:omit])
			copy(m[i][omit:], rows[i][omit+1:colConst])
		}
		factor := z.det3(m[0][:], m[1][:], m[2][:]).sign()
		if factor == 0 {
			continue
		}
		for i := range m {
			copy(rows[i][:], m[i][:])
		}
		lambda, constants := k.dependency(), k.column(colConst)
		if sign := z.dot(lambda[:], constants[:]).sign(); sign != 0 {
			return sign * factor
		}
		k.Tiers.Perturbed++
		k.shift(v[0], v[1], v[2], q)
		constants = k.column(colConst)
		if sign := z.dot(lambda[:], constants[:]).sign(); sign != 0 {
			return sign * factor
		}
		break
	}
	panic(ErrTie)
}

// SideOfBox returns the sign that plane q has throughout a box and a span of
// time, or zero if that is not certain.
func (k *Kernel) SideOfBox(q int32, box r3.Box, from, to float64) int {
	u := k.planes.rounded[q].hi
	m, size := u.abs(), r3.Sub(box.Max, box.Min)
	u.e -= from
	m.e += math.Abs(from)
	// Twice the true radius covers the rounding of the centre and the size.
	value, bound := Ball{Centre: r3.Scale(0.5, r3.Add(box.Min, box.Max))}.value(u, m)
	sign, _ := certain(value, 2*bound+m.dot(row{x: size.X, y: size.Y, z: size.Z})+2*(to-from))
	return sign
}
