package boxtree

import (
	"math/bits"
	"slices"

	"github.com/miter/miter/internal/memory/prefetch"
)

// A Forest holds any number of trees. An item is a small number, and is in at
// most one tree. Boxes must be finite. The zero Forest is empty.
type Forest struct {
	nodes  []node
	free   []int32
	at     []int32 // by item: its lane, counted over all nodes
	recent int32   // the node in which an item last came, went or was looked at

	loose []entry
	seeds []Seed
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

// An entry is an item that has been taken out of a tree, with its box.
type entry struct {
	box  flat
	item int32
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
		f.nodes = append(make([]node, 0, 2*i+4), f.nodes...)[:i+1]
	}
	n := &f.nodes[i]
	n.parent, n.root, n.used = parent, Tree(i), 0
	if parent >= 0 {
		n.root = f.nodes[parent/width].root
	}
	return i
}

func (f *Forest) put(n int32, lane int, kid int32, box *flat) {
	at := &f.nodes[n]
	at.boxes.set(lane, box)
	at.kids[lane] = kid
	at.used |= 1 << lane
	if item := int(^kid); item >= 0 {
		if item >= len(f.at) {
			f.at = slices.Grow(f.at, item+1-len(f.at))
			f.at = f.at[:cap(f.at)]
		}
		f.at[item] = n*width + int32(lane)
	}
}

// Insert adds an item to a tree.
func (f *Forest) Insert(t Tree, item int32, box *Box) {
	f.spend(t)
	flat := box.flat()
	var rates [width]float32
	for n := f.home(t, &flat); ; {
		at := &f.nodes[n]
		costs(&at.boxes, &flat, &rates)
		best := -1
		for used := at.used; used != 0; used &= used - 1 {
			if lane := bits.TrailingZeros8(used); best < 0 || rates[lane] < rates[best] {
				best = lane
			}
		}
		if at.used != 1<<width-1 && (best < 0 || at.kids[best] < 0) {
			f.put(n, bits.TrailingZeros8(^at.used), ^item, &flat)
			f.recent = n
			return
		}
		if kid := at.kids[best]; kid < 0 {
			old, inner := at.boxes.get(best), f.newNode(n*width+int32(best))
			f.put(inner, 0, kid, &old)
			at = &f.nodes[n]
			at.kids[best] = inner
		}
		at.boxes.grow(best, &flat)
		n = at.kids[best]
	}
}

// Focus says that the next items are likely to belong beside this one.
func (f *Forest) Focus(item int32) { f.recent = f.at[item] / width }

// home returns a node of a tree that already holds a box, or else its root. An event
// changes items that lie together, so it climbs from the last one.
func (f *Forest) home(t Tree, box *flat) int32 {
	n := f.recent
	if f.nodes[n].root != t {
		return int32(t)
	}
	for lane := f.nodes[n].parent; lane >= 0 && !f.nodes[lane/width].boxes.holds(int(lane%width), box); lane = f.nodes[n].parent {
		n = lane / width
	}
	return n
}

// Grow makes an item's box hold a larger one.
func (f *Forest) Grow(item int32, box *Box) {
	flat := box.flat()
	for lane := f.at[item]; lane >= 0 && f.nodes[lane/width].boxes.grow(int(lane%width), &flat); {
		lane = f.nodes[lane/width].parent
	}
}

// PrefetchPlace lists where the forest notes the place of an item.
func (f *Forest) PrefetchPlace(l *prefetch.List, item int32) { prefetch.Add(l, f.at, item) }

// Prefetch lists the node that holds an item.
func (f *Forest) Prefetch(l *prefetch.List, item int32) {
	n := &f.nodes[f.at[item]/width]
	for i := 0; i < entries; i += 2 {
		prefetch.Add(l, n.boxes[:], i)
	}
	prefetch.Add(l, n.kids[:], 0)
}

// Remove takes an item out of its tree.
func (f *Forest) Remove(item int32) {
	for lane := f.at[item]; ; {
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
		f.seeds = f.seeds[:0]
		for i := range f.loose {
			b := &f.loose[i].box
			f.seeds = append(f.seeds, NewSeed(int32(i), &Box{Extent(b[:6]), Extent(b[6:])}))
		}
		f.build(t, f.seeds, func(i int32) (flat, int32) { return f.loose[i].box, f.loose[i].item })
	}
}

func (f *Forest) uproot(i int32) {
	n := &f.nodes[i]
	for ; n.used != 0; n.used &= n.used - 1 {
		lane := bits.TrailingZeros8(n.used)
		if kid := n.kids[lane]; kid < 0 {
			f.loose = append(f.loose, entry{n.boxes.get(lane), ^kid})
		} else {
			f.uproot(kid)
			f.free = append(f.free, kid)
		}
	}
}
