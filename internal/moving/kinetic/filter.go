package kinetic

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// The filters work on rows that come with magnitudes: each entry is at most its
// magnitude, and is off by at most rowError times it. Fusing a multiply and an
// add only removes roundings, so the bounds hold on every CPU.
const (
	unit = 0x1p-53

	// A difference of two planes rounds twice, and inherits 2⁻¹⁰⁰ of each plane's
	// entry, which inherited·unit covers.
	inherited = 0x1p-45
	rowError  = 3 * unit

	// A term of a 3×3 determinant has three factors, each off by rowError, and
	// passes five roundings. The rest covers the rounding of the bound itself.
	detError = 16 * unit

	// A term of a row's value at a point is off by rowError and passes four roundings.
	dotError = 8 * unit

	// roundUp makes a computed bound safe from its own few roundings.
	roundUp = 1 + 0x1p-40

	// spare is the doubling in solve, and a quarter more.
	spare = 2.5
)

func (a row) abs() row { return row{math.Abs(a.x), math.Abs(a.y), math.Abs(a.z), math.Abs(a.e)} }

func (a row) dot(b row) float64 { return a.x*b.x + a.y*b.y + a.z*b.z }

func (a row) cross(b row) row {
	return row{x: a.y*b.z - a.z*b.y, y: a.z*b.x - a.x*b.z, z: a.x*b.y - a.y*b.x}
}

// crossSize is cross on magnitudes.
func (a row) crossSize(b row) row {
	return row{x: a.y*b.z + a.z*b.y, y: a.z*b.x + a.x*b.z, z: a.x*b.y + a.y*b.x}
}

func (a row) apart(b row) float64 {
	return math.Abs(a.x-b.x) + math.Abs(a.y-b.y) + math.Abs(a.z-b.z)
}

// difference returns b − a and its magnitudes. For nearly parallel planes it
// keeps the digits that a product would cancel.
func difference(a, b *rounded) (g, m row) {
	g = row{
		(b.hi.x - a.hi.x) + (b.lo.x - a.lo.x), (b.hi.y - a.hi.y) + (b.lo.y - a.lo.y),
		(b.hi.z - a.hi.z) + (b.lo.z - a.lo.z), (b.hi.e - a.hi.e) + (b.lo.e - a.lo.e),
	}
	return g, row{
		math.Abs(g.x) + inherited*math.Abs(a.hi.x), math.Abs(g.y) + inherited*math.Abs(a.hi.y),
		math.Abs(g.z) + inherited*math.Abs(a.hi.z), math.Abs(g.e) + inherited*math.Abs(a.hi.e),
	}
}

// A system is three rows and their magnitudes.
type system struct{ g, m [3]row }

// spread fills the system with differences that span those from a to b, c and
// d, with the same determinant. Each plane is taken from its nearest forerunner.
func (s *system) spread(a, b, c, d *rounded) {
	s.g[0], s.m[0] = difference(a, b)
	s.g[1], s.m[1] = difference(nearest(a, b, c), c)
	s.g[2], s.m[2] = difference(nearest(nearest(a, b, d), c, d), d)
}

// anchor fills the system with a itself, and differences as spread does.
func (s *system) anchor(a, b, c *rounded) {
	for turns := 0; turns < 2 && a.fixed(); turns++ {
		a, b, c = b, c, a
	}
	s.g[0], s.m[0] = a.hi, a.hi.abs()
	s.g[1], s.m[1] = difference(a, b)
	s.g[2], s.m[2] = difference(nearest(a, b, c), c)
}

func nearest(a, b, to *rounded) *rounded {
	if b.hi.apart(to.hi) < a.hi.apart(to.hi) {
		return b
	}
	return a
}

// sign returns the sign of the determinant, and whether it is certain.
func (s *system) sign() (int, bool) { return certain(s.determinant()) }

// determinant returns the determinant, and a bound on its error.
func (s *system) determinant() (value, bound float64) {
	return s.g[0].dot(s.g[1].cross(s.g[2])), detError * s.m[0].dot(s.m[1].crossSize(s.m[2]))
}

// certain returns the sign of a value that is off by at most bound, and whether
// that sign is certain.
func certain(value, bound float64) (int, bool) {
	switch {
	case value > bound:
		return 1, true
	case value < -bound:
		return -1, true
	}
	return 0, bound == 0
}

// A Ball holds a point: no coordinate is farther than Radius from Centre's.
type Ball struct {
	Centre r3.Vec
	Radius float64
}

// solve returns the point where the three rows are zero, the sign of their
// determinant, and whether that is certain. The ball means something only if
// the sign is certain and not zero.
func (s *system) solve() (b Ball, sign int, sure bool) {
	c0, n0 := s.g[1].cross(s.g[2]), s.m[1].crossSize(s.m[2])
	det, bound := s.g[0].dot(c0), detError*s.m[0].dot(n0)
	if sign, sure = certain(det, 2*bound); sign == 0 {
		return b, 0, sure
	}
	c1, n1 := s.g[2].cross(s.g[0]), s.m[2].crossSize(s.m[0])
	c2, n2 := s.g[0].cross(s.g[1]), s.m[0].crossSize(s.m[1])
	e, f, inverse := row{x: s.g[0].e, y: s.g[1].e, z: s.g[2].e}, row{x: s.m[0].e, y: s.m[1].e, z: s.m[2].e}, -1/det
	x := (e.x*c0.x + e.y*c1.x + e.z*c2.x) * inverse
	y := (e.x*c0.y + e.y*c1.y + e.z*c2.y) * inverse
	z := (e.x*c0.z + e.y*c1.z + e.z*c2.z) * inverse
	// With X and D off by p and q, X/D is off by at most (p + |X/D|·q)/(|D| − q).
	// Since q < |D|/2, doubling takes care of the denominator and the division.
	p := detError * (f.x*(n0.x+n0.y+n0.z) + f.y*(n1.x+n1.y+n1.z) + f.z*(n2.x+n2.y+n2.z))
	size := math.Abs(x) + math.Abs(y) + math.Abs(z)
	return Ball{r3.Vec{X: x, Y: y, Z: z}, spare * (p + size*bound) * math.Abs(inverse)}, sign, true
}

// value returns a row at a point of the ball, and a bound on the error.
func (b Ball) value(g, m row) (value, bound float64) {
	p := row{x: b.Centre.X, y: b.Centre.Y, z: b.Centre.Z}
	return g.dot(p) + g.e, roundUp*(m.x+m.y+m.z)*b.Radius + dotError*(m.dot(p.abs())+m.e)
}
