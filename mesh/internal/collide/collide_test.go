package collide

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
)

// extremes returns the corners of the intersection of two triangles with small
// whole coordinates. It clips one by the five half-spaces that bound the other.
func extremes(p, q r3.Triangle) []r3.Vec {
	polygon, n := p[:], r3.Cross(r3.Sub(q[1], q[0]), r3.Sub(q[2], q[0]))
	clip := func(origin, inward r3.Vec) {
		var kept []r3.Vec
		for i, a := range polygon {
			b := polygon[(i+1)%len(polygon)]
			ha, hb := r3.Dot(inward, r3.Sub(a, origin)), r3.Dot(inward, r3.Sub(b, origin))
			if ha > -1e-9 {
				kept = append(kept, a)
			}
			if min(ha, hb) < -1e-9 && max(ha, hb) > 1e-9 {
				kept = append(kept, r3.Add(a, r3.Scale(ha/(ha-hb), r3.Sub(b, a))))
			}
		}
		polygon = kept
	}
	clip(q[0], n)
	clip(q[0], r3.Scale(-1, n))
	for i := range 3 {
		clip(q[i], r3.Cross(n, r3.Sub(q[(i+1)%3], q[i])))
	}
	return polygon
}

func TestPairsMatchClipping(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	contacts := 0
	for trial := range 40000 {
		m := &surface.Mesh{Triangles: [][3]int32{{0, 1, 2}, {3, 4, 5}}}
		for range 6 {
			m.Vertices = append(m.Vertices, r3.Vec{X: float64(rng.IntN(4)), Y: float64(rng.IntN(3)), Z: float64(rng.IntN(1 + trial%3))})
		}
		if m = m.Weld(); m.Normal(0) == (r3.Vec{}) || m.Normal(1) == (r3.Vec{}) {
			continue
		}
		var shared []r3.Vec
		for _, v := range m.Triangles[0] {
			if slices.Contains(m.Triangles[1][:], v) {
				shared = append(shared, m.Vertices[v])
			}
		}
		want := slices.ContainsFunc(extremes(m.Corners(0), m.Corners(1)), func(p r3.Vec) bool {
			return !slices.ContainsFunc(shared, func(q r3.Vec) bool { return r3.Norm(r3.Sub(p, q)) < 1e-6 })
		}) || len(shared) == 3
		if got := len(NewTree(m, m.Topology()).Contacts(9)) > 0; got != want {
			t.Fatalf("contact of %v and %v = %v", m.Corners(0), m.Corners(1), got)
		}
		if want {
			contacts++
		}
	}
	if contacts < 5000 {
		t.Errorf("only %d contacts", contacts)
	}
}

// spindle is a long, tilted tube with a fan at each end, which winds round its
// axis the given number of times.
func spindle(rng *rand.Rand, sides, rings int32, turns, noise float64) *surface.Mesh {
	m := &surface.Mesh{Vertices: []r3.Vec{{Z: -1}, {Z: 21}}}
	at := func(ring, side int32) int32 { return 2 + ring*sides + side%sides }
	for ring := range rings {
		for side := range sides {
			sin, cos := math.Sincos(2 * math.Pi * turns * (float64(side) + noise*rng.NormFloat64()) / float64(sides))
			r := 1 + 0.1*noise*rng.NormFloat64()
			m.Vertices = append(m.Vertices, r3.Vec{X: r * cos, Y: r * sin, Z: 20 * float64(ring) / float64(rings-1)})
			if ring > 0 {
				m.Triangles = append(m.Triangles, [3]int32{at(ring-1, side), at(ring-1, side+1), at(ring, side)},
					[3]int32{at(ring-1, side+1), at(ring, side+1), at(ring, side)})
			} else {
				m.Triangles = append(m.Triangles, [3]int32{0, at(0, side+1), at(0, side)}, [3]int32{1, at(rings-1, side), at(rings-1, side+1)})
			}
		}
	}
	turn := r3.NewRotation(rng.Float64()*6, r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()})
	for i, v := range m.Vertices {
		m.Vertices[i] = turn.Rotate(v)
	}
	return m
}

func TestSearchMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	crossed := 0
	for trial := range 120 {
		m := spindle(rng, 21+2*rng.Int32N(20), 2+rng.Int32N(3), float64(1+trial%5/4), 0.6*rng.Float64())
		plain := NewTree(m, m.Topology())
		var want [][2]int32
		for i := range int32(len(m.Triangles)) {
			for j := i + 1; int(j) < len(m.Triangles); j++ {
				if plain.inContact(i, j) {
					want = append(want, [2]int32{i, j})
				}
			}
		}
		if got := NewTree(m, m.Topology()).Contacts(1 << 30); !slices.Equal(got, want) {
			t.Fatalf("trial %d: found %d contacts, want %d", trial, len(got), len(want))
		}
		crossed += min(1, len(want))
	}
	if crossed < 20 || crossed > 110 {
		t.Errorf("%d of 120 meshes cross themselves", crossed)
	}
}

func TestASearchAfterChangesMatchesAFreshOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range 120 {
		m := spindle(rng, 21+2*rng.Int32N(20), 3+rng.Int32N(3), 1, 0.4*rng.Float64())
		tree := NewTree(m, m.Topology())
		earlier := tree.Clear(tree.Contacts(1 << 30))
		for range trial % 4 {
			v := &m.Vertices[rng.IntN(len(m.Vertices))]
			*v = r3.Add(*v, r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()})
		}
		if trial%3 == 0 { // both copies are the same as a triangle that was clear
			m.Triangles = append(m.Triangles, m.Triangles[rng.IntN(len(m.Triangles))])
		}
		rng.Shuffle(len(m.Triangles), func(i, j int) { m.Triangles[i], m.Triangles[j] = m.Triangles[j], m.Triangles[i] })
		if !slices.Contains(m.Among(earlier), true) {
			t.Fatalf("trial %d: no triangle is known again", trial)
		}
		want := NewTree(m, m.Topology()).Contacts(1 << 30)
		if got := NewTreeAfter(m, m.Topology(), earlier).Contacts(1 << 30); !slices.Equal(got, want) {
			t.Fatalf("trial %d: found %d contacts, want %d", trial, len(got), len(want))
		}
	}
}

func BenchmarkSpindle(b *testing.B) {
	for name, size := range map[string][2]int32{"long": {2500, 2}, "longer": {25000, 2}, "fine": {250, 2000}} {
		m := spindle(rand.New(rand.NewPCG(3, 3)), size[0], size[1], 1, 0)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if len(NewTree(m, m.Topology()).Contacts(1)) > 0 {
					b.Fatal("found a contact")
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(m.Triangles)), "ns/triangle")
		})
	}
}
