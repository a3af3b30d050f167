package miter

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/geometry/nearest"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d"
)

// Round is the miter limit that rounds corners: the offset is within 2% of the
// true one, which a ball rolled over the surface would give.
const Round = 1.02

// spikeReach is the number of distances beyond which a point is a spike.
const spikeReach = 4

// A Spike is the point of an offset that is farthest from the solid, if that is
// more than 4 distances. A miter limit would cut it off.
type Spike struct {
	At     r3.Vec
	Length float64 // from there to the solid
	Reach  float64 // the same in distances; with weights, in those of the fastest facet
}

// smallFacet is the most triangles of a facet that are tried one by one.
const smallFacet = 8

// A gauge finds where the offsets of a solid stray from it.
type gauge struct {
	solid  *mesh.Mesh
	facets group.Lists // the triangles of each
	coarse bool        // a facet is not small
	tree   func() *nearest.Tree
}

func newGauge(solid *mesh.Mesh, sk *skeleton3d.Skeleton) *gauge {
	g := &gauge{solid: solid, facets: group.By(sk.Facets(), func(add func(facet, triangle int32)) {
		for t := range solid.Triangles {
			add(int32(sk.FacetOf(t)), int32(t))
		}
	})}
	for f := range g.facets.Len() {
		g.coarse = g.coarse || len(g.facets.Members(f)) > smallFacet
	}
	g.tree = sync.OnceValue(func() *nearest.Tree { return nearest.NewTree(solid.Vertices, solid.Triangles, solid.Bounds()) })
	return g
}

// spike returns the spike of an offset whose fastest facet has moved by step, or the zero Spike.
func (g *gauge) spike(offset *mesh.Mesh, step float64) Spike {
	far := g.farthest(offset, spikeReach*step)
	if far.distance <= spikeReach*step {
		return Spike{}
	}
	return Spike{far.point, far.distance, far.distance / step}
}

type stray struct {
	point    r3.Vec
	distance float64
}

// farthest returns the vertex or triangle centre of an offset that is farthest
// from the solid, if that is more than allowed. Most points are shown to be near
// enough by a triangle of their own facet if that has few, or by the one that served
// the point before.
func (g *gauge) farthest(offset *mesh.Mesh, allowed float64) stray {
	const grain = 1024
	found := make([]stray, len(offset.Triangles)/grain+1)
	var owner []int32
	parallel.Do(len(offset.Triangles) > grain, func() { owner = g.owners(offset) }, func() {
		if g.coarse {
			g.tree() // or else one core would wait while another makes it
		}
	})
	parallel.For(len(offset.Triangles), grain, func(_, lo, hi int) {
		far, last := stray{distance: allowed}, int32(0)
		near := func(p r3.Vec, t int32) bool {
			a, b, c := g.solid.Corners(int(t))
			return r3.Norm2(r3.Sub(p, a)) <= far.distance*far.distance || nearest.ToTriangle(p, a, b, c) <= far.distance*far.distance
		}
		try := func(p r3.Vec, facet int32) {
			if facet >= 0 {
				if own := g.facets.Members(int(facet)); len(own) <= smallFacet {
					for _, t := range own {
						if near(p, t) {
							return
						}
					}
				}
			}
			if t, ok := g.tree().Within(p, last, far.distance); ok {
				last = t
				return
			}
			var distance float64
			if last, distance = g.tree().Nearest(p, last, far.distance); distance > far.distance {
				far = stray{p, distance}
			}
		}
		for t := lo; t < hi; t++ {
			for _, v := range offset.Triangles[t] {
				if owner[v] == int32(t) {
					try(offset.Vertices[v], offset.Tags[t])
				}
			}
			a, b, c := offset.Corners(t)
			try(r3.Scale(1.0/3, r3.Add(a, r3.Add(b, c))), offset.Tags[t])
		}
		found[lo/grain] = far
	})
	far := found[0]
	for _, f := range found {
		if f.distance > far.distance {
			far = f
		}
	}
	return far
}

// owners returns the triangle with which each vertex is measured: that of the smallest facet.
func (g *gauge) owners(offset *mesh.Mesh) []int32 {
	owner, least := make([]int32, len(offset.Vertices)), slices.Repeat([]int32{math.MaxInt32}, len(offset.Vertices))
	for t, corners := range offset.Triangles {
		size := int32(math.MaxInt32 - 1)
		if facet := offset.Tags[t]; facet >= 0 {
			size = int32(len(g.facets.Members(int(facet))))
		}
		for _, v := range corners {
			if size < least[v] {
				owner[v], least[v] = int32(t), size
			}
		}
	}
	return owner
}
