package kinetic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func TestPlanesInWordsAreThoseOfAnyLength(t *testing.T) {
	rng, k, fitted := rand.New(rand.NewPCG(7, 7)), NewKernel(new(Planes)), 0
	k.planes.Grow(2)
	for round := range 20000 {
		step, size := math.Ldexp(1, -[]int{2, 4, 24, 53, 63, 64}[round%6]), math.Ldexp(1, -[]int{0, 0, 10, 30, 50}[round%5])
		size /= float64(1 + round%7/6*15)
		centre := []float64{0, 0, 0.25, 0.5, -0.5}[rng.IntN(5)] * (1 - size)
		coordinate := func() float64 { return math.Round((centre+size*(rng.Float64()-0.5))/step) * step }
		var p [3]r3.Vec
		for i := range p {
			p[i] = r3.Vec{X: coordinate(), Y: coordinate(), Z: coordinate()}
		}
		if !k.defineInWords(0, p[0], p[1], p[2]) {
			continue
		}
		if fitted++; !k.defineThrough(1, p[0], p[1], p[2], 1) {
			t.Fatalf("round %d: the points %v lie on a line", round, p)
		}
		z, rows := k.scratch(), k.load(0, 1)
		for c := range columns {
			if !z.sub(rows[0][c], rows[1][c]).isZero() || !slices.Equal(rows[0][c].limbs, rows[1][c].limbs) || k.planes.rounded[0] != k.planes.rounded[1] {
				t.Fatalf("round %d: the planes through %v are %v and %v", round, p, rows[0], rows[1])
			}
		}
	}
	if fitted < 10000 {
		t.Errorf("only %d planes fitted in words", fitted)
	}
}

func BenchmarkDefine(b *testing.B) {
	rng, k := rand.New(rand.NewPCG(8, 8)), NewKernel(new(Planes))
	points := make([]r3.Vec, 1<<15)
	for i := range points {
		coordinate := func() float64 { return float64(float32(rng.Float64() - 0.5)) }
		points[i] = r3.Vec{X: coordinate(), Y: coordinate(), Z: coordinate()}
	}
	k.planes.Grow(len(points))
	for i := 0; b.Loop(); i = (i + 1) % (len(points) - 2) {
		k.Define(int32(i), points[i], points[i+1], points[i+2], 1)
	}
}
