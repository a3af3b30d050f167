package kinetic

import (
	"math"
	"math/bits"
)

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

// FewPlanes is the most planes whose sets, as masks, number the bits of a word.
const FewPlanes = 6

// Signs returns a bit for each set of a few planes, which is 1 if Span of three or Closing
// of four is negative, with the planes in their order. It reports whether floats show
// all those signs, and none is zero.
//
// With gᵢ = uᵢ − u₀, Closing(a, b, c, d) is |bcd| − |acd| + |abd| − |abc| over the g.
// Span is the same with the origin, −u₀, in place of a.
func (k *Kernel) Signs(planes []int32) (negative uint64, sure bool) {
	var (
		first         = &k.planes.rounded[planes[0]]
		g             [FewPlanes]row
		dets          [1 << FewPlanes]float64 // of three g, or of u₀ and two
		largest       uint64                  // the bits of the largest size of a g
		span, closing = ^uint64(0), ^uint64(0)
	)
	// note enters a sign, and keeps the bits of the least size.
	note := func(set uint, value float64, least *uint64) {
		raw := math.Float64bits(value)
		negative, *least = negative|raw>>63<<(set%64), min(*least, raw<<1>>1)
	}
	u := first.hi
	for l := 1; l < len(planes); l++ {
		p := &k.planes.rounded[planes[l]]
		last, d := row{x: (p.hi.x - u.x) + (p.lo.x - first.lo.x), y: (p.hi.y - u.y) + (p.lo.y - first.lo.y), z: (p.hi.z - u.z) + (p.lo.z - first.lo.z)}, uint(1)<<l
		g[l], largest = last, max(largest, math.Float64bits(last.dot(last)))
		for j, c := 1, uint(2); j < l; j, c = j+1, 2*c {
			normal := g[j].cross(last)
			cd := normal.dot(u)
			dets[(c|d)%64] = cd
			note(1|c|d, cd, &span)
			for i, b := 1, uint(2); i < j; i, b = i+1, 2*b {
				bcd := normal.dot(g[i])
				dets[(b|c|d)%64] = bcd
				note(1|b|c|d, bcd, &closing)
				note(b|c|d, bcd+cd-dets[(b|d)%64]+dets[(b|c)%64], &span)
				for a := uint(2); a < b; a *= 2 {
					note(a|b|c|d, bcd-dets[(a|c|d)%64]+dets[(a|b|d)%64]-dets[(a|b|c)%64], &closing)
				}
			}
		}
	}
	// The terms of a determinant add up to at most √2 times the product of its rows' lengths.
	// A sum of four passes three more roundings than one.
	length := math.Sqrt(u.dot(u))
	size := math.Sqrt(math.Float64frombits(largest)) + inherited*length
	bound := 1.5 * (detError + 4*unit) * size * size
	if span <= math.Float64bits(bound*(size+3*length)) || closing <= math.Float64bits(bound*4*size) {
		return 0, false
	}
	k.Tiers.Float += int64([FewPlanes + 1]uint8{3: 1, 4: 5, 5: 15, 6: 35}[len(planes)])
	return negative, true
}
