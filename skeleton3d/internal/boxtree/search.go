package boxtree

import (
	"math"
	"math/bits"
	"slices"
)

// A Query asks for the boxes that meet one box, and reach into some half-spaces.
// Those keep a long slanted part from meeting all that its box holds.
type Query struct {
	ceiling flat // the greatest value of each entry in a box that meets it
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

// Reset makes q ask for all that meets a box.
func (q *Query) Reset(b *Box) {
	for i := range 3 {
		q.ceiling[i], q.ceiling[i+3] = -b.Place[i+3], -b.Place[i]
		q.ceiling[i+6], q.ceiling[i+9] = -b.Direction[i+3], -b.Direction[i]
	}
	q.count = 0
}

// Between narrows q to the boxes with a place x where normal·x is from lo to hi.
// The bounds must allow for rounding in float32. It may be called three times.
func (q *Query) Between(normal [3]float64, lo, hi float64) {
	below, above := &q.halves[q.count], &q.halves[q.count+1]
	for i, x := range normal {
		below.entries[i], above.entries[i] = int32(i), int32(i+3)
		if x < 0 {
			below.entries[i], above.entries[i] = int32(i+3), int32(i)
		}
		below.weights[i] = float32(math.Abs(x))
	}
	above.weights, below.bound, above.bound = below.weights, float32(hi), float32(-lo)
	q.count += 2
}

// Search returns the items of a tree that a query asks for. They are valid until the
// query's next search.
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
	for i, x := range &q.ceiling {
		if l[i][lane] > x {
			return false
		}
	}
	for i := range q.count {
		h := &q.halves[i]
		if float32(h.weights[0]*l[h.entries[0]][lane])+float32(h.weights[1]*l[h.entries[1]][lane])+float32(h.weights[2]*l[h.entries[2]][lane]) > h.bound {
			return false
		}
	}
	return true
}
