package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/skeleton3d/internal/boxtree"
)

func TestExtentsHoldEveryDirectionBetween(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func() r3.Vec {
		return r3.Unit(r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()})
	}
	// Normals are often nearly alike or nearly opposite, and often near an axis.
	beside := func(d r3.Vec) r3.Vec {
		return r3.Unit(r3.Add(r3.Scale(float64(2*rng.IntN(2)-1), d), r3.Scale(math.Exp2(2-20*rng.Float64()*rng.Float64()), random())))
	}
	girth := 0.0
	const trials = 20000
	for range trials {
		a := beside(r3.Vec{Z: 1})
		b, c := beside(a), beside(a)
		if r3.Dot(a, r3.Cross(b, c)) < 0 {
			b, c = c, b
		}
		var two, three, point boxtree.Extent
		arc(&two, a, b)
		patch(&three, a, b, c)
		for range 20 {
			edge := r3.Add(a, r3.Scale(math.Exp(rng.NormFloat64()*math.Exp2(-8*rng.Float64())*4), b))
			for _, test := range []struct {
				extent *boxtree.Extent
				d      r3.Vec
			}{{&two, edge}, {&three, edge}, {&three, r3.Add(edge, r3.Scale(r3.Norm(edge)*math.Exp(rng.NormFloat64()), c))}} {
				if around(&point, r3.Unit(test.d), 0); !test.extent.Holds(&point) {
					t.Fatalf("%v lacks %v, which is between %v, %v and %v", *test.extent, point[:3], a, b, c)
				}
			}
		}
		for _, x := range two {
			girth -= float64(x) / trials
		}
	}
	if girth > 3 {
		t.Errorf("the mean girth of an arc's extent is %.2f, of at most 6", girth)
	}
}
