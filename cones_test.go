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
	for i, test := range []struct {
		cone             *mesh.Mesh
		distance, within float64
	}{
		{shapes.Cone(512), 0.03, 1e-5}, {shapes.Cone(720), -0.1, 1e-5}, {shapes.Cone(900), -0.01, 1e-5}, {shapes.Cone(1000), 0.03, 1e-5}, {shapes.Cone(1200), -0.01, 1e-5},
		{shapes.Lathe(2359, [2]float64{}, [2]float64{10, 0}, [2]float64{0, 0.539160966873169}), -0.05, 1e-4}, // its rim is a knife edge
	} {
		cone := shapes.Round(test.cone)
		result, err := miter.Offsets(t.Context(), cone, []float64{test.distance}, miter.Options{Precision: mesh.Float32})
		if err != nil {
			t.Errorf("cone %d: %v", i, err)
			continue
		}
		// Every facet touches one sphere, so the offset is a scaled copy.
		want := cone.Volume() * math.Pow(1+test.distance*cone.Area()/(3*cone.Volume()), 3)
		if got := result.Offsets[0].Mesh; got.Check() != nil || math.Abs(got.Volume()-want) > test.within*want {
			t.Errorf("cone %d: the volume is %v, want %v; the check says %v", i, got.Volume(), want, got.Check())
		}
	}
}
