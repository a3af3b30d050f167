package kinetic

// Most normals fit in a word for each entry. Their determinants, which every tie needs,
// then take a fixed number of steps.

// toWord gives a in units of 2⁻⁶³, and reports whether that holds it.
func (a *num) toWord(x *int64) bool {
	if *x = 0; len(a.limbs) != 1 {
		return len(a.limbs) == 0
	}
	var minus int64
	if a.neg {
		minus = -1
	}
	*x = int64(a.limbs[0]>>1) ^ minus - minus
	return a.exp == -1 && a.limbs[0]&1 == 0
}

// A wordLine is a quarter of a cross product.
type wordLine struct{ x, y, z words }

func (l *wordLine) cross(p, q *wordPoint) {
	l.x, l.y, l.z = minor(p.y, p.z, q.y, q.z), minor(p.z, p.x, q.z, q.x), minor(p.x, p.y, q.x, q.y)
}

// dotWords returns a determinant. Its entries are below 1, so it is below 4.
func (z *arena) dotWords(l *wordLine, p *wordPoint) num {
	sum := words{}.plusProduct(l.x, p.x).plusProduct(l.y, p.y).plusProduct(l.z, p.z).settled()
	limbs := z.take(4)
	limbs[0], limbs[1], limbs[2], limbs[3] = sum.low<<2, sum.middle<<2|sum.low>>62, sum.high<<2|sum.middle>>62, sum.high>>62
	return trimmed(limbs, -3, sum.minus != 0)
}
