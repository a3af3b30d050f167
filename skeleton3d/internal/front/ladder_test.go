package front

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestALadderGivesItsCandidatesInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var l ladder
	for round := range 20 {
		l.clear()
		var waiting []float64
		push := func(from float64) {
			// Masses of them tie, and some come just before those.
			early := from + rng.Float64()*rng.Float64()
			if rng.IntN(4) < round%4 {
				early = float64(int(from) + 1)
			}
			l.push(&Candidate{Early: early})
			i, _ := slices.BinarySearch(waiting, early)
			waiting = slices.Insert(waiting, i, early)
		}
		for range 10 + 100*round*(round%3) {
			push(0)
		}
		for step := 0; len(waiting) > 0; step++ {
			for len(l.near) <= foresight && len(l.rungs) > 0 {
				l.descend(func(all []Candidate) []Candidate { return all })
			}
			got := l.near[len(l.near)-1].Early
			if got != waiting[0] {
				t.Fatalf("round %d: %v came up before %v", round, got, waiting[0])
			}
			for l.near, waiting = l.near[:len(l.near)-1], waiting[1:]; step < 3000 && rng.IntN(2+round%2) != 0; {
				push(got)
			}
		}
	}
}
