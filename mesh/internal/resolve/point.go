package resolve

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/exact"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/geometry/triangulate"
)

// homogeneous is the point (x/w, y/w, z/w), with w > 0.
type homogeneous [4]exact.Wide

func lift(p r3.Vec) *homogeneous {
	return &homogeneous{exact.Widen(p.X), exact.Widen(p.Y), exact.Widen(p.Z), exact.Widen(1)}
}

// A point has rational coordinates.
type point struct {
	at    r3.Vec       // the nearest floats
	slack r3.Vec       // bounds the distance to them; zero where they are exact
	exact *homogeneous // nil if there is no slack, and in a mix until it is needed
	mixOf *[3]*point
}

func newPoint(h *homogeneous) point {
	var at, slack [3]float64
	for i := range at {
		x, rest := exact.Quotient(h[i], h[3])
		if at[i] = x; rest != 0 {
			slack[i] = 0x1p-53*math.Abs(x) + 0x1p-500
		}
	}
	if slack == [3]float64{} {
		h = nil // the floats are shorter
	}
	return point{at: surface.Vec(at), slack: surface.Vec(slack), exact: h}
}

// coordinates changes only a mix, which is one goroutine's own.
func (p *point) coordinates() *homogeneous {
	if p.exact == nil && p.mixOf != nil {
		p.exact = mix(p.mixOf)
	} else if p.exact == nil {
		return lift(p.at)
	}
	return p.exact
}

// between returns the point of the segment pq where a linear function vanishes. Its
// values at the ends must differ in sign.
func between(p, q *point, f *linear) point {
	from, to := p.coordinates(), q.coordinates()
	atFrom, atTo := f.of(from), f.of(to)
	if atFrom.Sign() < 0 {
		from, to, atFrom, atTo = to, from, atTo, atFrom
	}
	var h homogeneous
	for i := range h {
		h[i] = exact.Minor(atFrom, to[i], atTo, from[i])
	}
	return newPoint(&h)
}

// weights are those of a point inside a triangle. They are uneven so that it
// misses the diagonals of other triangles.
var weights = [3]float64{8.0 / 16, 5.0 / 16, 3.0 / 16}

// inside returns a point inside a triangle. Its floats are near, not the nearest,
// so it is good for [turn] but not for [compare].
func inside(corners [3]*point) point {
	var at, slack [3]float64
	first := surface.Array(corners[0].at)
	for i := range at {
		same := true
		for k, c := range corners {
			x, loose := surface.Array(c.at)[i], surface.Array(c.slack)[i]
			at[i] += weights[k] * x
			slack[i] += loose + 0x1p-51*math.Abs(x) + 0x1p-500
			same = same && x == first[i] && loose == 0
		}
		if same {
			at[i], slack[i] = first[i], 0
		}
	}
	return point{at: surface.Vec(at), slack: surface.Vec(slack), mixOf: &corners}
}

func mix(corners *[3]*point) *homogeneous {
	var (
		h       homogeneous
		factors [3]exact.Wide
		all     = [3]*homogeneous{corners[0].coordinates(), corners[1].coordinates(), corners[2].coordinates()}
	)
	for k := range corners {
		factors[k] = exact.Mul(exact.Widen(weights[k]), exact.Mul(all[(k+1)%3][3], all[(k+2)%3][3]))
	}
	for i := range h {
		h[i] = exact.Dot(factors[:], []exact.Wide{all[0][i], all[1][i], all[2][i]})
	}
	return &h
}

// compare orders points by x, then y, then z.
func compare(p, q *point) int {
	a, b, slack := surface.Array(p.at), surface.Array(q.at), surface.Array(r3.Add(p.slack, q.slack))
	for i := range a {
		order := cmp.Compare(a[i], b[i]) // rounding keeps order
		if order == 0 && slack[i] != 0 && p != q {
			g, h := p.coordinates(), q.coordinates()
			order = exact.Minor(g[i], h[3], h[i], g[3]).Sign()
		}
		if order != 0 {
			return order
		}
	}
	return 0
}

// A linear function of a point's homogeneous coordinates.
type linear [4]exact.Wide

func (f *linear) of(h *homogeneous) exact.Wide { return exact.Dot(f[:], h[:]) }

// line returns the function with the sign of turn(axis, a, b, ·).
func line(axis triangulate.Axis, a, b *point) (f linear) {
	kept := axis.Project(r3.Vec{X: 0, Y: 1, Z: 2})
	x, y, p, q := int(kept.X), int(kept.Y), a.coordinates(), b.coordinates()
	f[x], f[y], f[3] = exact.Minor(p[y], q[3], p[3], q[y]), exact.Minor(p[3], q[x], p[x], q[3]), exact.Minor(p[x], q[y], p[y], q[x])
	return f
}

// plane returns the function with the sign of Orient3D(c[0], c[1], c[2], ·).
func plane(c r3.Triangle) linear {
	n, back := exact.Cross(exact.Way(c[0], c[1]), exact.Way(c[0], c[2])), exact.Way(c[0], r3.Vec{})
	return linear{n[0], n[1], n[2], exact.Dot(n[:], back[:])}
}

// turn is Orient2D of three points seen along an axis.
func turn(axis triangulate.Axis, a, b, c *point) int {
	if a == b || b == c || c == a {
		return 0
	}
	p, q, r := axis.Project(a.at), axis.Project(b.at), axis.Project(c.at)
	slack := axis.Project(r3.Add(a.slack, r3.Add(b.slack, c.slack)))
	if slack == (r2.Vec{}) {
		return exact.Orient2D(p, q, r)
	}
	u, v := r2.Sub(q, p), r2.Sub(r, p)
	if slack.X == 0 && u.X == 0 && v.X == 0 || slack.Y == 0 && u.Y == 0 && v.Y == 0 {
		return 0
	}
	// Twice the effect of the slack on each product, and of its four roundings.
	left, right := u.X*v.Y, u.Y*v.X
	bound := 2*(slack.X*(math.Abs(u.Y)+math.Abs(v.Y)+2*slack.Y)+slack.Y*(math.Abs(u.X)+math.Abs(v.X))) +
		0x1p-50*(math.Abs(left)+math.Abs(right)) + 0x1p-1000
	if math.Abs(left-right) > bound {
		return cmp.Compare(left, right)
	}
	f := line(axis, a, b)
	return f.of(c.coordinates()).Sign()
}

// Near, Turn and Side make a point a collide.Probe.
func (p *point) Near() r3.Vec { return p.at }

func (p *point) Turn(axis triangulate.Axis, a, b r3.Vec) int {
	return turn(axis, &point{at: a}, &point{at: b}, p)
}

func (p *point) Side(c r3.Triangle) int {
	if p.slack == (r3.Vec{}) {
		return exact.Orient3D(c[0], c[1], c[2], p.at)
	}
	u, v, w := r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0]), r3.Sub(p.at, c[0])
	// Twice the effect of the slack on each product, and of its eight roundings.
	bound := 0x1p-500
	us, vs, ws, slack := surface.Array(u), surface.Array(v), surface.Array(w), surface.Array(p.slack)
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		bound += (math.Abs(us[j]*vs[k]) + math.Abs(us[k]*vs[j]) + 0x1p-500) * (2*slack[i] + 0x1p-49*math.Abs(ws[i]))
	}
	if height := r3.Dot(r3.Cross(u, v), w); math.Abs(height) > bound {
		return cmp.Compare(height, 0)
	}
	for i := range 3 {
		if us[i] == 0 && vs[i] == 0 && ws[i] == 0 && slack[i] == 0 {
			return 0
		}
	}
	f := plane(c)
	return f.of(p.coordinates()).Sign()
}
