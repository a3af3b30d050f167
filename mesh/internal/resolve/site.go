package resolve

import (
	"context"
	"slices"

	"github.com/miter/miter/internal/parallel"
)

// A site names a point by how it is made, so that it can be found before it has a
// number: a vertex, an edge and the triangle that it pierces, or two segments that cross.
type site [4]int32

const none = -1

func vertexSite(v int32) site { return site{v, none, none, none} }

func piercingSite(v, w, t int32) site { return site{min(v, w), max(v, w), t, none} }

func crossingSite(s, t [2]int32) site {
	if min(s[0], s[1]) > min(t[0], t[1]) {
		s, t = t, s
	}
	return site{min(s[0], s[1]), max(s[0], s[1]), min(t[0], t[1]), max(t[0], t[1])}
}

// A trace is some points on a line, whose span a triangle shares with another.
type trace struct {
	triangle int32
	sites    []site
}

// trace returns what find gives for 0 to n-1, and makes the points at those sites.
// Only their numbering is done in turn.
func (a *arrangement) trace(ctx context.Context, n int, find func(i int) []trace) ([]trace, error) {
	found := make([][]trace, n)
	if err := each(ctx, n, func(_, i int) { found[i] = find(i) }); err != nil {
		return nil, err
	}
	traces := slices.Concat(found...)
	var fresh []trace // one site each
	for _, tr := range traces {
		for i, s := range tr.sites {
			if _, known := a.bySite[s]; !known && s[1] != none {
				a.bySite[s], fresh = none, append(fresh, trace{tr.triangle, tr.sites[i : i+1]})
			}
		}
	}
	points := make([]point, len(fresh))
	if err := each(ctx, len(fresh), func(_, i int) { points[i] = a.locate(fresh[i].triangle, fresh[i].sites[0]) }); err != nil {
		return nil, err
	}
	for i, tr := range fresh {
		a.bySite[tr.sites[0]] = a.intern(&points[i])
	}
	return traces, nil
}

// each calls do for 0 to n-1 on all cores, until the context ends.
func each(ctx context.Context, n int, do func(worker, i int)) error {
	parallel.For(n, 16, func(worker, lo, hi int) {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			do(worker, i)
		}
	})
	return ctx.Err()
}

// locate returns the point at a site in triangle t, which is not a vertex.
func (a *arrangement) locate(t int32, s site) point {
	p, q := a.points[s[0]], a.points[s[1]]
	if s[3] == none {
		m := a.marks[s[2]]
		m.once.Do(func() { m.plane = plane(a.mesh.Corners(s[2])) })
		return between(p, q, &m.plane)
	}
	f := line(a.viewOf(t).axis, p, q)
	return between(a.points[s[2]], a.points[s[3]], &f)
}

// numbers appends those of the points at some sites.
func (a *arrangement) numbers(dst []int32, sites []site) []int32 {
	for _, s := range sites {
		if s[1] == none {
			dst = append(dst, s[0])
		} else {
			dst = append(dst, a.bySite[s])
		}
	}
	return dst
}
