package skeleton3d_test

import (
	"cmp"
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/tests/shapes"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d"
)

func box(x, y, z float64) *mesh.Mesh {
	return shapes.Box(r3.Vec{X: -x / 2, Y: -y / 2, Z: -z / 2}, r3.Vec{X: x / 2, Y: y / 2, Z: z / 2})
}

func TestCountsOfBoxes(t *testing.T) {
	for _, c := range []struct {
		solid  *mesh.Mesh
		merged bool
		want   [3]int
	}{
		{box(1, 1, 1), true, [3]int{9, 8, 12}},
		{box(1, 1, 1), false, [3]int{12, 12, 13}},
		{box(1, 2, 3), true, [3]int{12, 12, 13}},
		{box(1, 1, 3), true, [3]int{10, 9, 12}},
	} {
		if g := graph(t, compute(t, c.solid, skeleton3d.Options{}), c.merged); counts(g) != c.want || g.Depth() != 0.5 {
			t.Errorf("%v, merged %t: %v at depth %v, want %v", c.solid.Bounds().Size(), c.merged, counts(g), g.Depth(), c.want)
		}
	}
}

func TestACubeOffsetsToAnExactCubeAtAnyScale(t *testing.T) {
	for _, size := range []float64{1, 0x1p-200, 0x1p200} {
		solid := box(size, size, size)
		sk := compute(t, solid, skeleton3d.Options{})
		m := offset(t, sk, size/4)
		if len(m.Triangles) != 12 || len(offset(t, sk, size/2).Triangles) != 0 || len(offset(t, sk, math.MaxFloat64).Triangles) != 0 {
			t.Fatalf("%d triangles, or some left at the end", len(m.Triangles))
		}
		for _, v := range m.Vertices {
			if math.Abs(v.X) != size/4 || math.Abs(v.Y) != size/4 || math.Abs(v.Z) != size/4 {
				t.Errorf("a corner is at %v", v)
			}
		}
	}
}

func normal(m *mesh.Mesh, i int) r3.Vec {
	a, b, c := m.Corners(i)
	return r3.Unit(r3.Cross(r3.Sub(b, a), r3.Sub(c, a)))
}

func TestOffsetTrianglesLieOnTheirFacets(t *testing.T) {
	solid := shapes.Bracket()
	for _, sign := range []float64{-1, 1} {
		sk := compute(t, solid, skeleton3d.Options{Outward: sign > 0, Limit: 3})
		source := make([]int, sk.Facets())
		for i := range solid.Triangles {
			source[sk.FacetOf(i)] = i
		}
		m := offset(t, sk, 2.5)
		for i, facet := range m.Tags {
			origin, _, _ := solid.Corners(source[facet])
			for _, v := range m.Triangles[i] {
				if got := r3.Dot(normal(solid, source[facet]), r3.Sub(m.Vertices[v], origin)); !near(got, 2.5*sign, 1e-6) {
					t.Fatalf("triangle %d is %v from its facet", i, got)
				}
			}
		}
	}
}

func TestACoordinateOfNoiseIsRoundedAway(t *testing.T) {
	solid := shapes.Box(r3.Vec{X: 1e-35}, r3.Vec{X: 1, Y: 1, Z: 1})
	if got := offset(t, compute(t, solid, skeleton3d.Options{Outward: true, Limit: 0.5}), 0.5).Volume(); got != 8 {
		t.Errorf("the volume is %v", got)
	}
}

// Only the tip of the blob moves, so most of it is not looked at again.
func TestRoundingNoiseAwayMayNotCloseAGap(t *testing.T) {
	blob := shapes.Blob(shapes.Rand(1), 500)
	tip := slices.MinFunc(blob.Vertices, func(a, b r3.Vec) int { return cmp.Compare(a.Z, b.Z) })
	for _, floor := range []float64{0, -1} {
		solid := shapes.Map(blob, func(p r3.Vec) r3.Vec { return r3.Add(r3.Sub(p, tip), r3.Vec{Z: 1e-35}) })
		box, n := shapes.Box(r3.Vec{X: -1, Y: -2, Z: -2}, r3.Vec{X: 3, Y: 1, Z: floor}), int32(len(solid.Vertices))
		solid.Vertices, solid.Triangles = append(solid.Vertices, box.Vertices...), slices.Clone(solid.Triangles)
		for _, c := range box.Triangles {
			solid.Triangles = append(solid.Triangles, [3]int32{n + c[0], n + c[1], n + c[2]})
		}
		_, err := skeleton3d.Compute(t.Context(), solid, skeleton3d.Options{Limit: 0.01})
		if refused := err != nil && strings.Contains(err.Error(), "thinner than 1e-30"); refused != (floor == 0) || !refused && err != nil {
			t.Errorf("with the floor at %v, the error is %v", floor, err)
		}
	}
}

func TestACavityGrowsAndPiecesShrinkApart(t *testing.T) {
	solid := shapes.NewVoxels([3]int{7, 5, 5}, func(x, y, z int) bool {
		return x < 5 && (x != 2 || y != 2 || z != 2) || x == 6 && y == 0 && z == 0
	}).Mesh()
	if got, want := offset(t, compute(t, solid, skeleton3d.Options{}), 0.25).Volume(), 4.5*4.5*4.5-1.5*1.5*1.5+0.125; !near(got, want, 1e-12) {
		t.Errorf("the volume is %v, want %v", got, want)
	}
}

// Each wall is calm by itself, and another core looks at each.
func TestARoundCavityBreaksThroughItsWall(t *testing.T) {
	const shift, distance = 8, 4
	solid := shapes.Sphere(6000)
	cavity, first := shapes.Map(solid, func(p r3.Vec) r3.Vec { return r3.Add(r3.Scale(-0.8, p), r3.Vec{X: shift}) }), int32(len(solid.Vertices))
	solid.Vertices = append(solid.Vertices, cavity.Vertices...)
	for _, c := range cavity.Triangles {
		solid.Triangles = append(solid.Triangles, [3]int32{first + c[0], first + c[1], first + c[2]})
	}
	outer, inner := 50.0-distance, 40.0+distance
	depth := outer + inner - shift
	lens := math.Pi * depth * depth * (shift*shift + 2*shift*(outer+inner) - 3*(outer-inner)*(outer-inner)) / (12 * shift)
	got := offset(t, compute(t, solid, skeleton3d.Options{Limit: distance}), distance).Volume()
	if want := 4*math.Pi/3*outer*outer*outer - lens; !near(got, want, 0.01*want) {
		t.Errorf("the volume is %v, want %v", got, want)
	}
}

func TestAVertexWithNoSplitMovesByAHair(t *testing.T) {
	moved := 0
	for seed := range uint64(20) {
		solid := skeleton3d.Terrain(shapes.Rand(seed), 4)
		sk := compute(t, solid, skeleton3d.Options{})
		moved += sk.Stats().Moved
		for _, n := range graph(t, sk, false).Nodes {
			if n.Events == nil && !slices.ContainsFunc(solid.Vertices, func(v r3.Vec) bool {
				d := r3.Sub(v, n.Point)
				return max(math.Abs(d.X), math.Abs(d.Y), math.Abs(d.Z)) <= 4*0x1p-32
			}) {
				t.Fatalf("seed %d: a vertex has moved as far as %v", seed, n.Point)
			}
		}
	}
	if moved == 0 {
		t.Error("no vertex moved, so nothing was tested")
	}
}

// A lid lies a hair above the highest vertices of a terrain, which must not move
// through it.
func TestAMoveDoesNotCloseAGap(t *testing.T) {
	for seed := range uint64(40) {
		grown := func(gap float64) float64 {
			solid, lid := skeleton3d.Terrain(shapes.Rand(seed), 4), shapes.Box(r3.Vec{X: -1, Y: -1, Z: 3 + gap}, r3.Vec{X: 5, Y: 5, Z: 4})
			for _, c := range lid.Triangles {
				n := int32(len(solid.Vertices))
				solid.Triangles = append(solid.Triangles, [3]int32{n + c[0], n + c[1], n + c[2]})
			}
			solid.Vertices = append(solid.Vertices, lid.Vertices...)
			return offset(t, compute(t, solid, skeleton3d.Options{Outward: true, Limit: 0.1}), 0.1).Volume()
		}
		if got, want := grown(0x1p-38), grown(0x1p-24); !near(got, want, 1e-4*want) {
			t.Errorf("seed %d: the volume is %v, want %v", seed, got, want)
		}
	}
}

func TestTheResultIsTheSameOnAnyCores(t *testing.T) {
	// The lattice is full of ties, which another core works out.
	lattice := shapes.Gyroid(shapes.Rand(1), 6000)
	depth := 0.02 * lattice.Bounds().Size().X
	for _, test := range []struct {
		solid *mesh.Mesh
		opts  skeleton3d.Options
	}{
		{shapes.Part(shapes.Rand(1), 3000), skeleton3d.Options{Limit: 2}},
		{lattice, skeleton3d.Options{Limit: depth}},
		{lattice, skeleton3d.Options{Limit: depth, MiterLimit: 1.02}},
	} {
		run := func(cores int) (*mesh.Mesh, *skeleton3d.Graph) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
			sk := compute(t, test.solid, test.opts)
			return offset(t, sk, test.opts.Limit/2), graph(t, sk, true)
		}
		m1, g1 := run(1)
		if m5, g5 := run(5); !reflect.DeepEqual(m1, m5) || !reflect.DeepEqual(g1, g5) {
			t.Errorf("%+v: the results differ", test.opts)
		}
	}
}

func TestALimitChangesNothingBeforeIt(t *testing.T) {
	solid := shapes.Gyroid(shapes.Rand(1), 2000)
	whole := compute(t, solid, skeleton3d.Options{})
	d := whole.Depth() / 2
	cut := compute(t, solid, skeleton3d.Options{Limit: d})
	if !reflect.DeepEqual(offset(t, whole, d), offset(t, cut, d)) || cut.Stats().Events >= whole.Stats().Events {
		t.Error("the offsets differ, or the run did not stop")
	}
	for _, bad := range []float64{2 * d, -1, math.NaN(), math.Inf(1)} {
		if _, err := cut.Offset(bad); err == nil {
			t.Errorf("no error at %v", bad)
		}
	}
}

func TestCancellingStopsTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	_, err := skeleton3d.Compute(ctx, shapes.Gyroid(shapes.Rand(1), 3000), skeleton3d.Options{Progress: func(float64) {
		calls++
		cancel()
	}})
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("%v after %d reports", err, calls)
	}
}

func TestRefusals(t *testing.T) {
	cube, holed := box(1, 1, 1), box(1, 1, 1)
	holed.Triangles = holed.Triangles[1:]
	twoSpeeds := make([]float64, 12)
	for i := range twoSpeeds {
		twoSpeeds[i] = float64(2 + i)
	}
	for _, c := range []struct {
		solid *mesh.Mesh
		opts  skeleton3d.Options
		want  string
	}{
		{holed, skeleton3d.Options{}, "open edges"},
		{holed, skeleton3d.Options{Checked: true}, "not a closed"},
		{new(mesh.Mesh), skeleton3d.Options{}, "no triangles"},
		{cube, skeleton3d.Options{Outward: true}, "needs a limit"},
		{cube, skeleton3d.Options{Outward: true, Limit: 1e30}, "times the size"},
		{cube, skeleton3d.Options{Limit: -1}, "limit"},
		{cube, skeleton3d.Options{Prefer: 7}, "preference"},
		{cube, skeleton3d.Options{Weights: []float64{1}}, "1 weights for 12"},
		{cube, skeleton3d.Options{Weights: make([]float64, 12)}, "for ever"},
		{cube, skeleton3d.Options{Weights: slices.Repeat([]float64{-1}, 12)}, "at a speed from"},
		{cube, skeleton3d.Options{Weights: twoSpeeds}, "moves as one"},
		{box(1, 1, 1e-40), skeleton3d.Options{}, "thinner"},
	} {
		if _, err := skeleton3d.Compute(t.Context(), c.solid, c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}
