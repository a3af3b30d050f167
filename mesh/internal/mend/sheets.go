package mend

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/mesh/internal/collide"
)

// Sheets mends a surface as [Repair] does, but leaves its holes. It returns parts that
// hang together by edges of exactly two triangles, and do not cross themselves.
func Sheets(ctx context.Context, m *surface.Mesh) ([]*surface.Mesh, Counts, error) {
	j := newWeldingJob(m, false)
	start := j.mesh.Vertices[0]
	j.Slivers += dropPoints(j.mesh)
	j.Duplicates = keepFirsts(j.mesh) // or a front and a back would cancel
	if _, err := j.zipCracks(ctx); err != nil {
		return nil, j.Counts, err
	}
	j.Duplicates += keepFirsts(j.mesh)
	j.orient(j.mesh.Topology())
	// Parts that are only close stay apart, since joining them would make new borders.
	c := sweptCleaner(ctx, j.mesh, j.tolerance)
	j.Slivers += c.removed
	if err := cmp.Or(c.finish(), j.store(ctx)); err != nil {
		return nil, j.Counts, err
	}
	if len(j.mesh.Triangles) == 0 {
		return nil, j.Counts, &Failure{"it has no area", start}
	}
	m, top := j.mesh, j.mesh.Topology()
	groups := surface.Flood(top.Twin, nil)
	for ring := range top.Irregular() {
		if len(ring) == 2 && groups.Of[ring[0]/3] == groups.Of[ring[1]/3] {
			seam := r3.Scale(0.5, r3.Add(m.Vertices[m.From(ring[0])], m.Vertices[m.To(ring[0])]))
			return nil, j.Counts, &Failure{"it has no two sides, like a Möbius strip, and must be cut where its front runs into its back", seam}
		}
	}
	contacts := collide.NewTree(m, top).Contacts(maxContacts)
	if len(contacts) > maxContacts {
		return nil, j.Counts, &Failure{"it crosses itself more than two million times", m.Corners(contacts[0][0])[0]}
	}
	var sheets []*surface.Mesh
	for _, members := range uncross(m, top.Twin, contacts) {
		slices.Sort(members)
		sheets = append(sheets, m.Part(members))
	}
	return sheets, j.Counts, nil
}

// uncross covers a surface with pieces that hang together and do not meet
// themselves. Where one was cut from an earlier, it overlaps that by a ring of
// triangles if it can, so that no crease is left on the border of both.
func uncross(m *surface.Mesh, twin []int32, contacts [][2]int32) (pieces [][]int32) {
	meets := map[int32][]int32{}
	for _, pair := range contacts {
		meets[pair[0]], meets[pair[1]] = append(meets[pair[0]], pair[1]), append(meets[pair[1]], pair[0])
	}
	// The last piece, from 1, that took each triangle, and that each vertex is in the core of.
	taken, core := make([]int, len(m.Triangles)), make([]int, len(m.Vertices))
	for seed := range int32(len(taken)) {
		if taken[seed] != 0 {
			continue
		}
		number, members := len(pieces)+1, []int32{seed}
		taken[seed] = number
		grow := func(wanted func(t int32) bool) {
			for i := 0; i < len(members); i++ {
				for _, h := range twin[3*members[i] : 3*members[i]+3] {
					if t := h / 3; h >= 0 && taken[t] != number && wanted(t) && !slices.ContainsFunc(meets[t], func(u int32) bool { return taken[u] == number }) {
						taken[t], members = number, append(members, t)
					}
				}
			}
		}
		grow(func(t int32) bool { return taken[t] == 0 })
		for _, t := range members {
			core[m.Triangles[t][0]], core[m.Triangles[t][1]], core[m.Triangles[t][2]] = number, number, number
		}
		grow(func(t int32) bool {
			return taken[t] != 0 && slices.ContainsFunc(m.Triangles[t][:], func(v int32) bool { return core[v] == number })
		})
		pieces = append(pieces, members)
	}
	return pieces
}

// Enclosed returns the valid solid that a closed mesh winds round. It keeps all
// the detail that float64 can hold with a few bits to spare.
func Enclosed(ctx context.Context, m *surface.Mesh) (*surface.Mesh, error) {
	j := newJob(m, false)
	j.hair *= 8
	j.tolerance, j.growth = 2*j.hair, 16
	j.slits = func(int) float64 { return 0x1p-10 } // some units in the last place
	if err := j.solidify(ctx); err != nil {
		return nil, err
	}
	return j.mesh.Weld(), nil
}
