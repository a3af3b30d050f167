package surface

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// Few vertices make every kind of irregular edge, and some regular vertices.
func TestTopologyMatchesAMapOfEdges(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		m := soup(rng)
		edges := map[[2]int32][]int32{}
		for h := range int32(3 * len(m.Triangles)) {
			key := [2]int32{min(m.From(h), m.To(h)), max(m.From(h), m.To(h))}
			edges[key] = append(edges[key], h)
		}
		ring, twin := make([]int32, 3*len(m.Triangles)), slices.Repeat([]int32{-1}, 3*len(m.Triangles))
		for _, all := range edges {
			for i, h := range all {
				if ring[h] = all[(i+1)%len(all)]; len(all) == 2 && m.From(all[0]) != m.From(all[1]) {
					twin[h] = ring[h]
				}
			}
		}
		if top := m.Topology(); !slices.Equal(top.Ring, ring) || !slices.Equal(top.Twin, twin) {
			t.Fatalf("%v: got %v and %v, want %v and %v", m.Triangles, top.Ring, top.Twin, ring, twin)
		}
	}
}

// soup returns a few tetrahedra and loose triangles, on vertices drawn at random.
func soup(rng *rand.Rand) *Mesh {
	n := 1 + rng.Int32N(30)
	m := &Mesh{Vertices: make([]r3.Vec, n)}
	for range rng.IntN(6) {
		a, b, c, d := rng.Int32N(n), rng.Int32N(n), rng.Int32N(n), rng.Int32N(n)
		m.Triangles = append(m.Triangles, [][3]int32{{a, b, c}, {a, d, b}, {b, d, c}, {c, d, a}}[:min(4, 1+rng.IntN(9))]...)
	}
	return m
}
