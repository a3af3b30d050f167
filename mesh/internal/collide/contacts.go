package collide

import (
	"slices"
	"sync/atomic"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// Contacts returns, in order, the pairs of triangles that share any point other
// than the vertices and edge that they share by number. Vertices in use must
// have distinct positions.
//
// If there are more than limit, it returns only some, at least that many.
func (tr *Tree) Contacts(limit int) [][2]int32 {
	if tr.root == nil {
		return nil
	}
	caches := make([]leafCache, parallel.Workers())
	plan := search{Tree: tr, leaves: &caches[0], limit: limit, grain: max(256, tr.root.count/64)}
	plan.within(tr.root)
	found := make([][][2]int32, len(plan.jobs))
	// Jobs are skipped once the limit is passed, and done later if their turn
	// comes after all, so the result does not depend on timing.
	var total atomic.Int64
	parallel.For(len(found), 1, func(worker, job, _ int) {
		if total.Load() > int64(limit) {
			return
		}
		found[job] = tr.run(plan.jobs[job], limit, &caches[worker])
		total.Add(int64(len(found[job])))
	})
	pairs := plan.pairs
	for job := 0; job < len(found) && len(pairs) <= limit; job++ {
		if found[job] == nil && total.Load() > int64(limit) {
			found[job] = tr.run(plan.jobs[job], limit, &caches[0])
		}
		pairs = append(pairs, found[job]...)
	}
	slices.SortFunc(pairs, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	return pairs
}

// Clear returns a copy of the triangles that are in none of the contacts, which must
// be all that there are.
func (tr *Tree) Clear(contacts [][2]int32) *surface.Mesh {
	m, touched := tr.mesh, make([]bool, len(tr.mesh.Triangles))
	for _, pair := range contacts {
		touched[pair[0]], touched[pair[1]] = true, true
	}
	out := &surface.Mesh{Vertices: slices.Clone(m.Vertices), Triangles: make([][3]int32, 0, len(touched))}
	for t, corners := range m.Triangles {
		if !touched[t] {
			out.Triangles = append(out.Triangles, corners)
		}
	}
	return out
}

func (tr *Tree) run(job [2]*node, limit int, leaves *leafCache) [][2]int32 {
	s := search{Tree: tr, leaves: leaves, limit: limit}
	if job[0] == job[1] {
		s.within(job[0])
	} else {
		s.between(job[0], job[1])
	}
	return s.pairs
}

// A search walks the tree. It sets aside as jobs the pairs of nodes that hold
// fewer than grain triangles.
type search struct {
	*Tree
	leaves *leafCache
	limit  int
	grain  int32
	jobs   [][2]*node
	pairs  [][2]int32
}

func (s *search) within(n *node) {
	switch {
	case n.clear || n.known:
	case n.count < s.grain:
		s.jobs = append(s.jobs, [2]*node{n, n})
	case n.left == nil:
		s.compare(n, n, allPairs(n.count, n.count)&belowDiagonal)
	default:
		s.within(n.left)
		s.within(n.right)
		s.between(n.left, n.right)
	}
}

func (s *search) between(a, b *node) {
	switch {
	case a.known && b.known || s.apart(a, b) || len(s.pairs) > s.limit:
	case a.count+b.count < s.grain:
		s.jobs = append(s.jobs, [2]*node{a, b})
	case a.left == nil && b.left == nil:
		s.compare(a, b, allPairs(a.count, b.count))
	case b.left == nil || a.left != nil && a.size > b.size:
		s.between(a.left, b)
		s.between(a.right, b)
	default:
		s.between(a, b.left)
		s.between(a, b.right)
	}
}

func (s *search) compare(a, b *node, pairs pairSet) {
	if columns := s.clusters[b.cluster].known; columns != 0 {
		pairs &^= pairSet(s.clusters[a.cluster].known).transposed() * pairSet(columns)
	}
	p, q := s.leaves.pair(s.Tree, a.cluster, b.cluster)
	for pairs = suspects(p, q, pairs); pairs != 0; pairs &= pairs - 1 {
		i, j := pairs.first()
		if t, u := s.clusters[a.cluster].triangles[i], s.clusters[b.cluster].triangles[j]; s.inContact(t, u) {
			s.pairs = append(s.pairs, [2]int32{min(t, u), max(t, u)})
		}
	}
}
