// Package resolve finds the boundary of the solid that a closed mesh encloses,
// however the mesh crosses or overlaps itself. The solid is where the winding
// number is positive. Every decision is exact; only the result is rounded.
package resolve

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/mesh/internal/collide"
)

// An arrangement is a mesh being cut until its triangles cross nowhere.
type arrangement struct {
	mesh    *surface.Mesh
	depth   int                // the least winding number of the solid
	points  []*point           // the mesh's vertices, nil unless of a marked triangle, then new points
	byPlace map[r3.Vec][]int32 // the points at each rounded position
	bySite  map[site]int32     // the new points
	marks   []*marks           // by triangle; nil for one that is in no contact
	marked  []int32            // the others, in order
}

// marks are where other triangles meet one.
type marks struct {
	points   []int32
	segments [][2]int32
	pieces   [][3]int32 // into which they divide it
	plane    linear     // once it is needed
	once     sync.Once
}

// Boundary cuts m along its contacts, which the tree found, and keeps the pieces
// that have the solid behind them and none in front. Where pieces coincide it
// keeps one. The result is closed and has m's vertices, then the new ones.
func Boundary(ctx context.Context, m *surface.Mesh, tree *collide.Tree, contacts [][2]int32) (*surface.Mesh, error) {
	return Overlap(ctx, m, tree, contacts, 1)
}

// Overlap is [Boundary] for the solid where the winding number is at least depth.
func Overlap(ctx context.Context, m *surface.Mesh, tree *collide.Tree, contacts [][2]int32, depth int) (*surface.Mesh, error) {
	a := &arrangement{
		mesh: m, depth: depth, points: make([]*point, len(m.Vertices)), byPlace: map[r3.Vec][]int32{},
		bySite: map[site]int32{}, marks: make([]*marks, len(m.Triangles)),
	}
	for _, pair := range contacts {
		for _, t := range pair {
			a.prepare(t)
		}
	}
	slices.Sort(a.marked)
	if err := a.intersect(ctx, contacts); err != nil {
		return nil, err
	}
	if err := a.cutAll(ctx); err != nil {
		return nil, err
	}

	n := len(m.Triangles)
	for _, t := range a.marked {
		n += len(a.marks[t].pieces)
	}
	// Each piece is tagged with the triangle that it is part of.
	pieces := &surface.Mesh{Triangles: make([][3]int32, 0, n), Tags: make([]int32, 0, n)}
	for t, marks := range a.marks {
		if marks == nil {
			pieces.Triangles = append(pieces.Triangles, m.Triangles[t])
		} else {
			pieces.Triangles = append(pieces.Triangles, marks.pieces...)
		}
		for len(pieces.Tags) < len(pieces.Triangles) {
			pieces.Tags = append(pieces.Tags, int32(t))
		}
	}
	pieces.Vertices = append(make([]r3.Vec, 0, len(a.points)), m.Vertices...)
	for _, p := range a.points[len(m.Vertices):] {
		pieces.Vertices = append(pieces.Vertices, p.at)
	}
	return a.keepBoundary(ctx, pieces, tree, contacts)
}

func (a *arrangement) prepare(t int32) {
	if a.marks[t] != nil {
		return
	}
	a.marks[t], a.marked = &marks{}, append(a.marked, t)
	for _, v := range a.mesh.Triangles[t] {
		if a.points[v] == nil {
			a.points[v] = a.point(v)
			a.byPlace[a.points[v].at] = append(a.byPlace[a.points[v].at], v)
		}
	}
}

func (a *arrangement) point(v int32) *point {
	if a.points[v] == nil {
		return &point{at: a.mesh.Vertices[v]}
	}
	return a.points[v]
}

// intern returns the one number of the point at p.
func (a *arrangement) intern(p *point) int32 {
	for _, v := range a.byPlace[p.at] {
		if compare(a.points[v], p) == 0 {
			return v
		}
	}
	v := int32(len(a.points))
	a.points, a.byPlace[p.at] = append(a.points, p), append(a.byPlace[p.at], v)
	return v
}

// keepBoundary casts one ray from each region of pieces that nothing else meets.
func (a *arrangement) keepBoundary(ctx context.Context, pieces *surface.Mesh, tree *collide.Tree, contacts [][2]int32) (*surface.Mesh, error) {
	twin := tree.Topology.Twin
	if len(contacts) > 0 {
		twin = pieces.Topology().Twin
	}
	regions := surface.Flood(twin, func(_, h int32) bool {
		// Neighbours that are in contact are folded onto each other.
		s, t := pieces.Tags[h/3], pieces.Tags[twin[h]/3]
		if s == t || a.marks[s] == nil {
			return true
		}
		_, folded := slices.BinarySearchFunc(contacts, [2]int32{min(s, t), max(s, t)}, comparePairs)
		return !folded
	})
	keep := make([]bool, regions.Len())
	err := each(ctx, len(keep), func(_, r int) {
		piece := regions.Members(r)[0]
		corners, t := pieces.Triangles[piece], pieces.Tags[piece]
		probe := pointIn{inside([3]*point{a.point(corners[0]), a.point(corners[1]), a.point(corners[2])}), a.mesh.Corners(t)}
		axis, _ := a.mesh.Facing(t)
		front, back, first := 0, 0, true
		tree.Cast(&probe, axis, func(h collide.Hit) {
			if back += h.Leaves; !h.AtStart {
				front += h.Leaves
			} else if h.Leaves > 0 && h.Triangle < t {
				first = false
			}
		})
		keep[r] = back >= a.depth && front < a.depth && first
	})
	if err != nil {
		return nil, err
	}
	out := &surface.Mesh{Vertices: pieces.Vertices, Triangles: pieces.Triangles[:0], Tags: pieces.Tags[:0]}
	for piece, r := range regions.Of {
		if keep[r] {
			out.Triangles = append(out.Triangles, pieces.Triangles[piece])
			out.Tags = append(out.Tags, a.mesh.Tags[pieces.Tags[piece]])
		}
	}
	return out, nil
}

// pointIn is a point that is known to lie in a triangle. That spares every ray the
// slowest of its tests.
type pointIn struct {
	point
	triangle r3.Triangle
}

func (p *pointIn) Side(c r3.Triangle) int {
	if c == p.triangle {
		return 0
	}
	return p.point.Side(c)
}

func comparePairs(a, b [2]int32) int { return slices.Compare(a[:], b[:]) }
