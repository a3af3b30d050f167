package kinetic

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Define makes plane i the plane through a, b and c, which lie on the Grid and
// turn counter-clockwise seen from outside. It moves inward at the given
// weight. Define returns false if the points lie on a line. Kernels may define
// different planes at the same time.
func (k *Kernel) Define(i int32, a, b, c r3.Vec, weight float64) bool {
	return weight == 1 && k.defineInWords(i, a, b, c) || k.defineThrough(i, a, b, c, weight)
}

// defineThrough is Define for any points and weight.
func (k *Kernel) defineThrough(i int32, a, b, c r3.Vec, weight float64) bool {
	z := k.scratch()
	origin := z.vector(a)
	from := func(p r3.Vec) [3]num {
		return [3]num{z.sub(z.float(p.X), origin[0]), z.sub(z.float(p.Y), origin[1]), z.sub(z.float(p.Z), origin[2])}
	}
	ab, ac := from(b), from(c)
	return k.define(i, z.cross(ac[:], ab[:]), origin, 0, weight)
}

// define makes plane i the one with normal n that passes a point at a time.
func (k *Kernel) define(i int32, n, origin [3]num, time, weight float64) bool {
	z := &k.arena
	axis, zeros := 0, 0
	for j, x := range n {
		if x.isZero() {
			zeros++
		} else if n[axis].isZero() || compareAbs(x, n[axis]) > 0 {
			axis = j
		}
	}
	switch zeros {
	case 3:
		return false
	case 2:
		n[axis] = z.float(0.5 * float64(n[axis].sign()))
	default:
		scale := z.float(timesPower(1, -n[axis].magnitude()))
		n = [3]num{z.mul(n[0], scale), z.mul(n[1], scale), z.mul(n[2], scale)}
	}
	// The length comes from the slopes alone, so that parallel and mirrored
	// planes have exactly the same speed.
	major := n[axis].abs()
	p, q := z.quotient(n[(axis+1)%3], major), z.quotient(n[(axis+2)%3], major)
	length := math.Sqrt(1 + (float64(p*p) + float64(q*q)))
	w := z.mul(major, z.float(length*weight))
	d := z.sub(z.mul(w, z.float(time)), z.dot(n[:], origin[:]))

	r := &k.planes.rounded[i]
	r.hi.x, r.lo.x = ratio(n[0], w)
	r.hi.y, r.lo.y = ratio(n[1], w)
	r.hi.z, r.lo.z = ratio(n[2], w)
	r.hi.e, r.lo.e = ratio(d, w)
	k.planes.normals[i] = r3.Vec{X: r.hi.x * weight, Y: r.hi.y * weight, Z: r.hi.z * weight}
	k.pack(&k.planes.exact[i], [columns]num{n[0], n[1], n[2], w.negated(), d})
	return true
}

func (k *Kernel) pack(into *packed, plane [columns]num) {
	size := 0
	for _, x := range plane {
		size += len(x.limbs)
	}
	limbs := k.room(size)[:0]
	for c, x := range plane {
		limbs = append(limbs, x.limbs...)
		into.size[c], into.exp[c], into.neg[c] = uint8(len(x.limbs)), int8(x.exp), x.neg
	}
	into.limbs, k.kept = limbs, k.kept[size:]
}

// room returns at least so many limbs that no plane has yet.
func (k *Kernel) room(size int) []uint64 {
	if len(k.kept) < size {
		k.kept = make([]uint64, max(size, min(4*k.planes.Len(), 1<<13)))
	}
	return k.kept
}
