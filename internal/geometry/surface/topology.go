package surface

import (
	"iter"
	"slices"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/parallel"
)

// Topology says which triangles of a mesh are neighbours, by vertex numbers.
type Topology struct {
	// Ring links the half-edges of one edge, whichever way they run, in a cycle.
	Ring []int32
	// Twin is the opposite half-edge, or −1 unless the edge has exactly one
	// half-edge each way.
	Twin []int32
	// Degree counts the corners at each vertex, and Corner is one of them.
	Degree, Corner []int32
}

// Topology takes linear time on a surface: at each vertex, the half-edges that leave
// are matched with those that arrive.
func (m *Mesh) Topology() *Topology {
	n := 3 * len(m.Triangles)
	ring, twin := make([]int32, n), make([]int32, n)
	degree, corner := make([]int32, len(m.Vertices)), make([]int32, len(m.Vertices))
	// Until a vertex is linked, ring leads from each of its corners to the one before.
	for i := range m.Triangles {
		t, h := &m.Triangles[i], int32(3*i)
		earlier := ring[h : h+3]
		earlier[0], corner[t[0]] = corner[t[0]], h
		earlier[1], corner[t[1]] = corner[t[1]], h+1
		earlier[2], corner[t[2]] = corner[t[2]], h+2
		degree[t[0]]++
		degree[t[1]]++
		degree[t[2]]++
	}
	top := &Topology{ring, twin, degree, corner}
	// Each worker needs a number for every vertex, so a few are as good as many.
	linkers := make([]linker, parallel.Workers())
	parallel.For(len(degree), max(1024, len(degree)/8+1), func(worker, lo, hi int) {
		l := linkers[worker]
		if l.arriving == nil {
			l = linker{Topology: top, mesh: m, arriving: make([]int32, len(degree))}
		}
		for v := lo; v < hi; v++ {
			l.link(int32(v))
		}
		linkers[worker] = l
	})
	return top
}

// A linker sets Ring and Twin for the half-edges that leave a vertex.
type linker struct {
	*Topology
	mesh     *Mesh
	arriving []int32 // by vertex: 1 + a half-edge from there; all 0 between calls
	leaving  []spoke
	keys     []int64
}

// A spoke is a half-edge at the vertex, and its other end.
type spoke struct{ h, other int32 }

func (l *linker) link(v int32) {
	triangles, ring, twin, arriving := l.mesh.Triangles, l.Ring, l.Twin, l.arriving
	if n := int(l.Degree[v]); n > cap(l.leaving) {
		l.leaving = make([]spoke, 2*n+32)
	}
	leaving, h := l.leaving[:l.Degree[v]], l.Corner[v]
	for i := range leaving {
		t, k := &triangles[uint32(h)/3], uint32(h)%3
		after, before := 0b00_10_01>>(2*k&7)&3, 0b01_00_10>>(2*k&7)&3
		leaving[i], arriving[t[before]] = spoke{h, t[after]}, h-int32(k)+int32(before)+1
		h = ring[h]
	}
	arriving[v] = 0 // an edge from v to itself has no twin
	var signs int32
	for _, s := range leaving {
		g := arriving[s.other] - 1
		ring[s.h], twin[s.h], arriving[s.other], signs = g, g, 0, signs|g
	}
	// As many arrive as leave. So if each has found its own, every edge is a pair.
	if signs < 0 {
		l.linkIrregular(v, leaving)
	}
}

func (l *linker) linkIrregular(v int32, leaving []spoke) {
	m, all := l.mesh, l.keys[:0] // the other end, then the half-edge
	for _, s := range leaving {
		all = append(all, int64(s.other)<<32|int64(s.h))
		if other := m.From(Prev(s.h)); other != v {
			all, l.arriving[other] = append(all, int64(other)<<32|int64(Prev(s.h))), 0
		}
	}
	slices.Sort(all)
	for l.keys = all; len(all) > 0; {
		n := 1
		for n < len(all) && all[n]>>32 == all[0]>>32 {
			n++
		}
		next := int32(all[0])
		for _, key := range slices.Backward(all[:n]) {
			h := int32(key)
			if m.From(h) == v {
				if l.Ring[h], l.Twin[h] = next, -1; n == 2 && m.From(next) != v {
					l.Twin[h] = next
				}
			}
			next = h
		}
		all = all[n:]
	}
}

// Irregular yields the half-edges of each edge that is not a pair of twins. The
// slice is reused.
func (top *Topology) Irregular() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		var ring []int32
		for h, twin := range top.Twin {
			// A ring rises, but for one step back to its start.
			if twin >= 0 || int(top.Ring[h]) > h {
				continue
			}
			ring = append(ring[:0], top.Ring[h])
			for last := ring[0]; int(last) != h; {
				last = top.Ring[last]
				ring = append(ring, last)
			}
			if !yield(ring) {
				return
			}
		}
	}
}

// Surplus returns how many more of an edge's half-edges run with the first than
// against it. It is zero on every edge of a closed mesh.
func (m *Mesh) Surplus(ring []int32) (n int) {
	for _, h := range ring {
		if m.From(h) == m.From(ring[0]) {
			n++
		} else {
			n--
		}
	}
	return n
}

// Pinched reports whether the triangles at v are several fans, of which the one
// tried is closed.
func (top *Topology) Pinched(v int32) bool {
	n := top.Fan(v)
	return n > 0 && n < top.Degree[v]
}

// Fan returns how many triangles one of the fans at v has, or −1 if it is not closed.
func (top *Topology) Fan(v int32) int32 {
	h := top.Corner[v]
	for n := range top.Degree[v] {
		if h = top.Twin[Prev(h)]; h < 0 {
			break
		} else if h == top.Corner[v] {
			return n + 1
		}
	}
	return -1
}

// Groups is a partition of triangles. The first member of each group is its seed.
type Groups struct {
	group.Lists
	Of []int32 // each triangle's group
}

// Shells returns the sets of triangles that hang together by edges, in the order of
// their first triangles. Each has its members in order.
func (top *Topology) Shells() *Groups {
	sets := group.NewSets(len(top.Ring) / 3)
	for t := range int32(len(sets)) {
		for h := 3 * t; h < 3*t+3; h++ {
			if top.Twin[h] < h {
				sets.Join(t, int32(uint32(top.Ring[h])/3))
			}
		}
	}
	of, firsts := sets.Number()
	if len(firsts) == 1 {
		return &Groups{group.Cut(group.NewSets(len(of)), []int32{0, int32(len(of))}), of}
	}
	return &Groups{group.By(len(firsts), func(add func(shell, triangle int32)) {
		for t, shell := range of {
			add(shell, int32(t))
		}
	}), of}
}

// Flood grows a group from each triangle in turn that has none yet. It steps
// from half-edge h to across[h], unless that is negative or accept, which may be
// nil, refuses. Accept is asked only about triangles that have no group.
func Flood(across []int32, accept func(seed, h int32) bool) *Groups {
	n := len(across) / 3
	of, members, starts := slices.Repeat([]int32{-1}, n), make([]int32, 0, n), []int32{0}
	for seed := range int32(n) {
		if of[seed] >= 0 {
			continue
		}
		of[seed] = int32(len(starts) - 1)
		members = append(members, seed)
		for i := len(members) - 1; i < len(members); i++ {
			for h := 3 * members[i]; h < 3*members[i]+3; h++ {
				if to := across[h]; to >= 0 && of[to/3] < 0 && (accept == nil || accept(seed, h)) {
					of[to/3] = of[seed]
					members = append(members, to/3)
				}
			}
		}
		starts = append(starts, int32(len(members)))
	}
	return &Groups{group.Cut(members, starts), of}
}
