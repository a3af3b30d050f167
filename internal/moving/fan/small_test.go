package fan

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/exact"
	"github.com/miter/miter/internal/moving/kinetic"
)

// fanOf returns the rays from the origin to a rim, with a plane for each triangle
// but one for neighbours that are exactly flat.
func fanOf(rim []r3.Vec) (*kinetic.Kernel, []Ray) {
	planes := new(kinetic.Planes)
	k := kinetic.NewKernel(planes)
	var rays []Ray
	for i, p := range rim {
		q, r := rim[(i+1)%len(rim)], rim[(i+2)%len(rim)]
		if fold := exact.Orient3D(r3.Vec{}, p, q, r); fold != 0 {
			plane := planes.Grow(1)
			k.Define(plane, r3.Vec{}, p, q, 1)
			rays = append(rays, Ray{plane, fold < 0})
		}
	}
	return k, rays
}

// The two ways share no test of validity, and find their signs by different formulas.
func TestBestFirstAgreesWithTheTable(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(1, 2)), 0
	for round := range 1400 {
		m, height := 3+round%7, []float64{0x1p-40, 0x1p-20, 0x1p-5, 0x1p-2}[round%4]
		rim := make([]r3.Vec, m)
		for i := range rim {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(m))
			rim[i] = r3.Vec{X: math.Round(4*cos) / 8, Y: math.Round(4*sin) / 8, Z: height * float64(rng.IntN(5)-2)}
		}
		k, rays := fanOf(rim)
		if len(rays) < 3 {
			continue
		}
		s := NewSplitter(t.Context(), k, round%3 == 0)
		guided, _ := s.splitSmall(rays)
		if guided != nil {
			guided = &Split{slices.Clone(guided.Corners), slices.Clone(guided.Edges)}
			found++
		}
		var searched *Split
		s.steps = math.MaxInt64
		if s.plant(rays); s.search(s.rays) {
			searched = s.report(len(rays))
		}
		if !reflect.DeepEqual(guided, searched) {
			t.Fatalf("round %d: best first gives %v, and the table %v", round, guided, searched)
		}
	}
	if found < 900 {
		t.Errorf("only %d vertices had a split", found)
	}
}

// On a longer ring the table keeps few subtrees, unless it is told to keep all.
func TestBestFirstFindsTheBestScoreOfLongerRings(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(3, 4)), 0
	for round := range 280 {
		rim := make([]r3.Vec, fewSubtrees+1+round%(places-fewSubtrees))
		for i := range rim {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(rim)))
			rim[i] = kinetic.Snap(r3.Vec{X: cos / 4, Y: sin / 4, Z: []float64{0x1p-20, 0x1p-3}[round%2] * rng.NormFloat64()})
		}
		k, rays := fanOf(rim)
		s := NewSplitter(t.Context(), k, round%3 == 0)
		score := func(split *Split) (sum int32) {
			for _, e := range split.Edges {
				sum += s.reward[Ray{Convex: e.Convex}.kind()]
			}
			return sum
		}
		guided, _ := s.splitSmall(rays)
		if guided == nil {
			continue
		}
		got := score(guided)
		found++
		s.steps = math.MaxInt64
		s.plant(rays)
		root, complete := s.best(s.rays, effort{places, math.MaxInt})
		if !complete || root == none || !s.attach(root, s.rays[len(rays)-1]) {
			t.Fatalf("round %d: best first gives a tree, and the table none", round)
		}
		if want := score(s.report(len(rays))); got != want {
			t.Fatalf("round %d: the score is %d, want %d", round, got, want)
		}
	}
	if found < 250 {
		t.Errorf("only %d vertices had a split", found)
	}
}

func TestPlainVerticesAgreeWithBestFirst(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(5, 6)), 0
	for round := range 20000 {
		rim, height := make([]r3.Vec, 3+round%4), []float64{0x1p-40, 0x1p-20, 0x1p-5, 0x1p-2, 0x1p-1}[round%5]
		for i := range rim {
			sin, cos := math.Sincos(2 * math.Pi * (float64(i) + 0.4*rng.Float64()) / float64(len(rim)))
			rim[i] = kinetic.Snap(r3.Vec{X: cos / 4, Y: sin / 4, Z: height*(rng.Float64()-0.5) + float64(round%7/6)*cos/8})
		}
		k, rays := fanOf(rim)
		s := NewSplitter(t.Context(), k, round%3 == 0)
		plain := s.splitPlain(rays)
		if plain == nil {
			continue
		}
		found++
		plain = &Split{slices.Clone(plain.Corners), slices.Clone(plain.Edges)}
		if guided, _ := s.splitSmall(rays); !reflect.DeepEqual(plain, guided) {
			t.Fatalf("round %d: the catalogue gives %v, and best first %v", round, plain, guided)
		}
	}
	if found < 15000 {
		t.Errorf("only %d vertices were plain", found)
	}
}
