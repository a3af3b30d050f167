package events

import "math/bits"

// A Cell is a region between four planes: bit i is set if it lies on the solid
// side of plane i.
type Cell uint8

// Opposite returns the cell with every sign reversed.
func (c Cell) Opposite() Cell { return c ^ 15 }

// An Edge says what a piece of the line between two planes is to the solid.
type Edge uint8

// A piece is a convex edge if one of the four cells around it is solid, and a
// reflex edge if three are.
const (
	Absent Edge = iota
	Convex
	Reflex
)

// A State tells which pieces of the six lines are edges. The other two planes
// cut each line into a ray, an edge of the tetrahedron, and a ray. The zero
// State has no edges.
type State uint64

// Lines lists the six lines: the two planes of each, in rising order, and then
// the other two, so that the four are an even permutation.
func Lines() [6][4]int {
	return [6][4]int{{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}}
}

// slots gives the place in a State of a piece, by its two planes and any cell
// around it.
var slots = func() (slots [4][4][16]uint8) {
	next := uint8(0)
	for i := range 4 {
		for j := range i {
			pair := 1<<i | 1<<j
			for c := range 16 {
				if c&pair == 0 {
					slots[i][j][c] = next
					next += 2
				}
				slots[i][j][c] = slots[i][j][c&^pair]
			}
			slots[j][i] = slots[i][j]
		}
	}
	return slots
}()

// Piece returns the piece of the line of planes i and j that borders cell c.
func (s State) Piece(i, j int, c Cell) Edge { return Edge(s >> slots[i][j][c] & 3) }

// With returns the state with one piece replaced.
func (s State) With(i, j int, c Cell, e Edge) State {
	return s&^(3<<slots[i][j][c]) | State(e)<<slots[i][j][c]
}

// A solid is a set of cells, one bit each.
type solid uint16

// above holds, for each plane, the cells on its solid side.
var above = [4]solid{0xaaaa, 0xcccc, 0xf0f0, 0xff00}

// faces returns the cells among within, all on the solid side of plane i, that
// differ from their neighbour across it.
func (f solid) faces(i int, within solid) solid {
	return (f ^ f<<(1<<i)) & above[i] & within & (within << (1 << i))
}

// edges returns the edges of the solid among all 16 cells.
func (f solid) edges() (s State) {
	for _, l := range Lines() {
		i, j := l[0], l[1]
		around := solid(1 | 1<<(1<<i) | 1<<(1<<j) | 1<<(1<<i|1<<j))
		for _, c := range [4]Cell{0, 1 << l[2], 1 << l[3], 1<<l[2] | 1<<l[3]} {
			n := bits.OnesCount16(uint16(f >> c & around))
			s = s.With(i, j, c, [5]Edge{1: Convex, 3: Reflex}[n])
		}
	}
	return s
}

// pieces returns the mask of the pieces that exist beside a tetrahedron: all but
// those of its opposite.
func pieces(tetrahedron Cell) State {
	mask := ^State(0)
	for _, l := range Lines() {
		mask = mask.With(l[0], l[1], tetrahedron.Opposite(), Absent)
	}
	return mask
}

// vertices returns which corners of the tetrahedron are vertices of the solid:
// bit i stands for the corner off plane i.
func (f solid) vertices(tetrahedron Cell) (corners uint8) {
	for i := range 4 {
		side := above[i]
		if tetrahedron>>i&1 == 0 {
			side = ^side
		}
		if f.faces((i+1)%4, side) != 0 && f.faces((i+2)%4, side) != 0 && f.faces((i+3)%4, side) != 0 {
			corners |= 1 << i
		}
	}
	return corners
}
