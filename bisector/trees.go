package bisector

import (
	"iter"
	"slices"
)

// A Tree is a way to split a vertex: a triangulation of the ring of its facets.
// Each triple, in rising order, is a new vertex where those three facets meet.
type Tree [][3]int

// Trees returns all Catalan(m−2) trees of a vertex with m ≥ 3 facets.
func Trees(m int) iter.Seq[Tree] {
	return func(yield func(Tree) bool) {
		// grow triangulates the intervals that are still open.
		var grow func(tree Tree, open [][2]int) bool
		grow = func(tree Tree, open [][2]int) bool {
			if len(open) == 0 {
				return yield(slices.Clone(tree))
			}
			i, j := open[0][0], open[0][1]
			if j == i+1 {
				return grow(tree, open[1:])
			}
			for k := i + 1; k < j; k++ {
				if !grow(append(tree, [3]int{i, k, j}), append([][2]int{{i, k}, {k, j}}, open[1:]...)) {
					return false
				}
			}
			return true
		}
		if m >= 3 {
			grow(nil, [][2]int{{0, m - 1}})
		}
	}
}
