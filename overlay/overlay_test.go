package overlay_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/peterstace/simplefeatures/geom"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/miter/miter/layer"
	"github.com/miter/miter/overlay"
)

func wkt(t testing.TB, text string) *layer.Layer {
	t.Helper()
	l, err := layer.ParseWKT([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func merge(t testing.TB, a, b *layer.Layer, cellEdges int) *overlay.DCEL {
	t.Helper()
	d, err := overlay.Merge(t.Context(), a, b, overlay.Options{CellEdges: cellEdges})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// mergeAnyhow merges in one cell and in cells of the given sizes, and fails
// unless all results are the same. It returns the last.
func mergeAnyhow(t *testing.T, a, b *layer.Layer, sizes ...int) *overlay.DCEL {
	t.Helper()
	d := merge(t, a, b, math.MaxInt32)
	want := d.Layer(overlay.Union)
	if d.Cells() != 1 {
		t.Fatalf("%d cells, want one", d.Cells())
	}
	for _, size := range sizes {
		if d = merge(t, a, b, size); !reflect.DeepEqual(d.Layer(overlay.Union), want) {
			t.Fatalf("%d cells give another result than one", d.Cells())
		}
	}
	return d
}

func checkAreas(t *testing.T, d *overlay.DCEL, onlyA, onlyB, both float64) {
	t.Helper()
	union := onlyA + onlyB + both
	for op, want := range []float64{both, union, onlyA + onlyB, onlyA, onlyB} {
		op := overlay.Op(op)
		for _, got := range []float64{d.Area(op), d.Layer(op).Area()} {
			if math.Abs(got-want) > 1e-9*union {
				t.Fatalf("%v has area %v, want %v", op, got, want)
			}
		}
	}
}

func toGeom(polygon layer.Polygon) geom.Geometry {
	var rings []geom.LineString
	for _, ring := range polygon {
		var xy []float64
		for i := range len(ring) + 1 {
			xy = append(xy, ring[i%len(ring)].X, ring[i%len(ring)].Y)
		}
		rings = append(rings, geom.NewLineString(geom.NewSequence(xy, geom.DimXY)))
	}
	return geom.NewPolygon(rings).AsGeometry()
}

func layerOf(polygons ...layer.Polygon) *layer.Layer {
	l := &layer.Layer{}
	for i, polygon := range polygons {
		l.Features = append(l.Features, layer.Feature{Label: fmt.Sprint(i), Polygons: []layer.Polygon{polygon}})
	}
	return l
}

func box(x0, y0, x1, y1 float64) []r2.Vec {
	return []r2.Vec{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

func circle(x, y, radius float64, n int) []r2.Vec {
	ring := make([]r2.Vec, n)
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		ring[i] = r2.Vec{X: x + radius*cos, Y: y + radius*sin}
	}
	return ring
}

// Features are random sets of unit squares, so they have holes, touch
// themselves and overlap. Each label's area is a count of squares.
func TestGridAgainstCounting(t *testing.T) {
	const n = 5
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		var layers [2]layer.Layer
		var in [n * n][2][]int
		for side := range layers {
			for position := range 1 + rng.IntN(3) {
				var f layer.Feature
				for k := range in {
					if x, y := float64(k%n), float64(k/n); rng.IntN(5) < 3 {
						f.Polygons = append(f.Polygons, layer.Polygon{box(x, y, x+1, y+1)})
						in[k][side] = append(in[k][side], position)
					}
				}
				layers[side].Features = append(layers[side].Features, f)
			}
		}
		want, got := map[string]float64{}, map[string]float64{}
		for _, label := range in {
			want[fmt.Sprint(label[0], label[1])]++
		}
		delete(want, "[] []")
		for _, face := range mergeAnyhow(t, &layers[0], &layers[1], 8+rng.IntN(60)).Faces(overlay.Union) {
			g := toGeom(face.Polygon)
			if err := g.Validate(); err != nil {
				t.Fatalf("seed %d: %s: %v", seed, g.AsText(), err)
			}
			got[fmt.Sprint(face.A, face.B)] += g.Area(geom.SignedArea)
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: areas %v, want %v", seed, got, want)
		}
	}
}

func TestGridAgainstSecondLibrary(t *testing.T) {
	must := func(g geom.Geometry, err error) geom.Geometry {
		if err != nil {
			t.Fatal(err)
		}
		return g
	}
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		var polygons [2][]layer.Polygon
		var unions [2]geom.Geometry
		for side := range polygons {
			for n := 1 + rng.IntN(2); len(polygons[side]) < n; {
				ring := make([]r2.Vec, 3+rng.IntN(3))
				for i := range ring {
					ring[i] = r2.Vec{X: float64(rng.IntN(7)), Y: float64(rng.IntN(7))}
				}
				polygon := layer.Polygon{ring}
				if rng.IntN(4) == 0 {
					polygon = layer.Polygon{box(0, 0, 6, 6), ring}
				}
				if g := toGeom(polygon); g.Validate() == nil {
					polygons[side] = append(polygons[side], polygon)
					unions[side] = must(geom.Union(unions[side], g))
				}
			}
		}
		d := mergeAnyhow(t, layerOf(polygons[0]...), layerOf(polygons[1]...), 1+rng.IntN(6))
		both := must(geom.Intersection(unions[0], unions[1])).Area()
		checkAreas(t, d, unions[0].Area()-both, unions[1].Area()-both, both)
		if a, b := d.Warnings(); len(a)+len(b) > 0 {
			t.Fatalf("seed %d: valid polygons gave the warnings %q %q", seed, a, b)
		}
	}
}

func TestCellsInsideAPolygonAndCellsWithOnlyAHole(t *testing.T) {
	// The circles draw deep cells, far from any edge of the two big squares.
	hole, island := circle(20, 21, 1, 200), circle(43, 40, 1, 200)
	a := layerOf(layer.Polygon{box(0, 0, 64, 64), hole}, layer.Polygon{box(1, 1, 63, 63)})
	d := mergeAnyhow(t, a, layerOf(layer.Polygon{island}), 256, 16, 1)
	checkAreas(t, d, 64*64-layer.RingArea(island), 0, layer.RingArea(island))
	var got []string
	for _, face := range d.Faces(overlay.Union) {
		got = append(got, fmt.Sprint(face.A, face.B, len(face.Polygon), len(face.Polygon[0])))
	}
	if want := []string{"[0] [] 2 4", "[0 1] [] 3 4", "[0 1] [0] 1 200", "[1] [] 1 200"}; !slices.Equal(got, want) {
		t.Errorf("faces %q, want %q", got, want)
	}
}

func TestEdgesAlongCellBorders(t *testing.T) {
	// Borders fall on whole numbers and halves, as do all of these edges.
	var squares []layer.Polygon
	for k := range 32 * 32 {
		x, y := float64(k%32), float64(k/32)
		squares = append(squares, layer.Polygon{box(x, y, x+1, y+1)})
	}
	a, b := layerOf(squares...), layerOf(layer.Polygon{box(8, 8, 40, 24.5)})
	d := mergeAnyhow(t, a, b, 100, 1)
	checkAreas(t, d, 32*32-24*16.5, 8*16.5, 24*16.5)
	if d.Cells() < 2000 || d.Count(overlay.Intersection) != 24*17 {
		t.Errorf("%d cells and %d faces", d.Cells(), d.Count(overlay.Intersection))
	}
	for _, face := range d.Faces(overlay.Intersection) {
		if len(face.Polygon[0]) != 4 {
			t.Fatalf("%v is no plain rectangle", face.Polygon)
		}
	}
	for _, threads := range []int{1, 7} {
		old := runtime.GOMAXPROCS(threads)
		if !reflect.DeepEqual(merge(t, a, b, 50).Layer(overlay.Union), d.Layer(overlay.Union)) {
			t.Errorf("%d threads give another result", threads)
		}
		runtime.GOMAXPROCS(old)
	}
}

func TestTenThousandEdgesThroughOnePoint(t *testing.T) {
	t.Run("ending there", func(t *testing.T) {
		rim := circle(0, 0, 1, 10000)
		var wedges []layer.Polygon
		for i, p := range rim {
			wedges = append(wedges, layer.Polygon{{{}, p, rim[(i+1)%len(rim)]}})
		}
		d := mergeAnyhow(t, layerOf(wedges...), layerOf(layer.Polygon{box(-0.5, -0.5, 0.5, 0.5)}), 2000)
		checkAreas(t, d, layer.RingArea(rim)-1, 0, 1)
		if n := d.Count(overlay.Intersection); n != len(rim) {
			t.Errorf("%d faces, want %d", n, len(rim))
		}
	})
	t.Run("crossing there", func(t *testing.T) {
		// Each feature is a bow-tie of area 5/6 about (1/3, 1/3).
		var ties []layer.Polygon
		for i := range 5000 {
			k := float64(2 * i)
			ties = append(ties, layer.Polygon{{{X: -k}, {X: 1 + 2*k, Y: 1}, {X: 3 + 2*k, Y: 1}, {X: -k - 1}}})
		}
		d := mergeAnyhow(t, layerOf(ties[:2500]...), layerOf(ties[2500:]...), 4000)
		checkAreas(t, d, 2500*5.0/6, 2500*5.0/6, 0)
	})
}

func TestMendingNamesTheFeature(t *testing.T) {
	a := wkt(t, "POLYGON((0 0,2 2,2 0,0 2,0 0)) POLYGON((5 0,6 0,9 9,6 0,6 1,5 1,5 0)) POLYGON((0 5,1 5,2 5,0 5)) LINESTRING(0 0,1 1)")
	d := merge(t, a, wkt(t, "POLYGON((0 0,1 0,1 2,0 2,0 0))"), 0)
	checkAreas(t, d, 2, 1, 1)
	warnings, _ := d.Warnings()
	for i, want := range []string{`"0" was mended: a ring crosses`, `"1" was mended: it has a spike`, `"2" has no area`, `"3": its lines`} {
		if len(warnings) != 4 || !strings.Contains(warnings[i], want) {
			t.Fatalf("the warnings %q lack %q", warnings, want)
		}
	}
}

func TestPropertiesPassThrough(t *testing.T) {
	a := wkt(t, "POLYGON((0 0,1 0,1 1,0 0)) POLYGON((0 0,1 0,1 1,0 0))")
	a.Features[0].ID = []byte("12345678901234567890")
	a.Features[0].Properties = []byte(`{ "n": 9007199254740993, "q\",": "},\\", "list": [1.50, {"x": 1, "y": null}] }`)
	a.Features[1].Properties = []byte(`{"":"<é>"}`)
	f := merge(t, a, layerOf(a.Features[0].Polygons...), 0).Layer(overlay.Intersection).Features[0]
	want := `{"a":12345678901234567890,"a_n":9007199254740993,"a_q\",":"},\\","a_list":[1.50,{"x":1,"y":null}],"a2":"1","a2_":"<é>","b":"0"}`
	if string(f.Properties) != want || f.Label != "0+1|0" {
		t.Errorf("got %s %s", f.Label, f.Properties)
	}
}

func TestRefusals(t *testing.T) {
	square := layerOf(layer.Polygon{box(0, 0, 1, 1)})
	if _, err := overlay.Merge(t.Context(), &layer.Layer{CRS: "EPSG:4326"}, &layer.Layer{CRS: "EPSG:2154"}, overlay.Options{}); !errors.Is(err, overlay.ErrCRS) {
		t.Errorf("two coordinate systems: %v", err)
	}
	for _, x := range []float64{math.NaN(), math.Inf(-1), 1e200} {
		if _, err := overlay.Merge(t.Context(), square, layerOf(layer.Polygon{box(0, 0, x, 1)}), overlay.Options{}); err == nil {
			t.Errorf("%g was accepted", x)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := overlay.Merge(ctx, square, square, overlay.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	checkAreas(t, merge(t, square, &layer.Layer{}, 0), 1, 0, 0)
	checkAreas(t, merge(t, &layer.Layer{}, &layer.Layer{}, 0), 0, 0, 0)
}
