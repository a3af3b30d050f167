package surface

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/parallel"
)

// A grid has cells that are much wider than a reach, so most searches look in just one.
type grid struct{ reach, perCell float64 }

// cell numbers them along an axis. The shift keeps round numbers away from their walls.
func (g grid) cell(x float64) int64 { return int64(math.Floor(x*g.perCell + 0.37)) }

func hashOfCell(x, y, z int64) uint32 { return uint32(hash(uint64(x), uint64(y), uint64(z))) }

// others appends the hashes of the cells within reach of p, but for that of its own.
func (g grid) others(dst []uint32, p r3.Vec) []uint32 {
	ownX, ownY, ownZ := g.cell(p.X), g.cell(p.Y), g.cell(p.Z)
	for x, endX := g.cell(p.X-g.reach), g.cell(p.X+g.reach); x <= endX; x++ {
		for y, endY := g.cell(p.Y-g.reach), g.cell(p.Y+g.reach); y <= endY; y++ {
			for z, endZ := g.cell(p.Z-g.reach), g.cell(p.Z+g.reach); z <= endZ; z++ {
				if x != ownX || y != ownY || z != ownZ {
					dst = append(dst, hashOfCell(x, y, z))
				}
			}
		}
	}
	return dst
}

// crowded returns the chosen points that may have another within reach, with the hashes
// of their cells, and marks the points that are within reach of a cell's wall.
func (g grid) crowded(points []r3.Vec, chosen []bool) (crowded []hashed, byWall []bool) {
	hashes, byWall := make([]uint32, len(points)), make([]bool, len(points))
	parallel.For(len(points), grain, func(_, lo, hi int) {
		wall := func(x float64) int64 { return g.cell(x-g.reach) ^ g.cell(x+g.reach) }
		for v := lo; v < hi; v++ {
			if p := points[v]; chosen[v] {
				hashes[v], byWall[v] = hashOfCell(g.cell(p.X), g.cell(p.Y), g.cell(p.Z)), wall(p.X)|wall(p.Y)|wall(p.Z) != 0
			}
		}
	})
	counts := newCensus(hashes, chosen)
	return parallel.Collect(len(points), grain, func(dst []hashed, lo, hi int) []hashed {
		var near [grain]uint8
		for v := lo; v < hi; v++ {
			near[v-lo] = uint8(Bit(chosen[v]) & Bit(counts.twice(hashes[v])))
		}
		var room [7]uint32
		dst, n := dst[:hi-lo], 0
		for v := lo; v < hi; v++ {
			if byWall[v] {
				for _, hash := range g.others(room[:0], points[v]) {
					near[v-lo] |= uint8(Bit(counts.once(hash)))
				}
			}
			dst[n] = hashed{int32(v), hashes[v]}
			n += int(near[v-lo])
		}
		return dst[:n]
	}), byWall
}

// Merge replaces each chosen vertex by an earlier chosen one that is within
// reach and was not itself replaced, if there is one. It returns how many it
// replaced. The reach must exceed 2⁻⁵⁰ of every coordinate.
func (m *Mesh) Merge(chosen []bool, reach float64) (merged int) {
	g := grid{reach, 1 / (32 * reach)}
	crowded, byWall := g.crowded(m.Vertices, chosen)
	into, kept := group.NewSets(len(chosen)), newTable(len(crowded), len(chosen))
	var room [7]uint32
	for i, c := range crowded {
		kept.warm(crowded, i)
		v, p, nearest := c.vertex, m.Vertices[c.vertex], reach*reach
		seek := func(hash uint32) probe {
			search := kept.probe(hash)
			for w := kept.next(&search); w >= 0; w = kept.next(&search) {
				if d := r3.Norm2(r3.Sub(m.Vertices[w], p)); d <= nearest {
					into[v], nearest = w, d
				}
			}
			return search
		}
		if byWall[v] {
			for _, hash := range g.others(room[:0], p) {
				seek(hash)
			}
		}
		if end := seek(c.hash); into[v] == v {
			kept.put(end, int(v))
		} else {
			merged++
		}
	}
	if merged > 0 {
		mapCorners(m.Triangles, m.Triangles, into)
	}
	return merged
}
