package search

import (
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
)

// A grid shows that a surface is calm: no tip or reflex edge can run into anything.
//
// The four facets of such a contact have normals that surround the origin, and
// their boxes all hold its point. So each cell notes which ways the facets in it
// face, and there is no contact until some cell has both ways along every axis of a
// cube: through its sides, its edges and its corners.
// A smooth solid with thick walls then needs none of the three large trees.
type grid struct {
	cells  []uint32 // a bit for each way
	side   int
	budget int // the cells left to mark, before the trees would be cheaper
}

const allWays = 1<<26 - 1

// ways returns the ways that a normal may face.
func ways(n r3.Vec) uint32 {
	along := func(x float64) uint32 {
		return uint32(math.Float64bits(-normalsError-x)>>63 | math.Float64bits(x-normalsError)>>63<<1)
	}
	sum, difference := n.X+n.Y, n.X-n.Y
	return along(n.X) | along(n.Y)<<2 | along(n.Z)<<4 |
		along(sum)<<6 | along(difference)<<8 | along(n.X+n.Z)<<10 | along(n.X-n.Z)<<12 | along(n.Y+n.Z)<<14 | along(n.Y-n.Z)<<16 |
		along(sum+n.Z)<<18 | along(sum-n.Z)<<20 | along(difference+n.Z)<<22 | along(difference-n.Z)<<24
}

// reset empties the grid, and fits it to some facets that move by a step, in the trees' units.
func (g *grid) reset(facets int, step float64) {
	g.side = int(max(1, min(2*math.Cbrt(float64(facets)), placeRange/step/2)))
	g.cells, g.budget = append(g.cells[:0], make([]uint32, g.side*g.side*g.side)...), 32*facets
}

// cell returns the cell of a coordinate along one axis. It never decreases.
func (g *grid) cell(x float32) int {
	return min(max(0, int((x/placeRange+0.5)*float32(g.side))), g.side-1)
}

// mark notes a facet's box, and reports whether the surface is still calm.
func (x *index) mark(g *grid, facet int32) bool {
	n := x.surface.Planes.Normal(facet)
	own := ways(n)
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
	isLong := cells > 64 && (!x.outward || slices.Min(lo[:]) > 0 && slices.Max(hi[:]) < g.side-1)
	var from, to float64
	if isLong {
		// In cells, from the centre of the first. No point of a cell is a whole one from its centre.
		size := placeRange / float64(g.side)
		_, from, to = x.layer(facet)
		first := (n.X + n.Y + n.Z) * (size - placeRange) / 2
		from, to = (from-first)/size-1, (to-first)/size+1
	}
	for k := lo[2]; k <= hi[2]; k++ {
		for j := lo[1]; j <= hi[1]; j++ {
			row := g.cells[(k*g.side+j)*g.side:][lo[0] : hi[0]+1]
			if isLong {
				level := n.X*float64(lo[0]) + n.Y*float64(j) + n.Z*float64(k)
				row = between(row, n.X, from-level, to-level)
			}
			for i := range row {
				if row[i] |= own; row[i] == allWays {
					return false
				}
			}
		}
	}
	return true
}

// between returns the cells of a row whose places, times a slope, are from lo to hi.
func between(row []uint32, slope, lo, hi float64) []uint32 {
	if slope < 0 {
		slope, lo, hi = -slope, -hi, -lo
	}
	last := slope * float64(len(row)-1)
	if hi < 0 || lo > last {
		return nil
	}
	if hi < last {
		row = row[:int(hi/slope)+1]
	}
	if lo > 0 {
		row = row[min(len(row), int(lo/slope)):]
	}
	return row
}

// isCalm marks all the facets anew. Many are shared out, each share in a grid of its own.
func (x *index) isCalm() bool {
	grids := make([]grid, min(parallel.Cores(), 4, len(x.zones)/8192+1))
	grids[0] = x.grid
	var stirred atomic.Bool
	parallel.For(len(grids), 1, func(_, n, _ int) {
		g := grids[n]
		g.reset(len(x.zones), float64(x.scale)*(x.slab.To-x.slab.From))
		for f := n * len(x.zones) / len(grids); f < (n+1)*len(x.zones)/len(grids) && !stirred.Load(); f++ {
			if x.zones[f].box[0] != huge && !x.mark(&g, int32(f)) {
				stirred.Store(true)
			}
		}
		grids[n] = g
	})
	x.grid = grids[0]
	for _, g := range grids[1:] {
		if stirred.Load() || !x.grid.add(&g) {
			return false
		}
	}
	return !stirred.Load()
}

// add adds the marks of another grid, and reports whether all is still calm.
func (g *grid) add(other *grid) bool {
	for i, marks := range other.cells {
		g.cells[i] |= marks
	}
	return !slices.Contains(g.cells, allWays)
}
