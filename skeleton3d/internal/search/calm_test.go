package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func TestBetweenKeepsEveryCellInRangeAndFewOthers(t *testing.T) {
	rng, row := rand.New(rand.NewPCG(2, 2)), []uint32{0, 1, 2, 3, 4, 5, 6, 7, 8}
	for range 5000 {
		slope, lo := float64(rng.IntN(17)-8)/8, float64(rng.IntN(161)-80)/8
		hi := lo + float64(rng.IntN(40))/8
		got, wanted := between(row, slope, lo, hi), 0
		for _, i := range row {
			if level := slope * float64(i); lo <= level && level <= hi {
				if wanted++; !slices.Contains(got, i) {
					t.Fatalf("%v lacks %d, for a slope of %v from %v to %v", got, i, slope, lo, hi)
				}
			}
		}
		if len(got) > wanted+1 {
			t.Fatalf("%v has too many, for a slope of %v from %v to %v", got, slope, lo, hi)
		}
	}
}

func TestNormalsThatSurroundTheOriginFaceAllWays(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	random := func() r3.Vec {
		return r3.Unit(r3.Vec{X: float64(rng.IntN(7) - 3), Y: float64(rng.IntN(7) - 3), Z: float64(rng.IntN(3)) - rng.Float64()*float64(rng.IntN(2))})
	}
	for range 5000 {
		a, b, c := random(), random(), random()
		d := r3.Unit(r3.Scale(-1, r3.Add(a, r3.Add(r3.Scale(float64(rng.IntN(3)), b), r3.Scale(float64(rng.IntN(3)), c)))))
		if !math.IsNaN(a.X+b.X+c.X+d.X) && ways(a)|ways(b)|ways(c)|ways(d) != allWays {
			t.Fatalf("%v, %v, %v and %v count as calm", a, b, c, d)
		}
	}
	if ways(r3.Vec{X: 1})|ways(r3.Vec{Y: 1})|ways(r3.Vec{Z: -1}) == allWays {
		t.Error("the corner of a box does not count as calm")
	}
}
