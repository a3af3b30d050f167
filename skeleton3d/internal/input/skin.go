package input

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/exact"
	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/internal/scramble"
	"github.com/miter/miter/mesh"
)

// Facets returns the facet of each triangle of a valid solid, and the number of facets.
func Facets(solid *mesh.Mesh) (facetOf []int32, count int, err error) {
	s, err := newSkin(solid)
	if err != nil {
		return nil, 0, err
	}
	facetOf, firsts := s.facets()
	return facetOf, len(firsts), nil
}

// A skin is the solid's surface in the frame of the predicates.
type skin struct {
	surface.Mesh
	*surface.Topology
	frame  kinetic.Frame
	bounds r3.Box
	crease []int8 // by half-edge: 1 if convex, −1 if reflex, 0 if flat
}

func newSkin(solid *mesh.Mesh) (*skin, error) {
	bounds := solid.Bounds()
	s := &skin{frame: kinetic.NewFrame(bounds)}
	s.bounds = r3.Box{Min: s.frame.PointIn(bounds.Min), Max: s.frame.PointIn(bounds.Max)}
	s.Triangles, s.Vertices = solid.Triangles, make([]r3.Vec, len(solid.Vertices))
	var (
		snapped []int32
		open    atomic.Bool
	)
	parallel.Do(s.large(), func() { s.Topology = s.Mesh.Topology() }, func() {
		for i, v := range solid.Vertices {
			p := s.frame.PointIn(v)
			if s.Vertices[i] = p; s.frame.PointOut(p) != v {
				snapped = append(snapped, int32(i))
			}
		}
	})
	s.crease = make([]int8, len(s.Twin))
	s.eachEdge(func(_ int, edges []int32) {
		for _, h := range edges {
			if s.Twin[h] < 0 {
				open.Store(true)
				return
			}
			s.fold(h)
		}
	})
	if open.Load() {
		return nil, errors.New("the mesh is not a closed manifold")
	}
	if s.recheck(snapped, s.Triangles) != nil {
		return nil, errors.New("part of the solid is thinner than 1e-30 of its largest coordinate")
	}
	return s, nil
}

// large reports whether a pass over the skin is worth another core.
func (s *skin) large() bool { return len(s.Triangles) > 1024 }

// eachEdge calls body on all cores, with the lesser half-edges of some edges. It counts
// one that has no twin as the lesser.
func (s *skin) eachEdge(body func(worker int, edges []int32)) {
	const grain = 1024
	rooms := make([]*[grain]int32, parallel.Workers())
	parallel.For(len(s.Twin), grain, func(worker, lo, hi int) {
		if rooms[worker] == nil {
			rooms[worker] = new([grain]int32)
		}
		edges, n := rooms[worker], 0
		for h := lo; h < hi; h++ {
			edges[n] = int32(h)
			n += surface.Bit(uint32(h) < uint32(s.Twin[h]))
		}
		body(worker, edges[:n])
	})
}

// invert turns the skin inside out. Swapping a triangle's last two corners
// reverses the order of its half-edges.
func (s *skin) invert() {
	triangles := make([][3]int32, len(s.Triangles))
	parallel.For(len(triangles), 1024, func(_, lo, hi int) {
		mirrored := func(h int32) int32 { return h + 2 - 2*(h%3) }
		for t := lo; t < hi; t++ {
			from, twin, crease := &s.Triangles[t], s.Twin[3*t:3*t+3], s.crease[3*t:3*t+3]
			triangles[t][0], triangles[t][1], triangles[t][2] = from[0], from[2], from[1]
			twin[0], twin[1], twin[2] = mirrored(twin[2]), mirrored(twin[1]), mirrored(twin[0])
			crease[0], crease[1], crease[2] = -crease[2], -crease[1], -crease[0]
		}
	})
	s.Triangles = triangles
	for v, h := range s.Corner {
		s.Corner[v] = h - h%3 + (3-h%3)%3
	}
}

// fold sets the crease of half-edge h and its twin.
func (s *skin) fold(h int32) {
	g := s.Twin[h]
	a, b, c := s.Points(h / 3)
	sign := -int8(exact.Orient3D(a, b, c, s.Vertices[s.From(surface.Prev(g))]))
	s.crease[h], s.crease[g] = sign, sign
}

// around appends the half-edges that leave vertex v, counter-clockwise.
func (s *skin) around(ring []int32, v int32) []int32 {
	for h, n := s.Corner[v], s.Degree[v]; n > 0; h, n = s.Twin[surface.Prev(h)], n-1 {
		ring = append(ring, h)
	}
	return ring
}

// creases is around without the flat half-edges.
func (s *skin) creases(ring []int32, v int32) []int32 {
	ring = slices.Grow(ring[:0], int(s.Degree[v]))[:s.Degree[v]]
	h, n := s.Corner[v], 0
	for range ring {
		ring[n] = h
		n += int(s.crease[h] & 1)
		h = s.Twin[surface.Prev(h)]
	}
	return ring[:n]
}

// facets returns each triangle's facet and each facet's first triangle.
func (s *skin) facets() (facetOf, firsts []int32) {
	var (
		sets  group.Sets
		pairs [][2]int32
	)
	parallel.Do(s.large(), func() {
		sets = group.NewSets(len(s.Triangles))
		for h, crease := range s.crease {
			if crease == 0 && int32(h) < s.Twin[h] {
				sets.Join(int32(h/3), s.Twin[h]/3)
			}
		}
	}, func() { pairs = s.touching() })
	for _, pair := range pairs {
		sets.Join(pair[0], pair[1])
	}
	return sets.Number()
}

// touching returns pairs of triangles that lie in one plane, and meet at a vertex with
// creases between them.
func (s *skin) touching() [][2]int32 {
	slopes := make([]uint64, len(s.Triangles))
	parallel.For(len(slopes), 1024, func(_, lo, hi int) {
		for t := lo; t < hi; t++ {
			slopes[t] = slopeKey(s.Normal(int32(t)))
		}
	})
	pairs := make([][][2]int32, parallel.Workers())
	parallel.For(len(s.Vertices), 512, func(worker, lo, hi int) {
		ring := make([]int32, 0, 64)
		for v := int32(lo); v < int32(hi); v++ {
			if ring = s.creases(ring, v); len(ring) < 4 || !mayRepeat(ring, slopes) {
				continue
			}
			slices.SortFunc(ring, func(g, h int32) int { return cmp.Or(cmp.Compare(slopes[g/3], slopes[h/3]), cmp.Compare(g, h)) })
			for i, h := range ring[1:] {
				if t := ring[i] / 3; slopes[t] == slopes[h/3] && s.coplanar(t, h) {
					pairs[worker] = append(pairs[worker], [2]int32{t, h / 3})
				}
			}
		}
	})
	return slices.Concat(pairs...)
}

// mayRepeat reports whether two of the half-edges' triangles may have the same slope.
func mayRepeat(ring []int32, slopes []uint64) bool {
	var seen [16]uint64
	for _, h := range ring {
		word, bit := &seen[slopes[h/3]>>6%16], uint64(1)<<(slopes[h/3]%64)
		if *word&bit != 0 {
			return true
		}
		*word |= bit
	}
	return false
}

// slopeKey hashes a direction, so that a vertex's facets need not be compared
// in pairs. Two that it tells apart by rounding stay two facets, which is harmless.
func slopeKey(n r3.Vec) uint64 {
	size := func(x float64) uint64 { return math.Float64bits(x) << 1 >> 1 }
	scale := 0x1p36 / math.Float64frombits(max(size(n.X), size(n.Y), size(n.Z)))
	// Adding this leaves the nearest whole number in the low bits.
	round := func(x float64) uint64 { return math.Float64bits(float64(x*scale) + 0x1.8p52) }
	return scramble.Bits(scramble.Bits(scramble.Bits(round(n.X))+round(n.Y)) + round(n.Z))
}

// coplanar reports whether triangle t, which has the vertex that half-edge h
// leaves, lies in the plane of h's triangle and faces the same way.
func (s *skin) coplanar(t, h int32) bool {
	c := s.Corners(t)
	axis, ok := s.Facing(t)
	return ok && s.Turn(h/3, axis) > 0 &&
		exact.Orient3D(c[0], c[1], c[2], s.Vertices[s.To(h)]) == 0 &&
		exact.Orient3D(c[0], c[1], c[2], s.Vertices[s.From(surface.Prev(h))]) == 0
}
