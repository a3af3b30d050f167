package mesh

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/mesh/internal/mend"
)

// A Precision is the type in which coordinates will be stored.
type Precision int

// The precisions. STL and glTF store Float32.
const (
	Float64 Precision = iota
	Float32
)

// A RepairKind is one thing that [Mesh.Repair] can do.
type RepairKind string

// The kinds of repair. Their values appear in JSON.
const (
	WeldedVertex      RepairKind = "welded_vertex"
	DroppedDuplicate  RepairKind = "dropped_duplicate"
	MendedTJunction   RepairKind = "mended_t_junction"
	AlignedCoordinate RepairKind = "aligned_coordinate"
	RemovedSliver     RepairKind = "removed_sliver" // a needle, a triangle of no area, or a wall of no thickness
	FlippedTriangle   RepairKind = "flipped_triangle"
	ReversedShell     RepairKind = "reversed_shell"
	ClosedHole        RepairKind = "closed_hole"
	DroppedOpenShell  RepairKind = "dropped_open_shell" // a sheet beside the solid, and larger than a scrap
	DroppedScrap      RepairKind = "dropped_scrap"      // a stray sheet, or a shell of no thickness
	ResolvedCrossing  RepairKind = "resolved_crossing"
	DroppedInterior   RepairKind = "dropped_interior_triangle"
	SeparatedTouching RepairKind = "separated_touching_vertex"
)

// A Repair is all the changes of one kind.
type Repair struct {
	Kind  RepairKind
	Count int
}

// String describes the changes, as in "closed 2 holes".
func (r Repair) String() string {
	words := map[RepairKind][3]string{
		WeldedVertex:      {"welded", "vertex", "vertices"},
		DroppedDuplicate:  {"dropped", "duplicate triangle", "duplicate triangles"},
		MendedTJunction:   {"mended", "T-junction", "T-junctions"},
		AlignedCoordinate: {"aligned", "coordinate", "coordinates"},
		RemovedSliver:     {"removed", "sliver", "slivers"},
		FlippedTriangle:   {"flipped", "triangle", "triangles"},
		ReversedShell:     {"reversed", "shell", "shells"},
		ClosedHole:        {"closed", "hole", "holes"},
		DroppedOpenShell:  {"dropped", "small open shell", "small open shells"},
		DroppedScrap:      {"dropped", "piece of no volume", "pieces of no volume"},
		ResolvedCrossing:  {"resolved", "crossing", "crossings"},
		DroppedInterior:   {"dropped", "triangle inside the solid", "triangles inside the solid"},
		SeparatedTouching: {"separated touching parts at", "vertex", "vertices"},
	}[r.Kind]
	return words[0] + " " + counted(r.Count, words[1], words[2])
}

// Repairs says what [Mesh.Repair] did.
type Repairs []Repair

// String lists the repairs on one line.
func (rs Repairs) String() string {
	texts := make([]string, len(rs))
	for i, r := range rs {
		texts[i] = r.String()
	}
	return strings.Join(texts, ", ")
}

// A RepairError says why a mesh cannot be made a solid, and where.
type RepairError struct {
	Reason string
	At     r3.Vec // for a sheet or loose triangles, the middle of the largest hole
}

func (e *RepairError) Error() string {
	return fmt.Sprintf("cannot be made a solid: %s, at %s", e.Reason, surface.Place(e.At))
}

// Repair returns the valid solid that m stands for, and what it did to get it.
// The solid passes [Mesh.Check], also once it is stored at the given precision.
// If m does that already, Repair returns m itself and no repairs. It never
// changes m.
//
// It welds cracks, drops duplicates and slivers, makes triangles and shells face
// outward, closes holes, unites shells that overlap, and parts those that only
// touch. What cannot be a solid gets a [*RepairError]; a mesh without triangles,
// or with unusable coordinates, gets its [Problems].
func (m *Mesh) Repair(ctx context.Context, p Precision) (*Mesh, Repairs, error) {
	stored, err := m.storable(p)
	if err != nil {
		return nil, nil, err
	}
	if stored.problems(0) == nil && (stored == m || m.problems(0) == nil) {
		return m, nil, nil
	}
	out, n, err := mend.Repair(ctx, (*surface.Mesh)(m), p == Float32)
	if err != nil {
		return nil, nil, repairError(err)
	}
	return m.derived(out), listRepairs(n), nil
}

func listRepairs(n mend.Counts) Repairs {
	return slices.DeleteFunc(Repairs{
		{WeldedVertex, n.Welded}, {DroppedDuplicate, n.Duplicates}, {MendedTJunction, n.Junctions},
		{AlignedCoordinate, n.Aligned}, {RemovedSliver, n.Slivers}, {FlippedTriangle, n.Flipped}, {ReversedShell, n.Reversed},
		{ClosedHole, n.Holes}, {DroppedOpenShell, n.OpenShells},
		{DroppedScrap, n.Scraps}, {ResolvedCrossing, n.Crossings},
		{DroppedInterior, n.Buried}, {SeparatedTouching, n.Pinches},
	}, func(r Repair) bool { return r.Count == 0 })
}

// storable is storedAs for a mesh that may be malformed, or too large for p.
func (m *Mesh) storable(p Precision) (*Mesh, error) {
	if ps := m.malformed(); ps != nil {
		return nil, ps
	}
	stored := m.storedAs(p)
	if stored != m && stored.malformed() != nil {
		return nil, errors.New("the coordinates are too large for float32")
	}
	return stored, nil
}

// repairError turns a failure to mend into a RepairError.
func repairError(err error) error {
	if failure, ok := errors.AsType[*mend.Failure](err); ok {
		return &RepairError{failure.Reason, failure.At}
	}
	return err
}

// storedAs returns m with its coordinates rounded, or m itself if they need not be.
func (m *Mesh) storedAs(p Precision) *Mesh {
	if p == Float64 {
		return m
	}
	rounded := &Mesh{Vertices: make([]r3.Vec, len(m.Vertices)), Triangles: m.Triangles}
	for i, v := range m.Vertices {
		rounded.Vertices[i] = surface.Single(v)
	}
	if slices.Equal(rounded.Vertices, m.Vertices) {
		return m
	}
	return rounded
}

// derived returns out, which was made from m, with Tags only if m has them.
func (m *Mesh) derived(out *surface.Mesh) *Mesh {
	if len(m.Tags) != len(m.Triangles) {
		out.Tags = nil
	}
	return (*Mesh)(out)
}
