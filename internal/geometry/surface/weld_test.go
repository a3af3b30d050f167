package surface

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// cloud returns points of which many repeat an earlier one or lie within about 1 of it.
func cloud(rng *rand.Rand, n int) (points []r3.Vec, chosen []bool) {
	draw := func(size float64) r3.Vec {
		return r3.Scale(size, r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()})
	}
	for i := range n {
		p := draw(1000)
		if i > 0 && rng.IntN(4) == 0 {
			p = r3.Add(points[rng.IntN(i)], draw(0.6*float64(rng.IntN(2))))
		}
		points, chosen = append(points, p), append(chosen, rng.IntN(10) > 0)
	}
	return points, chosen
}

func TestWeldingAndMergingMatchBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, n := range []int{0, 1, 2, 50, 500, 2*grain + 1} {
		points, chosen := cloud(rng, n)
		m, firsts, merged := &Mesh{Vertices: points}, slices.Repeat([]int32{-1}, n), 0
		var want [][3]int32
		for v := range int32(n) {
			into, nearest := v, 1.0
			for w := v; w >= 0 && chosen[v]; w-- {
				if chosen[w] && points[w] == points[v] {
					firsts[v] = w
				}
				if d := r3.Norm2(r3.Sub(points[w], points[v])); w < v && chosen[w] && want[w][0] == w && d < nearest {
					into, nearest = w, d
				}
			}
			m.Triangles, want = append(m.Triangles, [3]int32{v, v, v}), append(want, [3]int32{into, into, into})
			merged += Bit(into != v)
		}
		if !slices.Equal(FirstAt(points, chosen), firsts) {
			t.Errorf("%d points are welded wrongly", n)
		}
		if got := m.Merge(chosen, 1); got != merged || !slices.Equal(m.Triangles, want) {
			t.Errorf("of %d points, %d are merged; want %d, each into the nearest", n, got, merged)
		}
	}
}
