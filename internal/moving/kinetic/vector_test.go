package kinetic

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func TestVectorFiltersAgreeWithPortableOnes(t *testing.T) {
	// Sums are taken in another order, and a compiler may fuse the portable ones.
	alike := func(a, b Ball) bool {
		return r3.Norm(r3.Sub(a.Centre, b.Centre)) <= b.Radius/2 && math.Abs(a.Radius-b.Radius) <= b.Radius/8
	}
	rng, quick := rand.New(rand.NewPCG(6, 6)), 0
	for round := range 2000 {
		k := tiedPlanes(rng, []float64{0, 0x1p-30, 0.01}[round%3], round%2 == 0)
		q := pick(rng)
		fast, plain := Event{Planes: [4]int32(q[:4])}, Event{Planes: [4]int32(q[:4])}
		if k.planes.vectorMeet(&fast) {
			quick++
			if !k.meetPortably(&plain) || fast.Closing != plain.Closing || !alike(fast.Point, plain.Point) ||
				math.Abs(fast.Early-plain.Early)+math.Abs(fast.Late-plain.Late) > (plain.Late-plain.Early)/2 {
				t.Fatalf("round %d: the event is %+v, want %+v", round, fast, plain)
			}
		}
		var got Ball
		v, time := [3]int32(q[:3]), rng.Float64()
		want, sign := k.planes.vertexPortably(v, time)
		if s := k.planes.vectorVertex(&v, time, &got); s != 0 && (s != sign || !alike(got, want)) {
			t.Fatalf("round %d: the vertex is %v with the sign %d, want %v with %d", round, got, s, want, sign)
		}
	}
	if quick == 0 {
		t.Skip("there are no vector filters for this processor")
	}
}

func BenchmarkMeet(b *testing.B) {
	rng := rand.New(rand.NewPCG(7, 7))
	k, events := nearPlanes(rng, 64, 0.1), make([]Event, 4096)
	for i := range events {
		for j, plane := range rng.Perm(64)[:4] {
			events[i].Planes[j] = int32(plane)
		}
	}
	for name, meet := range map[string]func(*Event) bool{"vector": k.planes.vectorMeet, "portable": k.meetPortably} {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				meet(&events[i%len(events)])
			}
		})
	}
}
