package boxtree

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/miter/miter/internal/memory/prefetch"
)

// A Forest holds any number of trees. An item is a small number, and is in at
// most one tree. Boxes must be finite. The zero Forest is empty.
type Forest struct {
	nodes  []node
	free   []int32
	at     []uint32 // by item: its lane, counted over all nodes
	recent int32    // the node in which an item last came, went or was looked at

	loose []Entry
}

// A Tree is the number of a tree's root.
type Tree int32

type node struct {
	boxes  lanes
	kids   [width]int32 // a node, or ^item
	parent int32        // a lane, counted over all nodes; −1 at a root
	credit int32        // at a root: the changes left until it is built again
	root   Tree
	used   uint8
	_      [19]byte // to a whole number of cache lines
}

// Reset removes all trees.
func (f *Forest) Reset() { f.nodes, f.free, f.recent = f.nodes[:0], f.free[:0], 0 }

func (f *Forest) newNode(parent int32) int32 {
	i := int32(len(f.nodes))
	if n := len(f.free); n > 0 {
		i, f.free = f.free[n-1], f.free[:n-1]
	} else if len(f.nodes) < cap(f.nodes) {
		f.nodes = f.nodes[:i+1]
	} else {
		f.nodes = append(make([]node, 0, i+i/2+4), f.nodes...)[:i+1]
	}
	n := &f.nodes[i]
	n.parent, n.root, n.used = parent, Tree(i), 0
	if parent >= 0 {
		n.root = f.nodes[parent/width].root
	}
	return i
}

// admit makes room for the items up to one.
func (f *Forest) admit(item int32) {
	if int(item) >= len(f.at) {
		f.at = slices.Grow(f.at, int(item)+1-len(f.at))
		f.at = f.at[:cap(f.at)]
	}
}

func (f *Forest) put(n int32, lane uint32, kid int32, box *Box) {
	at := &f.nodes[n]
	at.boxes.set(lane, box)
	at.kids[lane%width] = kid
	at.used |= 1 << (lane % width)
	if kid < 0 {
		f.at[^kid] = uint32(n)*width + lane
	}
}

// Insert adds an item to a tree.
func (f *Forest) Insert(t Tree, item int32, box *Box) {
	f.spend(t)
	f.admit(item)
	var rates [width]float32
	for n := f.home(t, box); ; {
		at := &f.nodes[n]
		costs(&at.boxes, box, &rates)
		// Rates are sizes, so their bits are in their order.
		least := uint64(math.MaxUint64)
		for used := at.used; used != 0; used &= used - 1 {
			lane := bits.TrailingZeros8(used) % width
			least = min(least, uint64(math.Float32bits(rates[lane]))*width+uint64(lane))
		}
		best := uint32(least % width)
		if at.used != 1<<width-1 && (at.used == 0 || at.kids[best] < 0) {
			f.put(n, uint32(bits.TrailingZeros8(^at.used)), ^item, box)
			f.recent = n
			return
		}
		if kid := at.kids[best]; kid < 0 {
			var old Box
			at.boxes.get(best, &old)
			inner := f.newNode(n*width + int32(best))
			f.put(inner, 0, kid, &old)
			at = &f.nodes[n]
			at.kids[best] = inner
		}
		at.boxes.place.grow(best, &box.Place)
		at.boxes.direction.grow(best, &box.Direction)
		n = at.kids[best]
	}
}

// Focus says that the next items are likely to belong beside this one.
func (f *Forest) Focus(item int32) { f.recent = int32(f.at[item] / width) }

// home returns a node of a tree that already holds a box, or else its root. An event
// changes items that lie together, so it climbs from the last one.
func (f *Forest) home(t Tree, box *Box) int32 {
	n := f.recent
	if f.nodes[n].root != t {
		return int32(t)
	}
	for lane := f.nodes[n].parent; lane >= 0 && !f.nodes[lane/width].boxes.holds(uint32(lane), box); lane = f.nodes[n].parent {
		n = lane / width
	}
	return n
}

// Grow makes an item's box hold a larger place, and fills in its directions.
func (f *Forest) Grow(item int32, box *Box) {
	lane := f.at[item]
	n := &f.nodes[lane/width]
	n.boxes.direction.get(lane, &box.Direction)
	for n.boxes.place.grow(lane, &box.Place); n.parent >= 0; n.boxes.place.grow(lane, &box.Place) {
		lane = uint32(n.parent)
		if n = &f.nodes[lane/width]; n.boxes.place.holds(lane, &box.Place) {
			return
		}
	}
}

// Groups returns the number of groups that the items are in. Those of one lie together.
func (f *Forest) Groups() int { return len(f.nodes) }

// Group yields the items of a group, each with its box in place.
func (f *Forest) Group(group int32, box *Box) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		n := &f.nodes[group]
		for used := n.used; used != 0; used &= used - 1 {
			if lane := uint32(bits.TrailingZeros8(used)); n.kids[lane] < 0 {
				if n.boxes.get(lane, box); !yield(^n.kids[lane]) {
					return
				}
			}
		}
	}
}

// PrefetchPlace lists where the forest notes the place of an item.
func (f *Forest) PrefetchPlace(l *prefetch.List, item int32) { prefetch.Add(l, f.at, item) }

// Prefetch lists the node that holds an item.
func (f *Forest) Prefetch(l *prefetch.List, item int32) {
	n := &f.nodes[f.at[item]/width]
	for i := 0; i < len(Extent{}); i += 2 {
		prefetch.Add(l, n.boxes.place[:], i)
	}
	prefetch.Add(l, n.kids[:], 0)
}

// Remove takes an item out of its tree.
func (f *Forest) Remove(item int32) {
	for lane := int32(f.at[item]); ; {
		n := &f.nodes[lane/width]
		n.used &^= 1 << (lane % width)
		if n.used != 0 || n.parent < 0 {
			f.recent = lane / width
			return
		}
		f.free = append(f.free, lane/width)
		lane = n.parent
	}
}

// spend counts an insertion, and builds the tree again once there have been so
// many that its boxes are loose.
func (f *Forest) spend(t Tree) {
	if f.nodes[t].credit--; f.nodes[t].credit < 0 {
		f.loose, f.recent = f.loose[:0], int32(t)
		f.uproot(int32(t))
		f.build(t, f.loose)
	}
}

func (f *Forest) uproot(i int32) {
	n := &f.nodes[i]
	for ; n.used != 0; n.used &= n.used - 1 {
		lane := bits.TrailingZeros8(n.used)
		if kid := n.kids[lane]; kid < 0 {
			f.loose = append(f.loose, Entry{Item: ^kid})
			n.boxes.get(uint32(lane), &f.loose[len(f.loose)-1].Box)
		} else {
			f.uproot(kid)
			f.free = append(f.free, kid)
		}
	}
}
