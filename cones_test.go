package miter_test

import (
	"math"
	"testing"

	"github.com/miter/miter"
	"github.com/miter/miter/internal/tests/shapes"
	"github.com/miter/miter/mesh"
)

// Rounding turns the tip of a finely divided cone into a crumple of slivers and folds.
func TestFineConesKeepTheirShape(t *testing.T) {
	for _, test := range []struct {
		sides    int
		distance float64
	}{{512, 0.03}, {720, -0.1}, {900, -0.01}, {1000, 0.03}, {1200, -0.01}} {
		cone := shapes.Round(shapes.Cone(test.sides))
		result, err := miter.Offsets(t.Context(), cone, []float64{test.distance}, miter.Options{Precision: mesh.Float32})
		if err != nil {
			t.Errorf("%v: %v", test, err)
			continue
		}
		// Every facet touches one sphere, so the offset is a scaled copy.
		want := cone.Volume() * math.Pow(1+test.distance*cone.Area()/(3*cone.Volume()), 3)
		if got := result.Offsets[0].Mesh; got.Check() != nil || math.Abs(got.Volume()-want) > 1e-5*want {
			t.Errorf("%v: the volume is %v, want %v; the check says %v", test, got.Volume(), want, got.Check())
		}
	}
}
