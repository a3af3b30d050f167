package kinetic

import (
	"errors"
	"math/bits"
)

// ErrTie is the panic of a predicate whose perturbation left a tie. The odds
// against it are about 2⁵⁰ to one, unless the caller broke a precondition.
var ErrTie = errors.New("the perturbation did not break a tie")

// Tiers counts signs by the arithmetic that decided them.
type Tiers struct{ Float, Exact, Perturbed int64 }

// Add adds other's counts.
func (t *Tiers) Add(other Tiers) {
	t.Float += other.Float
	t.Exact += other.Exact
	t.Perturbed += other.Perturbed
}

// A Kernel answers questions about a set of planes. It owns its scratch space,
// so each goroutine needs its own.
type Kernel struct {
	Tiers Tiers

	planes *Planes
	arena  arena
	rows   [5][columns]num
	kept   []uint64 // backs the planes that this kernel defined
}

// NewKernel returns a kernel for the planes.
func NewKernel(planes *Planes) *Kernel { return &Kernel{planes: planes} }

// scratch frees the nums of the last predicate.
func (k *Kernel) scratch() *arena {
	k.arena.used = 0
	return &k.arena
}

// load returns the exact rows of some planes, valid until the next call.
func (k *Kernel) load(planes ...int32) *[5][columns]num {
	for i, p := range planes {
		k.planes.load(p, &k.rows[i])
	}
	return &k.rows
}

// shift replaces the constant column of the loaded planes by its term in δ.
func (k *Kernel) shift(planes ...int32) {
	for i, p := range planes {
		k.rows[i][colConst] = k.arena.mul(k.rows[i][colTime], k.arena.float(-noise(p, 3)))
	}
}

// tilt returns the term in ε of the normal of plane p, which is loaded as row i.
func (k *Kernel) tilt(i int, p int32) [3]num {
	z, r, w := &k.arena, perturbation(p), k.rows[i][colTime].negated()
	return [3]num{z.mul(w, z.float(r.x)), z.mul(w, z.float(r.y)), z.mul(w, z.float(r.z))}
}

// meet returns homogeneous coordinates (x, y, z, t, 1) of the point where the
// first four loaded rows are zero: their signed 4×4 minors.
func (k *Kernel) meet() (point [columns]num) {
	z, rows := &k.arena, &k.rows
	// minors[s] is the determinant of the columns in the set s and as many rows.
	var minors [1 << columns]num
	for c := range columns {
		minors[1<<c] = rows[0][c]
	}
	for s := uint(3); s < 1<<columns-1; s++ {
		size := bits.OnesCount(s)
		if size < 2 {
			continue
		}
		negative := size%2 == 0
		for rest := s; rest != 0; rest &= rest - 1 {
			c := bits.TrailingZeros(rest)
			if entry, minor := &rows[size-1][c], &minors[s&^(1<<c)]; !entry.isZero() && !minor.isZero() {
				term := z.mul(*entry, *minor)
				term.neg = term.neg != negative
				minors[s] = z.add(minors[s], term)
			}
			negative = !negative
		}
	}
	for c := range columns {
		point[c] = minors[(1<<columns-1)&^(1<<c)]
		point[c].neg = point[c].neg != (c%2 == 1)
	}
	return point
}

// dependency returns the λ with Σ λᵢnᵢ = 0 for the first four loaded rows.
// λ₃ is the determinant of the first three normals.
func (k *Kernel) dependency() [4]num {
	var normals [4]wordPoint
	for i := range normals {
		n, row := &normals[i], &k.rows[i]
		if !row[0].toWord(&n.x) || !row[1].toWord(&n.y) || !row[2].toWord(&n.z) {
			return k.longDependency()
		}
	}
	z, a, b, c, d := &k.arena, &normals[0], &normals[1], &normals[2], &normals[3]
	var ab, cd wordLine
	ab.cross(a, b)
	cd.cross(c, d)
	return [4]num{z.dotWords(&cd, b).negated(), z.dotWords(&cd, a), z.dotWords(&ab, d).negated(), z.dotWords(&ab, c)}
}

// longDependency is dependency for normals of any length.
func (k *Kernel) longDependency() [4]num {
	z, r := &k.arena, &k.rows
	ab, cd := z.cross(r[0][:], r[1][:]), z.cross(r[2][:], r[3][:])
	return [4]num{z.dot(cd[:], r[1][:]).negated(), z.dot(cd[:], r[0][:]), z.dot(ab[:], r[3][:]).negated(), z.dot(ab[:], r[2][:])}
}

// column returns a column of the first four loaded rows.
func (k *Kernel) column(c int) [4]num {
	return [4]num{k.rows[0][c], k.rows[1][c], k.rows[2][c], k.rows[3][c]}
}
