package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
)

// A grid shows that a surface is calm: no tip or reflex edge can run into anything.
//
// The four facets of such a contact have normals that surround the origin, and
// their boxes all hold its point. So each cell notes which ways the facets in it
// face, and there is no contact until some cell has both ways along all three axes.
// A smooth solid with thick walls then needs none of the three large trees.
type grid struct {
	cells  []uint8 // a bit for each way
	side   int
	budget int // the cells left to mark, before the trees would be cheaper
}

const allWays = 1<<6 - 1

// reset empties the grid, and fits it to some facets that move by a step, in the trees' units.
func (g *grid) reset(facets int, step float64) {
	g.side = int(max(1, min(2*math.Cbrt(float64(facets)), placeRange/step/2)))
	g.cells, g.budget = append(g.cells[:0], make([]uint8, g.side*g.side*g.side)...), 32*facets
}

// cell returns the cell of a coordinate along one axis. It never decreases.
func (g *grid) cell(x float32) int {
	return min(max(0, int((x/placeRange+0.5)*float32(g.side))), g.side-1)
}

// mark notes a facet's box, and reports whether the surface is still calm.
func (x *index) mark(facet int32) bool {
	g, n := &x.grid, x.surface.Planes.Normal(facet)
	ways := func(along float64) uint8 {
		return uint8(math.Float64bits(-2*kinetic.NormalError-along)>>63 | math.Float64bits(along-2*kinetic.NormalError)>>63<<3)
	}
	own := ways(n.X) | ways(n.Y)<<1 | ways(n.Z)<<2
	var box boxtree.Extent
	x.place(&x.zones[facet].box, &box)
	var lo, hi [3]int
	for axis := range lo {
		lo[axis], hi[axis] = g.cell(box[axis]), g.cell(-box[axis+3])
	}
	cells := (hi[0] - lo[0] + 1) * (hi[1] - lo[1] + 1) * (hi[2] - lo[2] + 1)
	if g.budget -= cells; g.budget < 0 {
		return false
	}
	// A vertex that is about to die may have a long box. Its plane is in few of those cells.
	within := func([3]int) bool { return true }
	if cells > 64 && (!x.outward || slices.Min(lo[:]) > 0 && slices.Max(hi[:]) < g.side-1) {
		within = g.crossed(x.layer(facet))
	}
	for k := lo[2]; k <= hi[2]; k++ {
		for j := lo[1]; j <= hi[1]; j++ {
			row := g.cells[(k*g.side+j)*g.side:]
			for i := lo[0]; i <= hi[0]; i++ {
				if row[i]|own != row[i] && within([3]int{i, j, k}) {
					if row[i] |= own; row[i] == allWays {
						return false
					}
				}
			}
		}
	}
	return true
}

// crossed returns a test for the cells that a layer may pass through.
func (g *grid) crossed(normal r3.Vec, lo, hi float64) func(cell [3]int) bool {
	size := placeRange / float64(g.side)
	return func(cell [3]int) bool {
		centre := func(axis int) float64 { return (float64(cell[axis])+0.5)*size - placeRange/2 }
		level := r3.Dot(normal, r3.Vec{X: centre(0), Y: centre(1), Z: centre(2)})
		return lo-size <= level && level <= hi+size
	}
}

// isCalm marks all the facets anew.
func (x *index) isCalm() bool {
	x.grid.reset(len(x.zones), float64(x.scale)*(x.slab.To-x.slab.From))
	for f := range x.zones {
		if x.zones[f].box[0] != huge && !x.mark(int32(f)) {
			return false
		}
	}
	return true
}
