// Package collide finds, exactly, where the triangles of a mesh cross or touch,
// and how often the mesh winds round a point.
//
// It searches a tree of boxes, whose leaves hold up to eight neighbouring
// triangles. Two leaves are compared all at once in float32, with a margin, and the
// few pairs that are left go to exact tests. Two things keep the search from being
// quadratic on CAD meshes. The triangles round a vertex are not compared with each
// other if they are seen to go round it once. And long, thin triangles get tilted
// boxes.
package collide

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// A Tree indexes a mesh whose triangles all have area. Its upper levels divide
// the shells, and within a shell the fan of each hub has a subtree of its own.
type Tree struct {
	Topology *surface.Topology
	// Shells are the sets of triangles that hang together by edges.
	Shells *surface.Groups
	// Contents has the volume and area of each.
	Contents []surface.Content

	view
	clusters []cluster
	root     *node
	margin   float64 // exceeds all rounding in bricks
	simple   []bool  // by vertex: its triangles are known to be out of contact
}

type node struct {
	box
	brick       *brick // nil unless it is much tighter than the box
	left, right *node
	size        float64 // the area of the tighter bound
	cluster     int32   // of a node without children
	count       int32   // of triangles
	clear       bool    // no two of the triangles are in contact
	known       bool    // all of the triangles are among those found clear before
	closed      bool    // made of whole shells
}

// An item is a node that waits for its parent.
type item struct {
	centre [3]int32 // in the leaves' coordinates, times 2²⁹
	*node
}

// NewTree indexes m, which may only be added to while the tree is in use.
func NewTree(m *surface.Mesh, top *surface.Topology) *Tree { return NewTreeAfter(m, top, nil) }

// NewTreeAfter is [NewTree] for a mesh that was made from another. Unless earlier is nil,
// it is that one's [Tree.Clear], and no two of those triangles are compared again.
func NewTreeAfter(m *surface.Mesh, top *surface.Topology, earlier *surface.Mesh) *Tree {
	tr := &Tree{Topology: top}
	var known []bool
	var all []cluster
	var b builder
	parallel.Do(len(m.Triangles) > 512,
		func() { all = clusters(m, top) },
		func() {
			tr.Shells, b = top.Shells(), newBuilder(m, top)
			for s := range tr.Shells.Len() {
				tr.Contents = append(tr.Contents, m.Content(tr.Shells.Members(s)))
			}
		},
		func() {
			if earlier != nil {
				known = m.Among(earlier)
			}
			tr.simple = simpleFans(m, top, known)
		},
	)
	if tr.view, tr.clusters = b.view, all; len(all) == 0 {
		return tr
	}
	nodes := make([]node, len(all))
	parallel.For(len(all), 256, func(_, lo, hi int) {
		own := b
		for i := lo; i < hi; i++ {
			nodes[i].cluster = int32(i)
			own.bound(&nodes[i], &all[i])
			if known != nil {
				nodes[i].known = all[i].note(known)
			}
		}
	})
	tr.root = tr.assemble(b, all, nodes)
	tr.margin = 0x1p-500
	for i := range 3 {
		tr.margin += 0x1p-40 * max(-tr.root.lo[i], tr.root.hi[i])
	}
	return tr
}

// assemble joins the leaves' nodes by hub, then by shell, then all together.
func (tr *Tree) assemble(b builder, all []cluster, nodes []node) *node {
	byShell := make([][]item, tr.Shells.Len())
	for s := range byShell {
		byShell[s] = make([]item, 0, len(tr.Shells.Members(s))/6+1)
	}
	var atHubs []int
	for i := range all {
		if all[i].hub >= 0 {
			atHubs = append(atHubs, i)
		} else {
			s := tr.Shells.Of[all[i].triangles[0]]
			byShell[s] = append(byShell[s], b.itemOf(&nodes[i]))
		}
	}
	key := func(i int) int64 { return int64(tr.Shells.Of[all[i].triangles[0]])<<32 | int64(all[i].hub) }
	slices.SortStableFunc(atHubs, func(i, j int) int { return cmp.Compare(key(i), key(j)) })
	var fan []item
	for n, i := range atHubs {
		if fan = append(fan, b.itemOf(&nodes[i])); n+1 == len(atHubs) || key(atHubs[n+1]) != key(i) {
			root, s := b.build(fan, false), key(i)>>32
			root.clear = tr.simple[all[i].hub]
			byShell[s], fan = append(byShell[s], b.itemOf(root)), fan[:0]
		}
	}
	shells := make([]item, len(byShell))
	parallel.For(len(shells), 1+len(shells)/16, func(_, lo, hi int) {
		own := b.fork()
		for s := lo; s < hi; s++ {
			shells[s] = own.itemOf(own.build(byShell[s], false))
			shells[s].closed = true
		}
	})
	return b.build(shells, true)
}

// A view is a mesh, with the move and the scale that take it into [−1, 1]³.
type view struct {
	mesh   *surface.Mesh
	centre r3.Vec
	scale  float64
}

// bound returns n's brick, or else its box as a brick held in room.
func (n *node) bound(room *brick) *brick {
	if n.brick != nil {
		return n.brick
	}
	*room = brickOf(&n.box, &coordinateAxes)
	return room
}

// apart reports whether two nodes are known to share no point.
func (tr *Tree) apart(a, b *node) bool {
	if !a.meets(&b.box) {
		return true
	}
	if a.brick == nil && b.brick == nil {
		return false
	}
	var room brick
	return a.bound(&room).apart(b.bound(&room), tr.margin)
}
