package search

import (
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// sweepAll gives every vertex its box for the new slab.
func (s *Search) sweepAll() {
	x := &s.index
	size, centre := s.solid.Bounds.Size(), s.solid.Bounds.Center()
	reach := max(size.X, size.Y, size.Z)
	if x.outward {
		reach += 2 * x.slab.To
	}
	x.centre, x.scale = [3]float32{float32(centre.X), float32(centre.Y), float32(centre.Z)}, float32(placeRange/reach)
	x.wide = 6 * x.scale * float32(x.slab.To-x.slab.From)
	s.each(len(x.surface.Vertices), func(p *probe, i int32) {
		v := &x.surface.Vertices[i]
		if v.Arc == front.None {
			return
		}
		var start kinetic.Ball
		if x.slab.From == 0 {
			start.Centre = s.solid.Points[^x.surface.History.Arcs[v.Arc].From]
		} else {
			start = p.kernel.Locate(v.Planes, x.slab.From)
		}
		var point boxtree.Extent
		point.Around(start.Centre, start.Radius)
		x.launch(p.kernel, front.VertexID(i), &point)
	})
}

// launch gives a vertex the box of its path from a point.
func (x *index) launch(k *kinetic.Kernel, i front.VertexID, point *boxtree.Extent) {
	box := &x.paths[i].box
	x.aim(k, i, box)
	box.Add(point)
}

// plantAll builds all the trees anew.
func (s *Search) plantAll() {
	x := &s.index
	x.sides.Reset()
	x.notches.Reset()
	x.facetTrees = x.facetTrees[:0]
	parallel.For(len(x.zones), max(2048, len(x.zones)/min(4, parallel.Cores())+1), func(_, lo, hi int) { x.fillZones(int32(lo), int32(hi)) })
	x.calm = x.isCalm()
	var large []int32
	for f := range int32(len(x.zones)) {
		if x.needsTrees(f) {
			large, x.zones[f].trees = append(large, f), front.Push(&x.facetTrees, facetTrees{})
		}
	}
	if x.calm && large == nil {
		return
	}
	s.coverAll(x.isInTree)
	parallel.Do(len(x.surface.Edges) > 256, x.plantContacts, func() {
		for _, f := range large {
			s.plantFacet(f)
		}
	})
}

// fillZones gives the facets from lo up to hi their boxes and their lists of notches.
func (x *index) fillZones(lo, hi int32) {
	zones := x.zones[lo:hi]
	for f := range zones {
		zones[f] = emptyZone
	}
	for i := range x.surface.Vertices {
		v := &x.surface.Vertices[i]
		if v.Arc == front.None {
			continue
		}
		for _, f := range &v.Planes {
			if own := uint(f - lo); own < uint(len(zones)) {
				zones[own].box.Add(&x.paths[i].box)
			}
		}
		if uint(v.Planes[v.Notch]-lo) < uint(len(zones)) && v.Shape == front.Notch {
			x.enlist(front.VertexID(i))
		}
	}
}

// coverAll gives some edges the boxes of their ends.
func (s *Search) coverAll(wanted func(*front.Edge) bool) {
	x := &s.index
	x.makeRoom()
	s.each(len(x.surface.Edges), func(_ *probe, i int32) {
		if e := &x.surface.Edges[i]; e.Span != front.None && wanted(e) {
			x.ends(e, &x.covers[i])
		}
	})
}

// plantContacts builds the three large trees, unless the surface is calm.
func (x *index) plantContacts() {
	if x.calm {
		return
	}
	s := x.surface
	parallel.Do(len(s.Edges) > 256, func() {
		x.reflex.plant(len(s.Edges), func(i int32) bool { return s.Edges[i].Span != front.None && !s.Edges[i].Convex },
			func(i int32, box *boxtree.Box) { x.reflexBox(front.EdgeID(i), box) })
	}, func() {
		x.faces.plant(len(x.zones), func(f int32) bool { return len(s.Facets[f].Borders) > 0 }, x.faceBox)
	}, func() {
		x.tips.plant(len(s.Vertices), func(i int32) bool { return s.Vertices[i].Arc != front.None && s.Vertices[i].Shape == front.Tip },
			func(i int32, box *boxtree.Box) { x.vertexBox(front.VertexID(i), box) })
	})
}

// plant replaces a tree by one of the items below n that belong in it.
func (t *tree) plant(n int, belongs func(i int32) bool, fill func(i int32, box *boxtree.Box)) {
	items, count := make([]int32, n+1), 0
	for i := range int32(n) {
		items[count] = i
		count += surface.Bit(belongs(i))
	}
	entries := make([]boxtree.Entry, count)
	for k := range entries {
		entries[k].Item = items[k]
		fill(items[k], &entries[k].Box)
	}
	t.Reset()
	t.root = t.Plant(entries)
}

// needsTrees reports whether a facet has none of its own, and is too large for that.
func (x *index) needsTrees(plane int32) bool {
	return len(x.surface.Facets[plane].Borders) > smallFacet && x.zones[plane].notches != front.None
}

// plantIfLarge gives a facet trees of its own, once it needs them.
func (s *Search) plantIfLarge(plane int32) {
	x := &s.index
	if !x.needsTrees(plane) {
		return
	}
	at := front.Push(&x.facetTrees, facetTrees{})
	x.makeRoom()
	for _, border := range x.surface.Facets[plane].Borders {
		if i := border.Side.Edge(); !x.isInTree(&x.surface.Edges[i]) {
			x.ends(&x.surface.Edges[i], &x.covers[i])
		}
	}
	x.zones[plane].trees = at
	s.plantFacet(plane)
}

// plantFacet builds the trees of a facet, which has a place for them and whose edges have boxes.
func (s *Search) plantFacet(plane int32) {
	x := &s.index
	z := &x.zones[plane]
	add := func(item int32) *boxtree.Box {
		s.entries = append(s.entries, boxtree.Entry{Item: item})
		return &s.entries[len(s.entries)-1].Box
	}
	s.entries = s.entries[:0]
	for _, border := range x.surface.Facets[plane].Borders {
		x.sideBox(border.Side, add(int32(border.Side)))
	}
	x.facetTrees[z.trees].sides, s.entries = x.sides.Plant(s.entries), s.entries[:0]
	for ; z.notches != front.None; z.notches = x.paths[z.notches].next {
		x.vertexBox(z.notches, add(int32(z.notches)))
	}
	x.facetTrees[z.trees].notches = x.notches.Plant(s.entries)
}

// enlist puts a notch in the list of its facet.
func (x *index) enlist(i front.VertexID) {
	v := &x.surface.Vertices[i]
	z := &x.zones[v.Planes[v.Notch]]
	x.paths[i].next, z.notches = z.notches, i
}

// isInTree reports whether an edge is in any tree, and so has a box.
func (x *index) isInTree(e *front.Edge) bool {
	return !e.Convex && !x.calm || x.hasFacetTree(e)
}

func (x *index) hasFacetTree(e *front.Edge) bool {
	return x.zones[e.Planes[0]].trees != front.None || x.zones[e.Planes[1]].trees != front.None
}
