package kinetic

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestShortNormalsHaveTheDependencyOfLongOnes(t *testing.T) {
	rng, k := rand.New(rand.NewPCG(9, 9)), NewKernel(new(Planes))
	for round := range 20000 {
		z := k.scratch()
		for i := range 12 {
			limb := [...]uint64{0, 1 << 63, math.MaxUint64 - 1, rng.Uint64() &^ 1, rng.Uint64() >> rng.IntN(64) &^ 1}[rng.IntN(1+round%5)]
			if round%7 == 0 {
				limb = math.MaxUint64 - uint64(min(round%2+rng.IntN(30), 1))
			}
			k.rows[i/3][i%3] = trimmed([]uint64{limb}, -1, rng.IntN(2) == 0)
		}
		got, want := k.dependency(), k.longDependency()
		for i := range got {
			if !z.sub(got[i], want[i]).isZero() {
				t.Fatalf("round %d: λ%d is %v, want %v", round, i, got[i].rat(), want[i].rat())
			}
		}
	}
}
