package surface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/parallel"
)

// grain is how many vertices or triangles are worth a turn of a parallel loop.
const grain = 2048

// Used reports for each vertex whether a triangle has it.
func (m *Mesh) Used() []bool {
	used := make([]bool, len(m.Vertices))
	for i := range m.Triangles {
		t := &m.Triangles[i]
		used[t[0]], used[t[1]], used[t[2]] = true, true, true
	}
	return used
}

// Firsts returns for each vertex in use the first such vertex at its position,
// and −1 for the others.
func (m *Mesh) Firsts() []int32 { return FirstAt(m.Vertices, m.Used()) }

// FirstAt returns for each chosen point the first chosen one at its position, and
// −1 for the others.
func FirstAt(points []r3.Vec, chosen []bool) []int32 {
	hashes, first := make([]uint32, len(points)), make([]int32, len(points))
	parallel.For(len(points), grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			hashes[v], first[v] = hashOfPoint(points[v]), int32(v)|int32(Bit(chosen[v])-1)
		}
	})
	counts := newCensus(hashes, chosen)
	doubtful := parallel.Collect(len(points), grain, func(dst []hashed, lo, hi int) []hashed {
		dst, n := dst[:hi-lo], 0
		for v := lo; v < hi; v++ {
			dst[n] = hashed{int32(v), hashes[v]}
			n += Bit(chosen[v]) & Bit(counts.twice(hashes[v]))
		}
		return dst[:n]
	})
	seen := newTable(len(doubtful), len(points))
	for i, d := range doubtful {
		seen.warm(doubtful, i)
		search := seen.probe(d.hash)
		w := seen.next(&search)
		for w >= 0 && !same(points[w], points[d.vertex]) {
			w = seen.next(&search)
		}
		if w < 0 {
			seen.put(search, int(d.vertex))
		} else {
			first[d.vertex] = w
		}
	}
	return first
}

// Among reports for each triangle whether another mesh has one with the same corners,
// by position and in order. Each of the other's answers for at most one.
func (m *Mesh) Among(other *Mesh) []bool {
	hashesOf := func(m *Mesh) []uint32 {
		at, hashes := make([]uint32, len(m.Vertices)), make([]uint32, len(m.Triangles))
		for v, p := range m.Vertices {
			at[v] = hashOfPoint(p)
		}
		for i := range hashes {
			t := &m.Triangles[i]
			hashes[i] = uint32(hash(uint64(at[t[0]]), uint64(at[t[1]]), uint64(at[t[2]])))
		}
		return hashes
	}
	theirs := newTable(2*len(other.Triangles), len(other.Triangles))
	for t, h := range hashesOf(other) {
		search := theirs.probe(h)
		for u := int32(0); u >= 0; {
			u = theirs.next(&search)
		}
		theirs.put(search, t)
	}
	among, used := make([]bool, len(m.Triangles)), make([]bool, len(other.Triangles))
	for t, h := range hashesOf(m) {
		a, b, c := m.Points(int32(t))
		search := theirs.probe(h)
		for u := theirs.next(&search); u >= 0; u = theirs.next(&search) {
			if p, q, r := other.Points(u); a == p && b == q && c == r && !used[u] {
				among[t], used[u] = true, true
				break
			}
		}
	}
	return among
}

// same is ==, but NaN equals NaN, so that NaNs do not pile up in a hash table.
func same(p, q r3.Vec) bool {
	equal := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	return equal(p.X, q.X) && equal(p.Y, q.Y) && equal(p.Z, q.Z)
}

// Weld returns a copy with one vertex for each position in use, in their order.
func (m *Mesh) Weld() *Mesh {
	out := &Mesh{Triangles: make([][3]int32, len(m.Triangles)), Tags: slices.Clone(m.Tags)}
	number, count := m.Firsts(), 0
	for v, first := range number {
		if int(first) == v {
			count++
		}
	}
	out.Vertices = make([]r3.Vec, 0, count)
	m.renumber(out, number)
	return out
}

// WeldInPlace is [Mesh.Weld] without the copy.
func (m *Mesh) WeldInPlace() {
	out := Mesh{m.Vertices[:0], m.Triangles, m.Tags}
	m.renumber(&out, m.Firsts())
	*m = out
}

// renumber appends to out's vertices those of m that are their own firsts, and
// writes out's triangles. It overwrites firsts.
func (m *Mesh) renumber(out *Mesh, firsts []int32) {
	number, vertices, n := firsts, out.Vertices[:cap(out.Vertices)], 0
	for v, first := range firsts {
		if int(first) == v {
			number[v], vertices[n] = int32(n), m.Vertices[v]
			n++
		} else if first >= 0 {
			number[v] = number[first]
		}
	}
	out.Vertices = vertices[:n]
	mapCorners(out.Triangles, m.Triangles, number)
}

// mapCorners writes triangles with new numbers for their vertices.
func mapCorners(dst, src [][3]int32, number []int32) {
	parallel.For(len(src), 2*grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			from, to := &src[i], &dst[i]
			to[0], to[1], to[2] = number[from[0]], number[from[1]], number[from[2]]
		}
	})
}
