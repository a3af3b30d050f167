package resolve

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/miter/miter/internal/geometry/triangulate"
	"github.com/miter/miter/internal/parallel"
)

// cutAll divides the marked triangles.
func (a *arrangement) cutAll(ctx context.Context) error {
	traces, err := a.trace(ctx, len(a.marked), func(i int) []trace { return a.crossings(ctx, a.marked[i]) })
	if err != nil {
		return err
	}
	for _, tr := range traces {
		m := a.marks[tr.triangle]
		m.points = a.numbers(m.points, tr.sites)
	}
	sweeps, errs := make([]triangulate.Triangulator, parallel.Workers()), make([]error, len(a.marked))
	err = each(ctx, len(a.marked), func(worker, i int) {
		t := a.marked[i]
		if a.marks[t].pieces, errs[i] = a.cut(&sweeps[worker], t); errs[i] != nil {
			errs[i] = fmt.Errorf("cutting the triangle %v: %w", a.mesh.Corners(t), errs[i])
		}
	})
	return cmp.Or(err, cmp.Or(errs...))
}

// crossings puts the segments of triangle t in order, and returns where they cross.
func (a *arrangement) crossings(ctx context.Context, t int32) []trace {
	view, m := a.viewOf(t), a.marks[t]
	// Each segment runs from its lesser end. Sorted by those, a segment can
	// cross only the ones that begin before it ends.
	slices.SortFunc(m.segments, comparePairs)
	m.segments = slices.Compact(m.segments)
	slices.SortFunc(m.segments, func(s, t [2]int32) int { return a.compare(s[0], t[0]) })
	var sites []site
	for i, s := range m.segments {
		if ctx.Err() != nil {
			return nil
		}
		for _, other := range m.segments[i+1:] {
			if !view.Less(other[0], s[1]) {
				break
			}
			if view.cross(s, other) {
				sites = append(sites, crossingSite(s, other))
			}
		}
	}
	return []trace{{t, sites}}
}

// cut returns the pieces into which its marks divide triangle t.
func (a *arrangement) cut(sweep *triangulate.Triangulator, t int32) ([][3]int32, error) {
	view, corners := a.viewOf(t), a.mesh.Triangles[t]
	points, segments := slices.Concat(a.marks[t].points, corners[:]), a.marks[t].segments
	slices.Sort(points)
	points = slices.Compact(points)
	slices.SortFunc(points, a.compare)

	var edges [][2]int32
	taken := map[[2]int32]bool{} // from the lesser end
	follow := func(s [2]int32, forward, backward bool) {
		i, _ := slices.BinarySearchFunc(points, s[0], a.compare)
		for from := s[0]; from != s[1]; {
			i++
			to := points[i]
			if view.Orient(s[0], s[1], to) != 0 {
				continue
			}
			if !taken[[2]int32{from, to}] {
				taken[[2]int32{from, to}] = true
				if forward {
					edges = append(edges, [2]int32{from, to})
				}
				if backward {
					edges = append(edges, [2]int32{to, from})
				}
			}
			from = to
		}
	}
	for i, v := range corners {
		if w := corners[(i+1)%3]; view.Less(v, w) {
			follow([2]int32{v, w}, true, false)
		} else {
			follow([2]int32{w, v}, false, true)
		}
	}
	for _, s := range segments {
		follow(s, true, true)
	}
	for _, p := range points {
		edges = append(edges, [2]int32{p, p})
	}
	return sweep.Region(nil, edges, view)
}
