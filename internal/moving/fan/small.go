package fan

import (
	"math/bits"

	"github.com/miter/miter/internal/moving/kinetic"
)

// Nearly every vertex has a few different planes, and then its best tree is found.
// Whether a corner is real depends only on its neighbours, so dynamic programming gives
// the best score under each corner, as if facets could cross themselves. Guided by
// those scores, the trees are then tried from the best down, until one is simple.

const places = kinetic.StarPlanes

// mostTrees is how many trees, whole or begun, are tried. If none was simple, the table
// takes over. A ring of fewSubtrees needs fewer: it has 429, and each counts at most twice.
const mostTrees = 1024

// scores are kept by the kind of an edge. A negative one means that there is no such tree.
type scores [convex | reflex + 1]int8

// hopeless stays negative with all the rewards of a tree, and three of it fit an int8.
const hopeless = -32

var noScores = scores{hopeless, hopeless, hopeless, hopeless}

// A fork is a corner over an interval of the ring, with real subtrees under it.
type fork struct {
	kinetic.StarCorner
	hopes scores    // by its top edge
	sides [2]scores // by the edge from each kid, with that edge's own reward
	drift float64   // negative until it is needed
}

// A choice is a fork in a tree, and the kind of its top edge.
type choice struct {
	fork *fork
	kids [2]int8 // each a later choice, or ^i for ray i
	kind kind
}

// An opening is a side of a choice that has no kid yet.
type opening struct{ choice, side int8 }

// small is the scratch space of splitSmall.
type small struct {
	star  kinetic.Star
	rays  [places]kind
	forks []fork
	cells [places][places]struct{ from, to int16 } // by interval: its forks

	tree, best []choice // from the root down, the left side first
	least      float64  // the drift of best's fastest corner; negative until it is needed
	open       [places]opening
	tried      int
	cut        bool // some tree was left out for its score
}

// splitSmall splits a vertex of a few different planes, and reports whether it is one.
func (s *Splitter) splitSmall(rays []Ray) (split *Split, done bool) {
	m, t := len(rays), &s.small
	if m < 3 || m > places {
		return nil, false
	}
	var (
		planes [places]int32
		all    kind
	)
	for i, ray := range rays {
		for _, other := range planes[:i] {
			if other == ray.Plane {
				return nil, false
			}
		}
		planes[i], t.rays[i] = ray.Plane, ray.kind()
		all |= t.rays[i]
	}
	if m > fewSubtrees && all != convex|reflex {
		return nil, false // the hull is quicker
	}
	s.kernel.Survey(&t.star, planes[:m])
	roots, top, score := s.findForks(uint8(m)), t.rays[m-1], int8(-1)
	for i := range roots {
		score = max(score, roots[i].hopes[top])
	}
	t.best, t.tried, t.cut = t.best[:0], 0, true
	for ; score >= 0 && t.cut && len(t.best) == 0; score-- {
		t.cut = false
		for i := range roots {
			t.tree = t.tree[:0]
			s.choose(&roots[i], top, roots[i].hopes[top], score, 0)
		}
	}
	if len(t.best) == 0 {
		return nil, t.tried <= mostTrees
	}
	out, last := &s.split, len(rays)-1
	out.Corners = out.Corners[:0]
	out.Edges = append(out.Edges[:0], Edge{rays[0].Plane, rays[last].Plane, 0, ^int32(last), rays[last].Convex})
	s.reportChoice(0)
	return out, true
}

// findForks fills the cells, and returns the forks over the whole ring.
func (s *Splitter) findForks(m uint8) []fork {
	t := &s.small
	if room := int(m) * int(m-1) * int(m-2) / 6; len(t.forks) < room {
		t.forks = make([]fork, 2*room)
	}
	var (
		n            int16
		after, until [places]uint16 // by place: the other ends of the intervals that have subtrees
	)
	for j := uint8(1); j < m; j++ {
		after[j-1], until[j] = 1<<j, 1<<(j-1)
		for i := j - 2; i < j; i-- { // down to 0
			first := n
			for middles := after[i] & until[j]; middles != 0; middles &= middles - 1 {
				if s.weigh(&t.forks[n], i, uint8(bits.TrailingZeros16(middles)), j) {
					n++
				}
			}
			if t.cells[i][j].from, t.cells[i][j].to = first, n; n > first {
				after[i] |= 1 << j
				until[j] |= 1 << i
			}
		}
	}
	return t.over(0, m-1)
}

func (t *small) over(i, j uint8) []fork {
	c := t.cells[i%places][j%places]
	return t.forks[c.from:c.to]
}

// rise returns the kind of the edge from a kid to a fork, on one side of that.
func (t *small) rise(kid, f *fork, side int) kind {
	return kind(3+f.Span*t.star.Side(&kid.StarCorner, f.Places[2-2*side])) / 2
}

// weigh fills f with the corner of three places, and reports whether it can be real.
func (s *Splitter) weigh(f *fork, i, k, j uint8) bool {
	t := &s.small
	if t.star.Corner(&f.StarCorner, i, k, j); f.Span == 0 {
		return false
	}
	f.sides, f.drift = [2]scores{noScores, noScores}, -1
	for side := range f.sides {
		from, to, best := f.Places[side], f.Places[side+1], &f.sides[side]
		if to == from+1 {
			best[t.rays[from%places]%4] = 0
			continue
		}
		kids := t.over(from, to)
		for n := range kids {
			k := t.rise(&kids[n], f, side) % 4
			best[k] = max(best[k], kids[n].hopes[k]+int8(s.reward[k]))
		}
	}
	// As above has it.
	a, b := &f.sides[0], &f.sides[1]
	up, down := a[convex]+b[convex], a[reflex]+b[reflex]
	if mixed := max(a[convex]+b[reflex], a[reflex]+b[convex]); f.Span > 0 {
		up, down = max(mixed, down), max(mixed, up)
	}
	f.hopes[convex], f.hopes[reflex] = max(up, hopeless), max(down, hopeless)
	return max(up, down) >= 0
}

// choose adds a fork to the tree, and tries all ways to finish that which lose exactly
// hope − need of the score, given the first so many openings.
func (s *Splitter) choose(f *fork, top kind, hope, need int8, open int) {
	t := &s.small
	if hope < need {
		t.cut = t.cut || hope >= 0
		return
	}
	if t.tried > mostTrees || len(t.best) > 0 && s.driftOf(f) >= s.leastDrift() {
		t.tried++
		return
	}
	n := int8(len(t.tree))
	t.tree = append(t.tree, choice{f, [2]int8{^int8(f.Places[0]), ^int8(f.Places[1])}, top})
	saved := t.open
	for side := int8(1); side >= 0; side-- {
		if f.Places[side+1] > f.Places[side]+1 {
			t.open[open] = opening{n, side}
			open++
		}
	}
	s.finish(hope-need, open)
	t.tree, t.open = t.tree[:n], saved
}

// finish gives a kid to the last of the openings, in each way, and goes on. It tries
// the trees whose score is less than the most that they may yet have by slack.
func (s *Splitter) finish(slack int8, open int) {
	t := &s.small
	if open == 0 {
		if slack == 0 {
			s.try()
		}
		return
	}
	at := t.open[open-1]
	c := &t.tree[at.choice]
	f, side := c.fork, int(at.side)
	// rest[k] is the best that the right side can add if the left has an edge of kind k,
	// or says whether the right may have that kind.
	var rest scores
	if side == 0 {
		for _, k := range kinds {
			rest[k] = f.sides[1].best(above(f.Span, c.kind, k))
		}
	} else {
		rest = noScores
		for _, k := range kinds {
			if above(f.Span, c.kind, t.kindOf(t.tree, c.kids[0]))&k != 0 {
				rest[k] = 0
			}
		}
	}
	most := max(f.sides[side][convex]+rest[convex], f.sides[side][reflex]+rest[reflex])
	kids := t.over(f.Places[side], f.Places[side+1])
	for n := range kids {
		k := t.rise(&kids[n], f, side)
		t.tree[at.choice].kids[side] = int8(len(t.tree))
		s.choose(&kids[n], k, kids[n].hopes[k]+int8(s.reward[k])+rest[k], most-slack, open-1)
	}
}

// best returns the best score among some kinds.
func (s *scores) best(of kind) int8 {
	if of == convex|reflex {
		return max(s[convex], s[reflex])
	}
	return s[of]
}

// kindOf returns the kind of the edge from a kid.
func (t *small) kindOf(tree []choice, kid int8) kind {
	if kid < 0 {
		return t.rays[^kid]
	}
	return tree[kid].kind
}

// try makes the tree the best, if it is simple and its fastest corner is the slowest yet.
func (s *Splitter) try() {
	t := &s.small
	if t.tried++; (len(t.best) == 0 || s.fastest(t.tree) < s.leastDrift()) && t.simple() {
		t.best, t.least = append(t.best[:0], t.tree...), -1
	}
}

func (s *Splitter) leastDrift() float64 {
	if s.small.least < 0 {
		s.small.least = s.fastest(s.small.best)
	}
	return s.small.least
}

// fastest returns the drift of a tree's fastest corner.
func (s *Splitter) fastest(tree []choice) (drift float64) {
	for _, c := range tree {
		drift = max(drift, s.driftOf(c.fork))
	}
	return drift
}

func (s *Splitter) driftOf(f *fork) float64 {
	if f.drift < 0 {
		p := s.small.star.Planes(&f.StarCorner)
		corner := s.kernel.Corner(p[0], p[1], p[2])
		f.drift = s.kernel.Drift(&corner)
	}
	return f.drift
}

// simple reports whether no facet of the tree crosses itself.
func (t *small) simple() bool {
	m := uint8(len(t.tree) + 2)
	var (
		neighbours [places]uint16
		byMiddle   [places]*fork
	)
	for _, c := range t.tree {
		p := c.fork.Places
		set := uint16(1)<<p[0] | 1<<p[1] | 1<<p[2]
		neighbours[p[0]%places] |= set
		neighbours[p[1]%places] |= set
		neighbours[p[2]%places] |= set
		byMiddle[p[1]%places] = c.fork
	}
	for facet := range m {
		// The facet's chain runs from its ray to the ray before, and edge n of it lies on others[n].
		var others [places]uint8
		edges := 0
		for rest := bits.RotateLeft16(neighbours[facet], -int(facet)) &^ 1; rest != 0; rest &= rest - 1 {
			others[edges] = (facet + uint8(bits.TrailingZeros16(rest))) % places
			edges++
		}
		// side returns the sign of a plane at the start of edge n.
		side := func(n int, plane uint8) int8 {
			var far kinetic.StarCorner
			switch n {
			case 0:
				t.star.Corner(&far, facet, others[0], plane)
				return -int8(t.rays[facet].sign()) * far.Span
			case edges:
				t.star.Corner(&far, others[n-1], facet, plane)
				return -int8(t.rays[others[n-1]].sign()) * far.Span
			}
			a, b := others[n-1], others[n]
			return t.star.Side(&byMiddle[max(min(a, b), min(max(a, b), facet))].StarCorner, plane)
		}
		for y := 2; y < edges; y++ {
			for x := range y - 1 {
				if side(x, others[y])*side(x+1, others[y]) < 0 && side(y, others[x])*side(y+1, others[x]) < 0 {
					return false
				}
			}
		}
	}
	return true
}

// reportChoice adds a part of the best tree to the Split.
func (s *Splitter) reportChoice(i int8) {
	t, out := &s.small, &s.split
	c := &t.best[i]
	planes := t.star.Planes(&c.fork.StarCorner)
	out.Corners = append(out.Corners, positive(planes, c.fork.Span))
	for side, kid := range c.kids {
		out.Edges = append(out.Edges, Edge{planes[side], planes[side+1], int32(kid), int32(i), t.kindOf(t.best, kid) == convex})
		if kid >= 0 {
			s.reportChoice(kid)
		}
	}
}
