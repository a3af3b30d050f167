package boxtree

// width is the number of boxes in a node: one vector of float32.
const width = 8

// lanes holds the boxes of a node.
type lanes struct{ place, direction extents }

// extents holds one extent of each of those, entry by entry.
type extents [6][width]float32

func (l *lanes) get(lane uint32, b *Box) {
	l.place.get(lane, &b.Place)
	l.direction.get(lane, &b.Direction)
}

func (l *lanes) set(lane uint32, b *Box) {
	l.place.set(lane, &b.Place)
	l.direction.set(lane, &b.Direction)
}

func (l *lanes) holds(lane uint32, b *Box) bool {
	return l.place.holds(lane, &b.Place) && l.direction.holds(lane, &b.Direction)
}

func (x *extents) get(lane uint32, e *Extent) {
	i := lane % width
	e[0], e[1], e[2], e[3], e[4], e[5] = x[0][i], x[1][i], x[2][i], x[3][i], x[4][i], x[5][i]
}

func (x *extents) set(lane uint32, e *Extent) {
	i := lane % width
	x[0][i], x[1][i], x[2][i], x[3][i], x[4][i], x[5][i] = e[0], e[1], e[2], e[3], e[4], e[5]
}

func (x *extents) holds(lane uint32, e *Extent) bool {
	i := lane % width
	return x[0][i] <= e[0] && x[1][i] <= e[1] && x[2][i] <= e[2] && x[3][i] <= e[3] && x[4][i] <= e[4] && x[5][i] <= e[5]
}

func (x *extents) grow(lane uint32, e *Extent) {
	i := lane % width
	x[0][i], x[1][i], x[2][i] = min(x[0][i], e[0]), min(x[1][i], e[1]), min(x[2][i], e[2])
	x[3][i], x[4][i], x[5][i] = min(x[3][i], e[3]), min(x[4][i], e[4]), min(x[5][i], e[5])
}

// costsPortable rates each lane as a home for a box: how far it would have to grow,
// plus a share of its size so that the smaller of two homes wins.
func costsPortable(l *lanes, b *Box, costs *[width]float32) {
	for lane := range width {
		var growth, size float32
		for i, x := range &b.Place {
			growth, size = growth+max(l.place[i][lane]-x, 0), size-l.place[i][lane]
		}
		for i, x := range &b.Direction {
			growth, size = growth+max(l.direction[i][lane]-x, 0), size-l.direction[i][lane]
		}
		costs[lane] = growth + float32(size*sizeShare)
	}
}

const sizeShare = 0.125
