package input

import (
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// Turning a part and rounding it to float32 breaks each flat side into noisy
// facets, which a run would play against one another. A flattening gives such a
// patch one plane, through three of its vertices, and so makes a solid nearby.
//
// The planes at each vertex must still meet in exactly one point. A vertex with at
// most three planes that cross clearly is loose: it goes to where they meet. Any
// other is pinned, and each of its planes must pass through it. So a patch with more
// than three pinned vertices stays as it was.
type flattening struct {
	skin      *skin
	facetOf   []int32 // by triangle
	tolerance float64

	patchOf   []int32 // by facet
	patches   []patch
	triangles group.Lists // by patch
	pinned    []bool      // by vertex
	points    []r3.Vec    // by vertex: where it goes
}

// A patch is a set of facets that are flat to within the tolerance.
type patch struct {
	facets  int32
	joined  bool     // it has several facets, and is to have one plane
	anchors [3]int32 // the plane's vertices, counter-clockwise from outside
	normal  r3.Vec   // of unit length
}

const (
	// A vertex is within this share of the largest coordinate of its patch's plane.
	flatness = 3e-7
	// Unit normals cross clearly if their determinant is at least this.
	clearly = 0x1p-8
	// A flattening must remove this share of the facets, to pay for its own check.
	worthwhile = 0.4
	// Nor is it worth more passes over the mesh than this.
	flatteningRounds = 12
)

// flatten returns the flattening of a skin, or nil if it would gain little. Facets
// stay apart unless alike says that two of their triangles may share a plane.
func flatten(s *skin, facetOf []int32, facets int, alike func(t, u int32) bool) *flattening {
	b := s.bounds
	f := &flattening{skin: s, facetOf: facetOf, tolerance: flatness * max(-b.Min.X, -b.Min.Y, -b.Min.Z, b.Max.X, b.Max.Y, b.Max.Z)}
	if !f.findPatches(facets, alike) {
		return nil
	}
	for range flatteningRounds {
		if f.pin(); f.gain() < worthwhile*float64(facets) {
			break
		}
		if f.fit() {
			return f
		}
	}
	return nil
}

// findPatches reports whether they may be worthwhile.
func (f *flattening) findPatches(facets int, alike func(t, u int32) bool) bool {
	s, faint := f.skin, make([][]int32, parallel.Workers())
	s.eachEdge(func(worker int, edges []int32) {
		found := edges[:0]
		for _, h := range edges {
			if s.crease[h] == 0 {
				continue
			}
			// The corner across the edge is near the plane of the larger triangle.
			g := s.Twin[h]
			m, n := s.Normal(h/3), s.Normal(g/3)
			volume := r3.Dot(m, r3.Sub(s.Vertices[s.From(surface.Prev(g))], s.Vertices[s.From(g)]))
			if volume*volume <= f.tolerance*f.tolerance*max(r3.Norm2(m), r3.Norm2(n)) && isAlong(m, n) && alike(h/3, g/3) {
				found = append(found, h)
			}
		}
		faint[worker] = append(faint[worker], found...)
	})
	creases := slices.Concat(faint...)
	if float64(len(creases)) < worthwhile*float64(facets) {
		return false
	}
	sets := group.NewSets(facets)
	for _, h := range creases {
		sets.Join(f.facetOf[h/3], f.facetOf[s.Twin[h]/3])
	}
	var firsts []int32
	if f.patchOf, firsts = sets.Number(); float64(facets-len(firsts)) < worthwhile*float64(facets) {
		return false
	}
	f.patches = make([]patch, len(firsts))
	for _, i := range f.patchOf {
		f.patches[i].facets++
		f.patches[i].joined = f.patches[i].facets > 1
	}
	f.pinned, f.points = make([]bool, len(s.Vertices)), make([]r3.Vec, len(s.Vertices))
	f.triangles = group.By(len(f.patches), func(add func(patch, triangle int32)) {
		for t, facet := range f.facetOf {
			add(f.patchOf[facet], int32(t))
		}
	})
	return true
}

// isAlong reports whether two vectors are within a few degrees of one another.
func isAlong(m, n r3.Vec) bool {
	dot := r3.Dot(m, n)
	return dot > 0 && dot*dot > 0.995*r3.Norm2(m)*r3.Norm2(n)
}

// gain returns the number of facets that go.
func (f *flattening) gain() (facets float64) {
	for _, p := range f.patches {
		if p.joined {
			facets += float64(p.facets - 1)
		}
	}
	return facets
}

func (f *flattening) patch(triangle int32) *patch { return &f.patches[f.patchOf[f.facetOf[triangle]]] }

// together reports whether two triangles are to lie in one plane.
func (f *flattening) together(t, u int32) bool {
	return f.facetOf[t] == f.facetOf[u] || f.patch(t) == f.patch(u) && f.patch(t).joined
}

// sides appends a triangle for each plane around a vertex, or none if there is one plane.
func (f *flattening) sides(triangles []int32, v int32) []int32 {
	s := f.skin
	for h, n := s.Corner[v], s.Degree[v]; n > 0; h, n = s.Twin[surface.Prev(h)], n-1 {
		if !f.together(h/3, s.Twin[h]/3) {
			triangles = append(triangles, h/3)
		}
	}
	return triangles
}

// eachVertex visits the vertices on all cores, each with its sides.
func (f *flattening) eachVertex(visit func(worker int, v int32, sides []int32)) {
	parallel.For(len(f.points), 512, func(worker, lo, hi int) {
		sides := make([]int32, 0, 16)
		for v := int32(lo); v < int32(hi); v++ {
			sides = f.sides(sides[:0], v)
			visit(worker, v, sides)
		}
	})
}

// pin marks the vertices that have more than three planes, and gives up the patches
// with too many of them. That pins more vertices, which may cost their neighbours theirs.
func (f *flattening) pin() {
	f.eachVertex(func(_ int, v int32, sides []int32) { f.pinned[v] = f.pinned[v] || len(sides) > 3 })
	var queue, sides, others []int32
	for v, pinned := range f.pinned {
		if pinned {
			queue = append(queue, int32(v))
		}
	}
	counts, seenIn := make([]int8, len(f.patches)), make([]int32, len(f.pinned)) // 1 + the last patch to look at a vertex
	for next := 0; next < len(queue); next++ {
		sides = f.sides(sides[:0], queue[next])
		for _, side := range sides {
			i := f.patchOf[f.facetOf[side]]
			if !f.patches[i].joined {
				continue
			}
			if counts[i]++; counts[i] <= 3 {
				continue
			}
			f.patches[i].joined = false
			for _, t := range f.triangles.Members(int(i)) {
				for _, v := range f.skin.Triangles[t] {
					if f.pinned[v] || seenIn[v] == i+1 {
						continue
					}
					if others, seenIn[v] = f.sides(others[:0], v), i+1; len(others) > 3 {
						f.pinned[v], queue = true, append(queue, v)
					}
				}
			}
		}
	}
}

// fit gives each patch its plane and each loose vertex its place. It reports whether
// all is well, and else has given up a patch or pinned a vertex.
func (f *flattening) fit() bool {
	s := f.skin
	failed := make([]bool, len(f.patches))
	parallel.For(len(f.patches), 256, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			failed[i] = f.patches[i].joined && !f.anchor(&f.patches[i], f.triangles.Members(i))
		}
	})
	for i := range f.patches {
		f.patches[i].joined = f.patches[i].joined && !failed[i]
	}
	if slices.Contains(failed, true) {
		return false
	}
	var pinned atomic.Bool
	f.eachVertex(func(_ int, v int32, sides []int32) {
		if f.points[v] = s.Vertices[v]; s.Degree[v] > 0 && !f.pinned[v] && !f.place(v, sides) {
			f.pinned[v] = true
			pinned.Store(true)
		}
	})
	return !pinned.Load() && f.keepsShape()
}

// anchor chooses a patch's plane: through its pinned vertices, and then through those
// farthest from them. It reports whether all its vertices are near that plane.
func (f *flattening) anchor(p *patch, triangles []int32) bool {
	s, anchors, sum := f.skin, p.anchors[:0], r3.Vec{}
	for _, t := range triangles {
		sum = r3.Add(sum, s.Normal(t))
		for _, v := range s.Triangles[t] {
			if f.pinned[v] && !slices.Contains(anchors, v) {
				anchors = append(anchors, v)
			}
		}
	}
	farthest := func(measure func(r3.Vec) float64) (best int32, most float64) {
		for _, t := range triangles {
			for _, v := range s.Triangles[t] {
				if x := measure(s.Vertices[v]); x >= most {
					best, most = v, x
				}
			}
		}
		return best, most
	}
	for len(anchors) < 3 {
		from := s.Vertices[s.Triangles[triangles[0]][0]]
		if len(anchors) > 0 {
			from = s.Vertices[anchors[0]]
		}
		v, _ := farthest(func(x r3.Vec) float64 {
			if len(anchors) == 2 {
				return r3.Norm2(r3.Cross(r3.Sub(x, from), r3.Sub(s.Vertices[anchors[1]], from)))
			}
			return r3.Norm2(r3.Sub(x, from))
		})
		anchors = append(anchors, v)
	}
	a := s.Vertices[anchors[0]]
	normal := r3.Cross(r3.Sub(s.Vertices[anchors[1]], a), r3.Sub(s.Vertices[anchors[2]], a))
	if r3.Dot(normal, sum) < 0 {
		p.anchors[1], p.anchors[2], normal = p.anchors[2], p.anchors[1], r3.Scale(-1, normal)
	}
	p.normal = surface.Unit(normal)
	_, height := farthest(func(x r3.Vec) float64 { return math.Abs(r3.Dot(p.normal, r3.Sub(x, a))) })
	return len(anchors) == 3 && r3.Norm2(normal) > 0x1p-40*r3.Norm2(sum) && height <= f.tolerance
}

// plane returns the unit normal of a triangle's new plane, and a point of it.
func (f *flattening) plane(t int32) (normal, point r3.Vec) {
	if p := f.patch(t); p.joined {
		return p.normal, f.skin.Vertices[p.anchors[0]]
	}
	return surface.Unit(f.skin.Normal(t)), f.skin.Vertices[f.skin.Triangles[t][0]]
}

// place takes a loose vertex the shortest way to its planes, unless they do not cross clearly.
func (f *flattening) place(v int32, sides []int32) bool {
	if len(sides) == 0 {
		sides = append(sides, f.skin.Corner[v]/3)
	}
	if !slices.ContainsFunc(sides, f.isJoined) {
		return true
	}
	var n [3]r3.Vec
	var gap [3]float64
	for i, t := range sides {
		var point r3.Vec
		n[i], point = f.plane(t)
		gap[i] = r3.Dot(n[i], r3.Sub(point, f.points[v]))
	}
	if len(sides) == 1 {
		f.points[v] = r3.Add(f.points[v], r3.Scale(gap[0], n[0]))
		return true
	}
	if len(sides) == 2 {
		n[2] = surface.Unit(r3.Cross(n[0], n[1]))
	}
	det := r3.Dot(n[0], r3.Cross(n[1], n[2]))
	if !(math.Abs(det) >= clearly) {
		return false
	}
	for i := range n {
		f.points[v] = r3.Add(f.points[v], r3.Scale(gap[i]/det, r3.Cross(n[(i+1)%3], n[(i+2)%3])))
	}
	return true
}

// keepsShape reports whether no triangle has turned over, and each patch meets its
// neighbours clearly. It gives up the patches where that is not so.
func (f *flattening) keepsShape() bool {
	s, moved := f.skin, surface.Mesh{Vertices: f.points, Triangles: f.skin.Triangles}
	found := make([][]int32, parallel.Workers())
	parallel.For(len(s.Triangles), 512, func(worker, lo, hi int) {
		for t := int32(lo); t < int32(hi); t++ {
			normal, _ := f.plane(t)
			ok := isAlong(normal, moved.Normal(t))
			for _, g := range s.Twin[3*t : 3*t+3] {
				if f.isJoined(t) && !f.together(t, g/3) {
					other, _ := f.plane(g / 3)
					ok = ok && r3.Norm2(r3.Cross(normal, other)) >= clearly*clearly
				}
			}
			if !ok {
				found[worker] = append(found[worker], t)
			}
		}
	})
	faulty := slices.Concat(found...)
	for _, t := range faulty {
		f.patch(t).joined = false
		for _, v := range s.Triangles[t] {
			f.pinned[v] = true
		}
	}
	return len(faulty) == 0
}

// adopt gives a builder the planes, creases and vertices of a flattening.
func (in *builder) adopt(f *flattening, firsts []int32) {
	planeOfPatch, planeOfFacet := make([]int32, len(f.patches)), make([]int32, len(firsts))
	var corners [][3]int32
	for facet, t := range firsts {
		i, c := f.patchOf[facet], in.Triangles[t]
		if f.patches[i].joined {
			if c = f.patches[i].anchors; f.triangles.Members(int(i))[0] != t {
				planeOfFacet[facet] = planeOfPatch[i]
				continue
			}
		}
		planeOfPatch[i], planeOfFacet[facet] = int32(len(corners)), int32(len(corners))
		in.planeFacet[len(corners)], corners = int32(facet), append(corners, c)
	}
	in.planeFacet = in.planeFacet[:len(corners)]
	in.planes.Grow(len(corners))
	parallel.For(len(corners), 256, func(worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			c := corners[i]
			in.workers[worker].kernel.Define(int32(i), in.Vertices[c[0]], in.Vertices[c[1]], in.Vertices[c[2]], in.speeds[in.planeFacet[i]])
		}
	})
	for t, facet := range in.facetOf {
		in.planeOf[t] = planeOfFacet[facet]
	}
	parallel.For(len(in.Twin), 2048, func(_, lo, hi int) {
		for h := int32(lo); h < int32(hi); h++ {
			if t, u := h/3, in.Twin[h]/3; f.together(t, u) {
				in.crease[h] = 0
			} else if f.isJoined(t) || f.isJoined(u) {
				along := r3.Sub(f.points[in.To(h)], f.points[in.From(h)])
				in.crease[h] = int8(math.Copysign(1, r3.Dot(along, r3.Cross(in.planes.Normal(in.planeOf[t]), in.planes.Normal(in.planeOf[u])))))
			}
		}
	})
	// The run relies on its corners being correctly rounded.
	f.eachVertex(func(worker int, v int32, sides []int32) {
		if len(sides) == 3 && !f.pinned[v] && slices.ContainsFunc(sides, f.isJoined) {
			f.points[v] = in.workers[worker].kernel.Position([3]int32{in.planeOf[sides[0]], in.planeOf[sides[1]], in.planeOf[sides[2]]}, 0)
		}
	})
	in.Vertices, in.flat = f.points, true
}

func (f *flattening) isJoined(triangle int32) bool { return f.patch(triangle).joined }
