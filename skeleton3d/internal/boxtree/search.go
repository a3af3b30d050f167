package boxtree

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Query asks for the boxes that face one box, and reach into some half-spaces.
// Those keep a long slanted part from meeting all that its box holds.
type Query struct {
	ceiling Box // the greatest value of each entry in a box that meets it
	count   int32
	halves  [6]halfSpace

	nodes, items []int32 // those that have passed
}

// A halfSpace is reached by a box if a weighted sum of three of its entries is at
// most bound. They are those of the corner that lies deepest in it.
type halfSpace struct {
	entries [3]int32
	weights [3]float32
	bound   float32
}

// Reset makes q ask for all that meets a box's places, and the opposites of its directions.
func (q *Query) Reset(b *Box) {
	p, d, c := &b.Place, &b.Direction, &q.ceiling
	c.Place[0], c.Place[1], c.Place[2], c.Place[3], c.Place[4], c.Place[5] = -p[3], -p[4], -p[5], -p[0], -p[1], -p[2]
	c.Direction[0], c.Direction[1], c.Direction[2], c.Direction[3], c.Direction[4], c.Direction[5] = -d[0], -d[1], -d[2], -d[3], -d[4], -d[5]
	q.count = 0
}

// Between narrows q to the boxes with a place x where normal·x is from lo to hi.
// The bounds must allow for rounding in float32. It may be called three times.
func (q *Query) Between(normal r3.Vec, lo, hi float64) {
	below, above := &q.halves[q.count], &q.halves[q.count+1]
	set := func(i int32, x float64) {
		turn, weight := 3*int32(math.Float64bits(x)>>63), float32(math.Abs(x))
		below.entries[i], above.entries[i], below.weights[i], above.weights[i] = i+turn, i+3-turn, weight, weight
	}
	set(0, normal.X)
	set(1, normal.Y)
	set(2, normal.Z)
	below.bound, above.bound = float32(hi), float32(-lo)
	q.count += 2
}

// Search returns the items of a tree that a query asks for. They are the caller's until
// the query's next search.
func (f *Forest) Search(t Tree, q *Query) []int32 {
	q.nodes, q.items = append(q.nodes[:0], int32(t)), q.items[:0]
	for head := 0; head < len(q.nodes); {
		q.nodes, q.items = slices.Grow(q.nodes, 4*width), slices.Grow(q.items, 4*width)
		head = scan(f.nodes, q, head)
	}
	return q.items
}

// scanPortable goes through the query's nodes from head on, and adds the kids that pass
// to its lists. It stops at the end or when the room in one runs out, and says where.
func scanPortable(nodes []node, q *Query, head int) int {
	for ; head < len(q.nodes) && len(q.nodes)+width <= cap(q.nodes) && len(q.items)+width <= cap(q.items); head++ {
		n := &nodes[q.nodes[head]]
		for used := n.used; used != 0; used &= used - 1 {
			switch lane := bits.TrailingZeros8(used); {
			case !q.passes(&n.boxes, lane):
			case n.kids[lane] < 0:
				q.items = append(q.items, ^n.kids[lane])
			default:
				q.nodes = append(q.nodes, n.kids[lane])
			}
		}
	}
	return head
}

func (q *Query) passes(l *lanes, lane int) bool {
	for i := range l.place {
		if l.place[i][lane] > q.ceiling.Place[i] || l.direction[i][lane] > q.ceiling.Direction[i] {
			return false
		}
	}
	for i := range q.count {
		h := &q.halves[i]
		if float32(h.weights[0]*l.place[h.entries[0]][lane])+float32(h.weights[1]*l.place[h.entries[1]][lane])+float32(h.weights[2]*l.place[h.entries[2]][lane]) > h.bound {
			return false
		}
	}
	return true
}
