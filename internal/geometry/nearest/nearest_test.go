package nearest_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/nearest"
	"github.com/miter/miter/internal/tests/shapes"
)

func TestDistanceToACubeIsItsClosedForm(t *testing.T) {
	rng := shapes.Rand(1)
	cube := shapes.NewVoxels([3]int{6, 6, 6}, func(_, _, _ int) bool { return true }).Mesh()
	tree := nearest.NewTree(cube.Vertices, cube.Triangles, cube.Bounds())
	for range 2000 {
		p := r3.Vec{X: 12*rng.Float64() - 6, Y: 12*rng.Float64() - 6, Z: 12*rng.Float64() - 6}
		x, y, z := math.Abs(p.X)-3, math.Abs(p.Y)-3, math.Abs(p.Z)-3
		want := r3.Norm(r3.Vec{X: max(x, 0), Y: max(y, 0), Z: max(z, 0)}) - min(0, max(x, y, z))
		p = r3.Add(p, cube.Bounds().Center())
		if _, got := tree.Nearest(p, 0, 0); math.Abs(got-want) > 1e-12 {
			t.Fatalf("%v is at %v, want %v", p, got, want)
		}
		if _, ok := tree.Within(p, 0, 1); ok != (want <= 1) {
			t.Fatalf("%v is at %v, and within 1 is %v", p, want, ok)
		}
		if _, got := tree.Nearest(p, 0, 1); got < want-1e-12 || got > max(1, want)+1e-12 {
			t.Fatalf("%v is at %v when 1 is near enough, want %v", p, got, want)
		}
	}
}
