package digits_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/miter/miter/internal/files/digits"
)

func TestIntsMatchStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 20000 {
		for _, n := range []int{i, -i, i * 1e4, 1e8 - i, rng.IntN(2e8), math.MaxInt - i} {
			if got := string(digits.AppendInt([]byte("x"), n)); got != "x"+strconv.Itoa(n) {
				t.Fatalf("%d is printed as %s", n, got)
			}
		}
	}
}

func TestFloatsMatchStrconv(t *testing.T) {
	check := func(x float64) {
		for _, x := range []float64{x, -x, math.Nextafter(x, 0), math.Nextafter(x, math.MaxFloat64)} {
			if got, want := string(digits.AppendFloat([]byte("x"), x)), "x"+strconv.FormatFloat(x, 'g', -1, 64); got != want {
				t.Fatalf("%s is printed as %s", want, got)
			}
		}
	}
	for _, x := range []float64{0, math.Inf(1), math.NaN(), math.MaxFloat64} {
		check(x)
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for exp := -16; exp <= 22; exp++ {
		check(math.Pow10(exp))
		for i := range 5000 {
			// Floats of few bits lie halfway between two decimals.
			check(math.Ldexp(1+math.Ldexp(float64(rng.Uint64N(1<<(i%53))), -(i%53)), exp))
			check(float64(rng.Uint64N(1<<(i%60))) / math.Pow10(exp))
		}
	}
}
