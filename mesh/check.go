package mesh

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh/internal/collide"
)

// A ProblemKind is one way in which a mesh can fail to be a solid.
type ProblemKind string

// The kinds of problem. Their values appear in JSON.
const (
	NoTriangles       ProblemKind = "no_triangles"
	BadTriangle       ProblemKind = "bad_triangle" // a vertex is missing, not finite, or past ±1e60
	ZeroArea          ProblemKind = "zero_area_triangle"
	OpenEdge          ProblemKind = "open_edge"
	FlippedEdge       ProblemKind = "flipped_edge" // its two triangles disagree about the outside
	NonManifoldEdge   ProblemKind = "non_manifold_edge"
	NonManifoldVertex ProblemKind = "non_manifold_vertex"
	SelfIntersection  ProblemKind = "self_intersection" // two triangles cross or touch
	MisorientedShell  ProblemKind = "misoriented_shell" // inside out, or a body inside a body
)

const (
	maxCoordinate = 1e60   // fourth powers stay finite
	maxCrossings  = 100000 // the search for more stops about here
)

// A Problem is all the faults of one kind.
type Problem struct {
	Kind  ProblemKind
	Count int
	At    r3.Vec // the place of the first
}

// String describes the problem, as in "3 open edges, the first at (0, 1, 2.5)".
func (p Problem) String() string {
	var one, many string
	switch p.Kind {
	case NoTriangles:
		return "no triangles"
	case BadTriangle:
		const why = " with a missing, infinite or huge vertex"
		return counted(p.Count, "triangle"+why, "triangles"+why)
	case ZeroArea:
		one, many = "triangle of no area", "triangles of no area"
	case OpenEdge:
		one, many = "open edge", "open edges"
	case FlippedEdge:
		one, many = "edge between triangles wound both ways", "edges between triangles wound both ways"
	case NonManifoldEdge:
		one, many = "non-manifold edge", "non-manifold edges"
	case NonManifoldVertex:
		one, many = "non-manifold vertex", "non-manifold vertices"
	case SelfIntersection:
		one, many = "pair of triangles that cross or touch", "pairs of triangles that cross or touch"
	case MisorientedShell:
		one, many = "shell that is inside out or buried in another", "shells that are inside out or buried in others"
	}
	return counted(p.Count, one+" at ", many+", the first at ") + surface.Place(p.At)
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// Problems is the error that [Mesh.Check] returns.
type Problems []Problem

// Error lists the problems on one line.
func (ps Problems) Error() string {
	texts := make([]string, len(ps))
	for i, p := range ps {
		texts[i] = p.String()
	}
	return "not a valid solid: " + strings.Join(texts, "; ")
}

func (ps *Problems) add(kind ProblemKind, count int, at r3.Vec) {
	if i := slices.IndexFunc(*ps, func(p Problem) bool { return p.Kind == kind }); i >= 0 {
		(*ps)[i].Count += count
	} else {
		*ps = append(*ps, Problem{kind, count, at})
	}
}

// Check returns nil if m is a valid solid, and otherwise its [Problems].
//
// In a valid solid every triangle has area, every edge has one triangle on each
// side, the triangles at a vertex form one fan, triangles meet nowhere else, and
// every shell faces away from the material. All of this is decided exactly.
// Neighbours must share vertices by number: see [Mesh.Weld].
//
// One fault can hide another. Crossings are sought once all triangles have area
// and all vertices are distinct, and shells are judged once all else is right.
func (m *Mesh) Check() error {
	ps := m.malformed()
	if ps == nil {
		ps = m.problems(maxCrossings)
	}
	if ps == nil {
		return nil
	}
	return ps
}

// problems looks at a well-formed mesh. With a limit of no crossings it does
// only what is needed to find some problem.
func (m *Mesh) problems(limit int) (ps Problems) {
	s := (*surface.Mesh)(m)
	var top *surface.Topology
	parallel.Do(len(m.Triangles) > 512, func() { top = s.Topology() }, func() {
		for _, t := range s.Degenerate() {
			ps.add(ZeroArea, 1, s.Corners(t).Centroid())
		}
		for v, first := range s.Firsts() {
			if first >= 0 && int(first) != v {
				ps.add(NonManifoldVertex, 1, m.Vertices[v])
			}
		}
	})
	searchable := ps == nil
	ps.addIrregular(s, top)
	var tree *collide.Tree
	if searchable && (limit > 0 || ps == nil) {
		tree = collide.NewTree(s, top)
	}
	for v := range int32(len(m.Vertices)) {
		if (tree == nil || !tree.Simple(v)) && top.Pinched(v) {
			ps.add(NonManifoldVertex, 1, m.Vertices[v])
		}
	}
	if tree == nil || limit == 0 && ps != nil {
		return ps
	}
	if pairs := tree.Contacts(limit); len(pairs) > 0 {
		ps.add(SelfIntersection, len(pairs), s.Corners(pairs[0][0]).Centroid())
	}
	if ps == nil {
		for _, shell := range tree.Misplaced() {
			ps.add(MisorientedShell, 1, s.Corners(tree.Shells.Members(shell)[0])[0])
		}
	}
	return ps
}

// malformed returns the problems that keep m from being read as geometry.
func (m *Mesh) malformed() (ps Problems) {
	if len(m.Triangles) == 0 {
		return Problems{{Kind: NoTriangles, Count: 1}}
	}
	usable := make([]bool, len(m.Vertices))
	parallel.For(len(usable), 8192, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			p := &m.Vertices[v]
			usable[v] = math.Abs(p.X) <= maxCoordinate && math.Abs(p.Y) <= maxCoordinate && math.Abs(p.Z) <= maxCoordinate
		}
	})
	var count atomic.Int64
	parallel.For(len(m.Triangles), 8192, func(_, lo, hi int) {
		bad := func(v int32) bool { return uint(v) >= uint(len(usable)) || !usable[v] }
		for i := lo; i < hi; i++ {
			if t := &m.Triangles[i]; bad(t[0]) || bad(t[1]) || bad(t[2]) {
				count.Add(1)
			}
		}
	})
	if n := int(count.Load()); n > 0 {
		ps.add(BadTriangle, n, r3.Vec{})
	}
	return ps
}

func (ps *Problems) addIrregular(s *surface.Mesh, top *surface.Topology) {
	for ring := range top.Irregular() {
		from, to := s.From(ring[0]), s.To(ring[0])
		middle := r3.Scale(0.5, r3.Add(s.Vertices[from], s.Vertices[to]))
		switch {
		case from == to: // its triangle has no area
		case len(ring) == 1:
			ps.add(OpenEdge, 1, middle)
		case len(ring) == 2:
			ps.add(FlippedEdge, 1, middle)
		default:
			ps.add(NonManifoldEdge, 1, middle)
		}
	}
}
