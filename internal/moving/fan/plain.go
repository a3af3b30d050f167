package fan

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/miter/miter/internal/moving/kinetic"
)

// Most vertices are plain: they have up to six planes, floats show all their signs, and
// one tree has the best score. Every test of a tree is a product of those signs, so all
// trees are judged at once, in the bits of a few words.

// A product is a set of the signs that Kernel.Signs gives. The bit of a single place
// stands for its ray, which is negative if it is reflex, and bit 0 for −1.
type product uint64

const minus product = 1

// negative returns 1 if the product is negative, given the signs that are.
func (p product) negative(signs uint64) int { return bits.OnesCount64(uint64(p)&signs) & 1 }

// signOf returns the sign of a ray, Span or Closing, for places in any order.
func signOf(places ...int) (p product) {
	set := 0
	for _, place := range places {
		p ^= product(bits.OnesCount(uint(set>>place)) & 1)
		set |= 1 << place
	}
	return p ^ 1<<set
}

// sideOf returns the sign of a place's plane at a corner.
func sideOf(a, b, c, place int) product { return signOf(a, b, c) ^ signOf(a, b, c, place) }

// A shape is a tree over the places of a ring, in the order of a Split.
type shape struct {
	corners   []shapeCorner
	edges     []shapeEdge
	crossings [][2]product // it is simple unless both of some pair are negative
}

type shapeCorner struct {
	places [3]int
	signs  [4]product // of its top, left and right edges, and its span
}

type shapeEdge struct {
	left, right int
	from, to    int32
	sign        product
}

// A catalogue is all the shapes of one degree. Corner c of shape t has bit 4t+c of a word.
type catalogue struct {
	shapes []shape
	flips  [64][4]uint64 // by a sign, and by a corner's signs: the corners where it is a factor
}

var catalogues = func() (list [kinetic.FewPlanes + 1]func() *catalogue) {
	for m := range list {
		list[m] = sync.OnceValue(func() *catalogue { return newCatalogue(m) })
	}
	return list
}()

func newCatalogue(m int) *catalogue {
	c := new(catalogue)
	for t, middles := range middlesOver(0, m-1) {
		s := shape{edges: []shapeEdge{{0, m - 1, 0, ^int32(m - 1), signOf(m - 1)}}}
		s.grow(middles)
		s.findCrossings(m)
		for n, corner := range s.corners {
			for i, p := range corner.signs {
				for ; p != 0; p &= p - 1 {
					c.flips[bits.TrailingZeros64(uint64(p))][i] |= 1 << (4*t + n)
				}
			}
		}
		c.shapes = append(c.shapes, s)
	}
	return c
}

// middlesOver lists the subtrees between two places, each as the middle places of its
// corners, from the root down and the left side first.
func middlesOver(i, j int) (list [][]int) {
	if j == i+1 {
		return [][]int{nil}
	}
	for k := i + 1; k < j; k++ {
		for _, left := range middlesOver(i, k) {
			for _, right := range middlesOver(k, j) {
				list = append(list, slices.Concat([]int{k}, left, right))
			}
		}
	}
	return list
}

// grow adds the subtree under the last edge.
func (s *shape) grow(middles []int) {
	top, n := s.edges[len(s.edges)-1], len(s.corners)
	p := [3]int{top.left, middles[n], top.right}
	span := signOf(p[:]...)
	s.corners = append(s.corners, shapeCorner{p, [4]product{0: top.sign, 3: span}})
	for side := range 2 {
		e := shapeEdge{p[side], p[side+1], ^int32(p[side]), int32(n), signOf(p[side])}
		if e.right > e.left+1 {
			e.from, e.sign = int32(len(s.corners)), minus^span^sideOf(e.left, middles[len(s.corners)], e.right, p[2-2*side])
		}
		if s.corners[n].signs[1+side], s.edges = e.sign, append(s.edges, e); e.from >= 0 {
			s.grow(middles)
		}
	}
}

// findCrossings lists what small.simple tests.
func (s *shape) findCrossings(m int) {
	for facet := range m {
		var others []int
		for step := 1; step < m; step++ {
			other := (facet + step) % m
			if slices.ContainsFunc(s.edges, func(e shapeEdge) bool { return e.left == min(facet, other) && e.right == max(facet, other) }) {
				others = append(others, other)
			}
		}
		side := func(n, place int) product {
			switch n {
			case 0:
				return minus ^ signOf(facet) ^ signOf(facet, others[0], place)
			case len(others):
				return minus ^ signOf(others[n-1]) ^ signOf(others[n-1], facet, place)
			}
			return sideOf(facet, others[n-1], others[n], place)
		}
		for y := 2; y < len(others); y++ {
			for x := range y - 1 {
				s.crossings = append(s.crossings, [2]product{side(x, others[y]) ^ side(x+1, others[y]), side(y, others[x]) ^ side(y+1, others[x])})
			}
		}
	}
}

// splitPlain returns the split of a plain vertex, or else nil.
func (s *Splitter) splitPlain(rays []Ray) *Split {
	m := len(rays)
	if m < 3 || m > kinetic.FewPlanes {
		return nil
	}
	var (
		planes [kinetic.FewPlanes]int32
		signs  = uint64(minus)
	)
	for i, ray := range rays {
		planes[i], signs = ray.Plane, signs|uint64(ray.kind()/reflex)<<(1<<i%64)
	}
	others, sure := s.kernel.Signs(planes[:m])
	if signs |= others; !sure {
		return nil
	}
	tree := catalogues[m]().best(signs, s.reward[reflex] > 0)
	if tree == nil {
		return nil
	}
	for _, pair := range tree.crossings {
		if pair[0].negative(signs)&pair[1].negative(signs) == 1 {
			return nil
		}
	}
	out := &s.split
	out.Corners, out.Edges = slices.Grow(out.Corners[:0], m)[:len(tree.corners)], slices.Grow(out.Edges[:0], 2*m)[:len(tree.edges)]
	for i := range tree.corners {
		from, to := &tree.corners[i], &out.Corners[i]
		swap := from.signs[3].negative(signs)
		to[swap], to[1-swap], to[2] = planes[from.places[0]], planes[from.places[1]], planes[from.places[2]]
	}
	for i := range tree.edges {
		from, to := &tree.edges[i], &out.Edges[i]
		to.Left, to.Right, to.From, to.To, to.Convex = planes[from.left], planes[from.right], from.from, from.to, from.sign.negative(signs) == 0
	}
	return out
}

// best returns the shape with the best score of those whose corners are real, if
// there is just one.
func (c *catalogue) best(signs uint64, preferReflex bool) *shape {
	var top, left, right, span uint64
	for ; signs != 0; signs &= signs - 1 {
		f := &c.flips[bits.TrailingZeros64(signs)%64]
		top, left, right, span = top^f[0], left^f[1], right^f[2], span^f[3]
	}
	const firsts = 0x1111111111111111
	trees, corners := uint64(firsts)&(1<<(4*len(c.shapes))-1), uint64(1)<<len(c.shapes[0].corners)-1
	faults := (^((top ^ left) | (top ^ right)) ^ span) & (trees * corners)
	trees &^= faults | faults>>1 | faults>>2 | faults>>3
	if !preferReflex {
		top ^= trees * corners
	}
	// Every tree has the same edge above its root, so the score is that of the other three.
	x, y, z := top>>1, top>>2, top>>3
	for _, digit := range [2]uint64{x&y | z&(x|y), x ^ y ^ z} {
		if trees&digit != 0 {
			trees &= digit
		}
	}
	if trees == 0 || trees&(trees-1) != 0 {
		return nil
	}
	return &c.shapes[bits.TrailingZeros64(trees)/4]
}
