package mend

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/exact"
	"github.com/miter/miter/internal/geometry/planar"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/geometry/triangulate"
)

// A fold is an edge whose two triangles lie back to back. It is the rim of a wall
// of no thickness, or of a gap of no width. Such a wall goes in three steps:
//
//  1. Gather the sheet: all triangles that hang together in the fold's plane,
//     whichever way they face.
//  2. Plan its replacement. Seen from above, the sheet's border winds round each
//     point once for each front over it, less once for each back. So triangles that
//     cover each point that often are what is left when fronts and backs cancel.
//  3. Swap the two. Only this step changes the mesh, and it cannot fail.

// foldCosine is the most that the normals of a fold's triangles agree.
const foldCosine = -0.97

// unfold looks at two triangles across an edge, which have the given normals. It
// reports whether they are a fold that it has dealt with.
func (c *cleaner) unfold(h, other halfEdge, normal, otherNormal r3.Vec) bool {
	if c.apex(h) == c.apex(other) { // one is the other, turned over
		c.remove(h.slot())
		c.remove(other.slot())
		c.removed += 2
		return true
	}
	if r3.Dot(normal, otherNormal) > foldCosine*surface.Length(normal)*surface.Length(otherNormal) {
		return false
	}
	large, small := h, other
	if r3.Norm2(normal) < r3.Norm2(otherNormal) {
		large, small, normal = other, h, otherNormal
	}
	normal = surface.Unit(normal)
	a, b, tip := c.corners(small)
	key := [3]int32{c.from(large), c.to(large), ^c.apex(small)}
	switch {
	case math.Abs(r3.Dot(normal, r3.Sub(tip, b))) > c.tolerance: // a sharp edge, but with a thickness
		return false
	case squaredHeight(b, a, tip, normal) <= c.tolerance*c.tolerance/4: // a needle, which goes as such
		return false
	case c.tried[key], max(c.from(h), c.to(h), c.apex(h), c.apex(other)) >= c.original: // so that this ends
		return false
	case c.made > c.limit/4: // each fold along a long knife edge costs the whole side
		return false
	case c.block != whole:
		c.leave(h)
		return true
	case c.foldsWait:
		c.folds = append(c.folds, h.slot())
		return true
	}
	c.tried[key] = true
	if !c.cancel(c.gatherSheet(large.slot(), b, normal), normal) {
		return false
	}
	c.removed++
	return true
}

// gatherSheet returns the triangles that hang together with seed in a plane.
func (c *cleaner) gatherSheet(seed slot, origin, normal r3.Vec) []slot {
	sheet := []slot{seed}
	c.marked = append(c.marked, make([]bool, len(c.entries)-len(c.marked))...)
	seen := c.marked
	seen[seed] = true
	var across []halfEdge
	for i := 0; i < len(sheet); i++ {
		for corner := range 3 {
			h := sheet[i].edge(corner)
			across = c.halfEdges(across[:0], c.to(h), c.from(h))
			for _, g := range across {
				if !seen[g.slot()] && math.Abs(r3.Dot(normal, r3.Sub(c.at(c.apex(g)), origin))) <= c.tolerance {
					sheet, seen[g.slot()] = append(sheet, g.slot()), true
				}
			}
		}
	}
	for _, t := range sheet {
		seen[t] = false
	}
	c.made += len(sheet) // the search counts as work, should nothing come of it
	return sheet
}

// cancel replaces a sheet by what is left when its fronts and backs cancel. If it
// reports false, the mesh is as it was.
func (c *cleaner) cancel(sheet []slot, normal r3.Vec) bool {
	r := replacement{editor: &c.editor, axis: triangulate.Along(normal), border: c.borderOf(sheet)}
	if a, b, found := r.project(); found {
		c.collapse(max(a, b), min(a, b)) // and the new triangles bring the fold up again
		return true
	}
	// A border that crosses itself this often is that of a crumpled patch of noise, and
	// cutting it up would only crumple it more. The exact search deals with it.
	if !r.subdivide() || len(r.crossings) > 8+len(r.border)/8 || !r.fill(&c.star.sweep, c.entries[sheet[0]].tag) {
		return false
	}
	r.stitch()

	for _, t := range sheet {
		c.remove(t)
	}
	for _, p := range r.crossings {
		c.addVertex(p)
	}
	for _, t := range r.triangles {
		c.add(t.vertices[0], t.vertices[1], t.vertices[2], t.tag)
	}
	return true
}

// borderOf returns the half-edges of a sheet, less the pairs that are opposite.
func (e *editor) borderOf(sheet []slot) (border []halfEdge) {
	type use struct {
		edge uint64 // its lower vertex, then its higher
		h    halfEdge
	}
	uses := make([]use, 0, 3*len(sheet))
	for _, t := range sheet {
		for corner := range 3 {
			h := t.edge(corner)
			uses = append(uses, use{uint64(min(e.from(h), e.to(h)))<<32 | uint64(max(e.from(h), e.to(h))), h})
		}
	}
	slices.SortFunc(uses, func(a, b use) int { return cmp.Compare(a.edge, b.edge) })
	for _, u := range uses {
		if n := len(border) - 1; n >= 0 && e.from(border[n]) == e.to(u.h) && e.to(border[n]) == e.from(u.h) {
			border = border[:n]
		} else {
			border = append(border, u.h)
		}
	}
	return border
}

// A replacement is the plan for one sheet. It only reads the editor.
type replacement struct {
	editor *editor
	axis   triangulate.Axis // from which the sheet is seen
	border []halfEdge

	segments []planar.Segment    // the border as it is seen
	vertexAt map[r2.Vec]int32    // the vertices at their ends
	plan     *planar.Arrangement // the faces into which they cut the plane
	vertexOf []int32             // by point of the plan

	crossings []r3.Vec // new vertices, to be numbered after the editor's last
	triangles []triangle
}

// project looks at the border from above. It stops if it finds two vertices of
// which one hides the other: they are no more than the sheet's thickness apart.
func (r *replacement) project() (a, b int32, found bool) {
	r.vertexAt = map[r2.Vec]int32{}
	for _, h := range r.border {
		from, to, _ := r.editor.corners(h)
		s := planar.Segment{A: r.axis.Project(from), B: r.axis.Project(to)}
		if v, ok := r.vertexAt[s.A]; ok && v != r.editor.from(h) {
			return v, r.editor.from(h), true
		}
		r.segments, r.vertexAt[s.A] = append(r.segments, s), r.editor.from(h)
	}
	return 0, 0, false
}

// subdivide cuts the plane along the border, and finds a vertex for each point. It
// fails if the cutting had to move a vertex of the border.
func (r *replacement) subdivide() bool {
	var err error
	if r.plan, err = planar.Build(r.segments); err != nil {
		return false
	}
	r.vertexOf = slices.Repeat([]int32{-1}, len(r.plan.Points))
	kept := 0
	for h, p := range r.plan.Origin {
		if r.vertexOf[p] >= 0 {
			continue
		}
		if v, ok := r.vertexAt[r.plan.Points[p]]; ok {
			r.vertexOf[p], kept = v, kept+1
			continue
		}
		for s := range r.plan.Sources(int32(h)) { // any segment through the crossing will do
			from, to, _ := r.editor.corners(r.border[s])
			r.vertexOf[p] = int32(len(r.editor.lists) + len(r.crossings))
			r.crossings = append(r.crossings, above(r.plan.Points[p], r.axis, from, to))
			break
		}
	}
	return kept == len(r.vertexAt)
}

// fill covers each face as often as the border winds round it. A face takes the
// tag of a triangle at its edge that faces the same way, or else the given one.
func (r *replacement) fill(sweep *triangulate.Triangulator, tag int32) bool {
	plan, windings := r.plan, r.plan.Windings()
	outlines, tags := make([][][2]int32, plan.Faces()), slices.Repeat([]int32{tag}, plan.Faces())
	for h, face := range plan.Face {
		outlines[face] = append(outlines[face], [2]int32{plan.Origin[h], plan.Origin[h^1]})
		for s, along := range plan.Sources(int32(h)) {
			if w := windings[face]; len(w) > 0 && along == (w[0].Count > 0) && along == r.isFront(r.border[s]) {
				tags[face] = r.editor.tag(r.border[s])
			}
		}
	}
	for face := range windings {
		for _, w := range windings[face] {
			pieces, err := sweep.Region(nil, outlines[face], triangulate.Points(plan.Points))
			if err != nil {
				return false
			}
			for _, t := range slices.Repeat(pieces, int(max(w.Count, -w.Count))) {
				if w.Count < 0 {
					t[1], t[2] = t[2], t[1]
				}
				r.triangles = append(r.triangles, triangle{[3]int32{r.vertexOf[t[0]], r.vertexOf[t[1]], r.vertexOf[t[2]]}, tags[face]})
			}
		}
	}
	return true
}

// isFront reports whether a half-edge's triangle is seen from its front.
func (r *replacement) isFront(h halfEdge) bool {
	a, b, c := r.editor.corners(h)
	return exact.Orient2D(r.axis.Project(a), r.axis.Project(b), r.axis.Project(c)) > 0
}

// stitch joins each edge of the border, which its neighbour outside the sheet still
// has whole, to the pieces into which the plan cut it. That takes a fan of needles.
func (r *replacement) stitch() {
	for h, p := range r.plan.Origin {
		for s, along := range r.plan.Sources(int32(h)) {
			if edge := r.border[s]; along {
				needle := [3]int32{r.editor.from(edge), r.vertexOf[r.plan.Origin[h^1]], r.vertexOf[p]}
				r.triangles = append(r.triangles, triangle{needle, r.editor.tag(edge)})
			}
		}
	}
}

// above returns the point that projects to p, as high as the segment ab is there.
func above(p r2.Vec, axis triangulate.Axis, a, b r3.Vec) r3.Vec {
	span := r2.Sub(axis.Project(b), axis.Project(a))
	share := r2.Dot(r2.Sub(p, axis.Project(a)), span) / r2.Norm2(span)
	at, kept := surface.Array(r3.Add(a, r3.Scale(share, r3.Sub(b, a)))), axis.Project(r3.Vec{X: 0, Y: 1, Z: 2})
	at[int(kept.X)], at[int(kept.Y)] = p.X, p.Y
	return surface.Vec(at)
}
