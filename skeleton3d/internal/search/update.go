package search

import (
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// DropVertex takes a vertex out of its tree or list.
func (s *Search) DropVertex(i front.VertexID) {
	x := &s.index
	v := &x.surface.Vertices[i]
	if !x.isWatched(v) {
		return
	}
	if forest, _ := x.treeOf(v); forest != nil {
		forest.Remove(int32(i))
		return
	}
	link := &x.zones[v.Planes[v.Notch]].notches
	for *link != i {
		link = &x.paths[*link].next
	}
	*link = x.paths[i].next
}

// isWatched reports whether a vertex can run into something that is not its neighbour.
func (x *index) isWatched(v *front.Vertex) bool {
	return v.Shape == front.Notch || v.Shape == front.Tip && !x.calm
}

// treeOf returns the tree that a tip or a notch belongs in, if any.
func (x *index) treeOf(v *front.Vertex) (*boxtree.Forest, boxtree.Tree) {
	if v.Shape == front.Tip {
		return &x.tips.Forest, x.tips.root
	}
	if z := &x.zones[v.Planes[v.Notch]]; z.trees != front.None {
		return &x.notches, x.facetTrees[z.trees].notches
	}
	return nil, 0
}

// DropEdge takes an edge out of its trees.
func (s *Search) DropEdge(i front.EdgeID) {
	if s.idle {
		return
	}
	x := &s.index
	e := &x.surface.Edges[i]
	if !e.Convex && !x.calm {
		x.reflex.Remove(int32(i))
	}
	for n, plane := range &e.Planes {
		if x.zones[plane].trees != front.None {
			x.sides.Remove(int32(i.Side(n)))
		}
	}
}

// A growth is a vertex whose box has grown from the old one. That of a new vertex
// was nowhere.
type growth struct {
	vertex front.VertexID
	isNew  bool
	old    boxtree.Extent
}

// Update restores the invariants after an event, in their order. Each part is
// filed before it looks for others, so of two that change, the later finds the earlier.
func (s *Search) Update(c *front.Change) {
	if s.idle {
		return
	}
	x, p := &s.index, s.probes[0]
	x.makeRoom()
	s.sweepChange(c)
	if !x.calm {
		for _, f := range &c.Planes {
			if len(x.surface.Facets[f].Borders) == 0 {
				x.faces.Remove(f)
			}
		}
		x.focus(c)
	}
	for n, e := range c.Edges {
		x.coverEdge(p, e, c.New>>n&1 == 1)
	}
	stirred := false
	for i := range s.grown {
		x.coverVertex(p, &s.grown[i])
		stirred = x.coverFacets(p, s.grown[i].vertex) || stirred
	}
	for _, f := range &c.Planes {
		s.plantIfLarge(f)
	}
	p.flush()
	if stirred {
		x.calm = false
		s.coverAll(func(e *front.Edge) bool { return !e.Convex && !x.hasFacetTree(e) })
		x.plantContacts()
		s.survey()
	}
}

// focus points the trees to the place of an event.
func (x *index) focus(c *front.Change) {
	for n, e := range c.Edges {
		if c.New>>n&1 == 0 && !x.surface.Edges[e].Convex {
			x.reflex.Focus(int32(e))
		}
	}
	if isNewCap := x.zones[c.Planes[3]].box[0] == huge; isNewCap && len(x.surface.Facets[c.Planes[2]].Borders) > 0 {
		x.faces.Focus(c.Planes[2])
	}
}

// sweepChange gives the new vertices their boxes, and lengthens those that counted
// on the collapse of a changed edge.
func (s *Search) sweepChange(c *front.Change) {
	x, k := &s.index, s.probes[0].kernel
	s.grown = s.grown[:0]
	var end, point boxtree.Extent
	for _, i := range c.Born {
		x.paths[i].until = toTheEnd
	}
	for _, e := range c.Edges {
		for _, i := range &x.surface.Edges[e].Ends {
			if at := &x.paths[i]; at.until == e || c.Rejoined && at.until != toTheEnd {
				if x.aim(k, i, &end); !at.box.Holds(&end) {
					s.grow(i, false).old = at.box
					at.box.Add(&end)
				}
			}
		}
	}
	point.Around(x.slab.Now.Point.Centre, x.slab.Now.Point.Radius)
	for _, i := range c.Born {
		x.launch(k, i, &point)
		s.grow(i, true).old = nowhere
	}
}

func (s *Search) grow(i front.VertexID, isNew bool) *growth {
	s.grown = append(s.grown, growth{})
	g := &s.grown[len(s.grown)-1]
	g.vertex, g.isNew = i, isNew
	return g
}

// enlarge makes an item's box in a tree hold an extent, and fills in that box.
func (x *index) enlarge(forest *boxtree.Forest, item int32, e *boxtree.Extent, box *boxtree.Box) {
	x.place(e, &box.Place)
	forest.Grow(item, box)
}

// coverVertex files a vertex's box, and makes those of its edges hold it.
func (x *index) coverVertex(p *probe, g *growth) {
	i := g.vertex
	v := &x.surface.Vertices[i]
	if x.isWatched(v) {
		if forest, root := x.treeOf(v); forest != nil {
			if g.isNew {
				x.vertexBox(i, &p.box)
				forest.Insert(root, int32(i), &p.box)
			} else {
				x.enlarge(forest, int32(i), &x.paths[i].box, &p.box)
			}
			p.fromVertex(i, &g.old)
		} else if g.isNew {
			x.enlist(i)
			p.scanSides(i)
		}
	}
	if !g.isNew { // the edges of a new vertex have all changed, and are covered
		for _, e := range x.surface.EdgesOf(i) {
			x.coverEdge(p, e, false)
		}
	}
}

// coverFacets makes the boxes of a vertex's facets hold its own. It reports whether
// that ends the calm.
func (x *index) coverFacets(p *probe, i front.VertexID) (stirred bool) {
	box := &x.paths[i].box
	for _, f := range &x.surface.Vertices[i].Planes {
		z := &x.zones[f]
		if z.box.Holds(box) {
			continue
		}
		old := z.box
		if widen(&z.box, box); x.calm {
			x.grid.budget += 32
			stirred = stirred || !x.mark(&x.grid, f)
			continue
		}
		if old[0] == huge {
			x.faceBox(f, &p.box)
			x.faces.Insert(x.faces.root, f, &p.box)
		} else {
			x.enlarge(&x.faces.Forest, f, &z.box, &p.box)
		}
		p.fromFace(f, &old)
	}
	return stirred
}

// coverEdge makes an edge's box hold its ends', and tries what that brings in reach.
func (x *index) coverEdge(p *probe, i front.EdgeID, isNew bool) {
	e := &x.surface.Edges[i]
	for n, plane := range &e.Planes {
		if isNew && x.zones[plane].notches != front.None {
			p.scanNotches(i.Side(n))
		}
	}
	if !x.isInTree(e) {
		return
	}
	cover, old := &x.covers[i], nowhere
	if isNew {
		x.ends(e, cover)
	} else {
		if cover.Holds(&x.paths[e.Ends[0]].box) && cover.Holds(&x.paths[e.Ends[1]].box) {
			return
		}
		var need boxtree.Extent
		old = *cover
		x.ends(e, &need)
		widen(cover, &need)
	}
	if !e.Convex && !x.calm {
		if isNew {
			x.reflexBox(i, &p.box)
			x.reflex.Insert(x.reflex.root, int32(i), &p.box)
		} else {
			x.enlarge(&x.reflex.Forest, int32(i), cover, &p.box)
		}
		p.fromReflex(i, &old, front.None)
	}
	for n, plane := range &e.Planes {
		z, side := &x.zones[plane], i.Side(n)
		if z.trees == front.None {
			continue
		}
		if isNew {
			x.sideBox(side, &p.box)
			x.sides.Insert(x.facetTrees[z.trees].sides, int32(side), &p.box)
		} else {
			x.enlarge(&x.sides, int32(side), cover, &p.box)
		}
		p.fromSide(side, &old)
	}
}
