package search

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBetweenKeepsEveryCellInRangeAndFewOthers(t *testing.T) {
	rng, row := rand.New(rand.NewPCG(2, 2)), []uint8{0, 1, 2, 3, 4, 5, 6, 7, 8}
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
