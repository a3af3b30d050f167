package skeleton3d_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/miter/miter/bisector"
	"github.com/miter/miter/events"
	"github.com/miter/miter/internal/tests/testenv"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d"
)

func sharedMesh(tb testing.TB, name string) *mesh.Mesh {
	tb.Helper()
	m, err := mesh.ReadFile(testenv.Shared(tb, "meshes/"+name))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func number(row testenv.Record, column string) float64 {
	x, _ := row.Float(column)
	return x
}

func counts(g *skeleton3d.Graph) [3]int { return [3]int{len(g.Nodes), len(g.Arcs), len(g.Sheets)} }

func requireFilled(t *testing.T, g *skeleton3d.Graph, solid *mesh.Mesh) {
	t.Helper()
	if want := solid.Volume(); !near(g.CellVolume(), want, 1e-6*want) {
		t.Errorf("the cells hold %v, want %v", g.CellVolume(), want)
	}
}

func TestThePapersModels(t *testing.T) {
	reflexCounts := map[string][3]int{"paper/schoenhardt.obj": {14, 22, 23}, "paper/asteroid.obj": {86, 166, 135}}
	equal := 0
	for _, row := range testenv.Table(t, "meshes/paper.tsv") {
		name := row["file"]
		solid := sharedMesh(t, name)
		sk := compute(t, solid, skeleton3d.Options{})
		g := graph(t, sk, false)
		requireFilled(t, g, solid)
		for i, column := range []string{"nodes", "arcs", "sheets"} {
			if got, want := float64(counts(g)[i]), number(row, column); !near(got, want, 0.05*want) {
				t.Errorf("%s: %v %s, want %v", name, got, column, want)
			}
		}
		if len(g.Nodes) == int(number(row, "nodes")) && len(g.Arcs) == int(number(row, "arcs")) {
			equal++
		}
		for _, n := range []string{"1", "2"} {
			if got, want := offset(t, sk, number(row, "d"+n)).Volume(), number(row, "volume"+n); !near(got, want, 1e-3*want) {
				t.Errorf("%s: volume %s is %v, want %v", name, n, got, want)
			}
		}
		g = graph(t, compute(t, solid, skeleton3d.Options{Prefer: bisector.Reflex}), false)
		requireFilled(t, g, solid)
		if want, known := reflexCounts[name]; known && counts(g) != want {
			t.Errorf("%s, reflex: %v, want %v", name, counts(g), want)
		}
	}
	if t.Logf("%d models have the paper's nodes and arcs", equal); equal < 10 {
		t.Error("want at least 10")
	}
}

// The parts' offsets are tested, as they are written, in the root package.
func TestWholeSkeletonsOfRealParts(t *testing.T) {
	for _, row := range testenv.Table(t, "meshes/parts.tsv") {
		depth, known := row.Float("depth")
		if !known {
			continue
		}
		t.Run(filepath.Base(row["file"]), func(t *testing.T) {
			solid := sharedMesh(t, row["file"])
			sk := compute(t, solid, skeleton3d.Options{})
			if requireFilled(t, graph(t, sk, true), solid); !near(sk.Depth(), depth, 0.01*depth) {
				t.Errorf("the depth is %v, want %v", sk.Depth(), depth)
			}
		})
	}
}

// One of this part's events has a triangle that collapses, and a fourth vertex that no edge joins to it.
func TestAnEventOfFourVerticesInTwoGroups(t *testing.T) {
	solid, _, err := sharedMesh(t, "wild/neuromechfly/LFCoxa.stl.gz").Repair(t.Context(), mesh.Float32)
	if err != nil {
		t.Fatal(err)
	}
	compute(t, solid, skeleton3d.Options{Outward: true, Limit: 2.6e-06, Flatten: true})
}

// This part has a vertex where coplanar triangles lie among nearly coplanar ones.
func TestFacetsAreTheSameInwardAndOutward(t *testing.T) {
	solid := sharedMesh(t, "parts/lcd-supports.stl")
	facetOf, _, err := skeleton3d.Facets(solid)
	if err != nil {
		t.Fatal(err)
	}
	outward := compute(t, solid, skeleton3d.Options{Outward: true, Limit: 0.1})
	for i, want := range facetOf {
		if got := outward.FacetOf(i); got != int(want) {
			t.Fatalf("triangle %d is in facet %d, want %d", i, got, want)
		}
	}
}

// The authors named these files for the event that each provokes, in their program's
// words. In the paper's, it is of this kind.
var provoked = map[string]events.Kind{
	"TetrahedronEvent":       events.Collapse,
	"PolyhedronSplitEvent":   events.Splitting,
	"PierceEvent":            events.Piercing,
	"PierceEvent2":           events.Piercing,
	"EdgeSplitEvent":         events.Kissing,
	"EdgeEvent":              events.VertexTouch,
	"TriangleEvent":          events.VertexTouch,
	"EdgeMergeEvent":         events.InverseVertexEdgeTouch,
	"SurfaceEvent":           events.VertexEdgeTouch,
	"SurfaceEvent_reflex":    events.VertexEdgeTouch,
	"SplitMergeEvent":        events.EdgeEdgeTouch,
	"SplitMergeEvent_reflex": events.EdgeEdgeTouch,
	"VertexEvent_topol":      events.InverseSplitting,
}

func TestCasesThatProvokeEachEvent(t *testing.T) {
	for name, want := range provoked {
		g := graph(t, compute(t, sharedMesh(t, "cases/events_"+name+".off"), skeleton3d.Options{}), false)
		if first := slices.IndexFunc(g.Nodes, func(n skeleton3d.Node) bool { return n.Events != nil }); g.Nodes[first].Events[0] != want {
			t.Errorf("%s starts with a %v, want a %v", name, g.Nodes[first].Events[0], want)
		}
	}
	files, err := os.ReadDir(testenv.Shared(t, "meshes/cases"))
	if err != nil || len(files) == 0 {
		t.Fatal(len(files), err)
	}
	for _, file := range files {
		t.Run(file.Name(), func(t *testing.T) {
			solid := sharedMesh(t, "cases/"+file.Name())
			for _, prefer := range []bisector.Preference{bisector.Convex, bisector.Reflex} {
				requireFilled(t, graph(t, compute(t, solid, skeleton3d.Options{Prefer: prefer}), true), solid)
			}
		})
	}
}
