package surface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/parallel"
)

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
	hashes := make([]uint32, len(points))
	parallel.For(len(points), 8192, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			hashes[v] = hashOfPoint(points[v])
		}
	})
	first, seen := make([]int32, len(points)), newTable(len(points))
	for v, h := range hashes {
		seen.warm(hashes, v)
		if first[v] = -1; !chosen[v] {
			continue
		}
		search := seen.probe(h)
		w := seen.next(&search)
		for w >= 0 && !same(points[w], points[v]) {
			w = seen.next(&search)
		}
		if first[v] = w; w < 0 {
			seen.put(search, v)
			first[v] = int32(v)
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
	theirs := newTable(2 * len(other.Triangles))
	for t, h := range hashesOf(other) {
		search := theirs.probe(h)
		for theirs.next(&search) >= 0 {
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
	number := firsts
	for v, first := range firsts {
		if int(first) == v {
			number[v] = int32(len(out.Vertices))
			out.Vertices = append(out.Vertices, m.Vertices[v])
		} else if first >= 0 {
			number[v] = number[first]
		}
	}
	mapCorners(out.Triangles, m.Triangles, number)
}

// mapCorners writes triangles with new numbers for their vertices.
func mapCorners(dst, src [][3]int32, number []int32) {
	parallel.For(len(src), 32768, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			from, to := &src[i], &dst[i]
			to[0], to[1], to[2] = number[from[0]], number[from[1]], number[from[2]]
		}
	})
}

// Merge replaces each chosen vertex by an earlier chosen one that is within
// reach and was not itself replaced, if there is one. It returns how many it
// replaced. The reach must exceed 2⁻⁵⁰ of every coordinate.
func (m *Mesh) Merge(chosen []bool, reach float64) (merged int) {
	// Cells are much wider than the reach, so most searches look in just one.
	// The shift keeps round numbers away from their walls.
	perCell := 1 / (32 * reach)
	cell := func(x float64) int64 { return int64(math.Floor(x*perCell + 0.37)) }
	hashOf := func(x, y, z int64) uint32 { return uint32(hash(uint64(x), uint64(y), uint64(z))) }
	hashes, byWall := make([]uint32, len(chosen)), make([]bool, len(chosen))
	parallel.For(len(chosen), 4096, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			if p := m.Vertices[v]; chosen[v] {
				hashes[v] = hashOf(cell(p.X), cell(p.Y), cell(p.Z))
				byWall[v] = (cell(p.X-reach)^cell(p.X+reach))|(cell(p.Y-reach)^cell(p.Y+reach))|(cell(p.Z-reach)^cell(p.Z+reach)) != 0
			}
		}
	})
	into, kept := make([]int32, len(chosen)), newTable(len(chosen))
	for v, p := range m.Vertices {
		kept.warm(hashes, v)
		if into[v] = int32(v); !chosen[v] {
			continue
		}
		nearest := reach * reach
		seek := func(hash uint32) probe {
			search := kept.probe(hash)
			for w := kept.next(&search); w >= 0; w = kept.next(&search) {
				if d := r3.Norm2(r3.Sub(m.Vertices[w], p)); d <= nearest {
					into[v], nearest = w, d
				}
			}
			return search
		}
		if byWall[v] {
			for x, endX := cell(p.X-reach), cell(p.X+reach); x <= endX; x++ {
				for y, endY := cell(p.Y-reach), cell(p.Y+reach); y <= endY; y++ {
					for z, endZ := cell(p.Z-reach), cell(p.Z+reach); z <= endZ; z++ {
						seek(hashOf(x, y, z))
					}
				}
			}
		}
		if end := seek(hashes[v]); int(into[v]) == v {
			kept.put(end, v)
		} else {
			merged++
		}
	}
	mapCorners(m.Triangles, m.Triangles, into)
	return merged
}
