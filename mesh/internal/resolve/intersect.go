package resolve

import (
	"context"
	"slices"

	"github.com/miter/miter/internal/geometry/exact"
	"github.com/miter/miter/internal/geometry/triangulate"
	"github.com/miter/miter/mesh/internal/collide"
)

// intersect marks on the triangles of each contact what they have in common.
func (a *arrangement) intersect(ctx context.Context, contacts [][2]int32) error {
	traces, err := a.trace(ctx, len(contacts), func(i int) []trace {
		s, t := contacts[i][0], contacts[i][1]
		sides := a.sides(s, t)
		if sides == [3]int{} {
			return a.overlay(a.overlay(nil, s, t), t, s)
		}
		common := a.entries(a.entries(nil, s, t, sides), t, s, a.sides(t, s))
		return []trace{{s, common}, {t, common}}
	})
	var points []int32
	for _, tr := range traces {
		points = a.numbers(points[:0], tr.sites)
		a.mark(tr.triangle, points)
	}
	return err
}

// mark records on t the segment spanned by some points on a line.
func (a *arrangement) mark(t int32, points []int32) {
	if len(points) == 0 {
		return
	}
	from, to, m := slices.MinFunc(points, a.compare), slices.MaxFunc(points, a.compare), a.marks[t]
	if m.points = append(m.points, from, to); from != to {
		m.segments = append(m.segments, [2]int32{from, to})
	}
}

func (a *arrangement) compare(v, w int32) int { return compare(a.points[v], a.points[w]) }

// sides returns the side of t's plane on which each corner of s lies.
func (a *arrangement) sides(s, t int32) (sides [3]int) {
	c := a.mesh.Corners(t)
	for i, p := range a.mesh.Corners(s) {
		sides[i] = exact.Orient3D(c[0], c[1], c[2], p)
	}
	return sides
}

// entries appends the corners of s that lie in t, and the points where its edges
// pierce t.
func (a *arrangement) entries(dst []site, s, t int32, sides [3]int) []site {
	corners := a.mesh.Corners(t)
	for i, v := range a.mesh.Triangles[s] {
		w := a.mesh.Triangles[s][(i+1)%3]
		if sides[i] == 0 && a.viewOf(t).holds(t, v) {
			dst = append(dst, vertexSite(v))
		} else if sides[i]*sides[(i+1)%3] < 0 && collide.Pierces(a.points[v].at, a.points[w].at, &corners) {
			dst = append(dst, piercingSite(v, w, t))
		}
	}
	return dst
}

// overlay appends the parts of the edges of s that t, in the same plane, holds.
func (a *arrangement) overlay(dst []trace, s, t int32) []trace {
	view, own, other := a.viewOf(t), a.mesh.Triangles[t], a.mesh.Triangles[s]
	for i, v := range other {
		edge := [2]int32{v, other[(i+1)%3]}
		var common []site
		for _, end := range edge {
			if view.holds(t, end) {
				common = append(common, vertexSite(end))
			}
		}
		for j, w := range own {
			if side := [2]int32{w, own[(j+1)%3]}; view.within(edge, w) {
				common = append(common, vertexSite(w))
			} else if view.cross(edge, side) {
				common = append(common, crossingSite(edge, side))
			}
		}
		if common != nil {
			dst = append(dst, trace{t, common})
		}
	}
	return dst
}

// A view is the plane of a triangle, seen from its front along an axis.
type view struct {
	*arrangement
	axis triangulate.Axis
}

func (a *arrangement) viewOf(t int32) view {
	axis, _ := a.mesh.Facing(t)
	return view{a, axis}
}

// Less and Orient make a view triangulate.Predicates.
func (v view) Less(i, j int32) bool { return v.compare(i, j) < 0 }

func (v view) Orient(i, j, k int32) int { return turn(v.axis, v.points[i], v.points[j], v.points[k]) }

// holds reports whether point p lies in the closed triangle t.
func (v view) holds(t, p int32) bool {
	c := v.mesh.Triangles[t]
	return v.Orient(c[0], c[1], p) >= 0 && v.Orient(c[1], c[2], p) >= 0 && v.Orient(c[2], c[0], p) >= 0
}

// within reports whether p lies on a segment, strictly between its ends.
func (v view) within(s [2]int32, p int32) bool {
	return v.compare(s[0], p)*v.compare(p, s[1]) > 0 && v.Orient(s[0], s[1], p) == 0
}

// cross reports whether two segments cross, strictly inside both.
func (v view) cross(s, t [2]int32) bool {
	return s[0] != t[0] && s[0] != t[1] && s[1] != t[0] && s[1] != t[1] &&
		v.Orient(s[0], s[1], t[0])*v.Orient(s[0], s[1], t[1]) < 0 &&
		v.Orient(t[0], t[1], s[0])*v.Orient(t[0], t[1], s[1]) < 0
}
