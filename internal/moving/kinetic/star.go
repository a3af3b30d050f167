package kinetic

import "math/bits"

// StarPlanes is the most planes that a Star holds.
const StarPlanes = 16

// A Star is a few planes that leave a common point, known by their places. It holds
// the differences of their u, so that each sign of a corner is one dot product.
type Star struct {
	kernel *Kernel
	planes [StarPlanes]int32
	// steps[a][b] is u of b less u of a, and steps[a][a] is u of a. The e of each is the
	// sum of its magnitudes, so that a product of three bounds the terms of a determinant.
	steps [StarPlanes][StarPlanes]row
	fixed uint16 // a bit for each fixed plane

	// ties remembers some of the sets of four that floats could not settle.
	ties    [256]tie
	hasTies bool
}

// A tie is Closing for a set of four in their order, with the perturbation.
type tie struct {
	set  uint16
	sign int8
}

// A StarCorner is the vertex of three planes of a Star.
type StarCorner struct {
	normal row // of the triangle of their u; e times a step's e bounds the error of a side
	base   uint8
	Places [3]uint8
	Span   int8 // of the planes, in their order; if zero, there is no such vertex
}

// Survey fills the star with some different planes.
func (k *Kernel) Survey(s *Star, planes []int32) {
	s.kernel, s.fixed, s.hasTies = k, 0, false
	copy(s.planes[:], planes)
	for a, plane := range planes {
		p := &k.planes.rounded[plane]
		u, size := p.hi, p.hi.apart(row{})
		if u.e = size; p.fixed() {
			s.fixed |= 1 << a
		}
		s.steps[a][a] = u
		for b, other := range planes[:a] {
			// As in difference, but the same magnitude serves both ways.
			q := &k.planes.rounded[other]
			g := row{x: (q.hi.x - u.x) + (q.lo.x - p.lo.x), y: (q.hi.y - u.y) + (q.lo.y - p.lo.y), z: (q.hi.z - u.z) + (q.lo.z - p.lo.z)}
			g.e = g.apart(row{}) + inherited*size
			s.steps[a][b], s.steps[b][a] = g, row{-g.x, -g.y, -g.z, g.e}
		}
	}
}

// Corner fills c with the vertex of the planes at three places.
func (s *Star) Corner(c *StarCorner, i, j, l uint8) {
	c.Places = [3]uint8{i, j, l}
	for turns := 0; s.fixed>>(i%StarPlanes)&1 == 1 && turns < 2; turns++ {
		i, j, l = j, l, i
	}
	from := &s.steps[i%StarPlanes]
	u, g, h := &from[i%StarPlanes], &from[j%StarPlanes], &from[l%StarPlanes]
	normal := g.cross(*h)
	normal.e = detError * g.e * h.e
	c.normal, c.base = normal, i
	if c.Span = clearSign(normal.dot(*u), normal.e*u.e); c.Span == 0 {
		p := s.Planes(c)
		c.Span = int8(s.kernel.Span(p[0], p[1], p[2]))
		return
	}
	s.kernel.Tiers.Float++
}

// clearSign is the sign of certain, with no branch for the processor to guess.
func clearSign(value, bound float64) int8 {
	var above, below int8
	if value > bound {
		above = 1
	}
	if value < -bound {
		below = 1
	}
	return above - below
}

// Side is Kernel.SideAtStart of another plane of the star, at a corner whose Span is not zero.
func (s *Star) Side(c *StarCorner, place uint8) int8 {
	g := &s.steps[c.base%StarPlanes][place%StarPlanes]
	if sign := clearSign(c.normal.dot(*g), c.normal.e*g.e); sign != 0 {
		s.kernel.Tiers.Float++
		return sign * c.Span
	}
	return s.settle(c, place)
}

// settle is Side for a plane that passes too near. The corner's places must rise.
func (s *Star) settle(c *StarCorner, place uint8) int8 {
	if !s.hasTies {
		s.ties, s.hasTies = [len(s.ties)]tie{}, true
	}
	corner := uint16(1)<<c.Places[0] | 1<<c.Places[1] | 1<<c.Places[2]
	// Each of the corner's planes that comes after the other is a swap.
	set, factor := corner|1<<place, c.Span*(1-2*int8(bits.OnesCount16(corner>>place)&1))
	known := &s.ties[set%251]
	if known.set != set {
		*known = tie{set, factor * int8(s.kernel.sideNearStart(s.Planes(c), int(c.Span), s.planes[place]))}
	}
	return known.sign * factor
}

// Planes returns the numbers of a corner's planes.
func (s *Star) Planes(c *StarCorner) [3]int32 {
	return [3]int32{s.planes[c.Places[0]%StarPlanes], s.planes[c.Places[1]%StarPlanes], s.planes[c.Places[2]%StarPlanes]}
}
