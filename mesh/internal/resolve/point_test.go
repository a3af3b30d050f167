package resolve

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// The points lie in one triangle's plane, and are tried against that and others very near it.
func TestSideInFloatsAgreesWithExactArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func(size float64) r3.Vec {
		return r3.Scale(size, r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()})
	}
	var seen [3]int
	for trial := range 5000 {
		far := draw(float64(trial % 3 * 500))
		c := r3.Triangle{r3.Add(far, draw(1)), r3.Add(far, draw(1)), r3.Add(far, draw(1))}
		if trial%5 == 0 {
			c[1].Z, c[2].Z = c[0].Z, c[0].Z
		}
		f, way := plane(c), r3.Add(r3.Unit(c.Normal()), draw(0.1))
		p := between(&point{at: r3.Add(c.Centroid(), way)}, &point{at: r3.Sub(c.Centroid(), way)}, &f)
		c[0] = r3.Add(c[0], draw([]float64{0, 1e-16, 1e-15, 1e-13, 1e-11, 1e-6, 1}[trial%7]))
		f = plane(c)
		want := f.of(p.coordinates()).Sign()
		if got := p.Side(c); got != want {
			t.Fatalf("%v is on side %d of %v, want %d", p.at, got, c, want)
		}
		seen[want+1]++
	}
	if min(seen[0], seen[1], seen[2]) < 500 {
		t.Errorf("the three answers came %v times", seen)
	}
}
