package boxtree

import "github.com/miter/miter/internal/geometry/surface"

// An Entry is an item with its box.
type Entry struct {
	Box
	Item int32
}

// A seed stands for an entry while they are sorted.
type seed struct {
	centre [6]float32 // twice that of its places, and of its directions
	entry  int
}

// Plant returns a new tree of some items.
func (f *Forest) Plant(entries []Entry) Tree {
	if need := len(f.nodes) + len(entries)*3/8; need > cap(f.nodes) {
		f.nodes = append(make([]node, 0, need+len(f.nodes)), f.nodes...)
	}
	t := Tree(f.newNode(-1))
	f.build(t, entries)
	return t
}

func (f *Forest) build(t Tree, entries []Entry) {
	seeds, last := make([]seed, len(entries)), int32(0)
	for i := range entries {
		s, p, d := &seeds[i], &entries[i].Place, &entries[i].Direction
		s.centre[0], s.centre[1], s.centre[2] = p[0]-p[3], p[1]-p[4], p[2]-p[5]
		s.centre[3], s.centre[4], s.centre[5] = d[0]-d[3], d[1]-d[4], d[2]-d[5]
		s.entry, last = i, max(last, entries[i].Item)
	}
	f.admit(last)
	f.nodes[t].credit = int32(2*len(seeds) + 8*width)
	f.fill(int32(t), seeds, entries, new(Box))
}

// fill puts some items under node n, and their box in all.
func (f *Forest) fill(n int32, seeds []seed, entries []Entry, all *Box) {
	var groups [width][]seed
	count := 1
	if groups[0] = seeds; len(seeds) <= width {
		for count = 0; count < len(seeds); count++ {
			groups[count] = seeds[count : count+1]
		}
	}
	for ; count < width; count++ {
		largest := 0
		for i := range count {
			if len(groups[i]) > len(groups[largest]) {
				largest = i
			}
		}
		if len(groups[largest]) <= width {
			break
		}
		groups[largest], groups[count] = halve(groups[largest])
	}
	var inner Box
	for lane, group := range groups[:count] {
		var kid int32
		box := &inner
		if len(group) > 1 {
			kid = f.newNode(n*width + int32(lane))
			f.fill(kid, group, entries, box)
		} else {
			e := &entries[group[0].entry]
			box, kid = &e.Box, ^e.Item
		}
		if f.put(n, uint32(lane), kid, box); lane == 0 {
			*all = *box
		} else {
			all.Place.Add(&box.Place)
			all.Direction.Add(&box.Direction)
		}
	}
}

// halve splits seeds at the mean of the axis along which a sample of them is most spread.
func halve(seeds []seed) (low, high []seed) {
	const samples = 8
	var at [samples]*seed
	for i := range at {
		at[i] = &seeds[(2*i+1)*len(seeds)/(2*samples)]
	}
	axis, mean, widest := 0, float32(0), float32(-1)
	for i := range 6 {
		first := at[0].centre[i]
		a, b, c, d := at[1].centre[i]-first, at[2].centre[i]-first, at[3].centre[i]-first, at[4].centre[i]-first
		e, f, g := at[5].centre[i]-first, at[6].centre[i]-first, at[7].centre[i]-first
		sum := (a + b) + (c + d) + (e + f + g)
		if spread := (a*a + b*b) + (c*c + d*d) + (e*e + f*f + g*g) - sum*sum/samples; spread > widest {
			axis, mean, widest = i, first+sum/samples, spread
		}
	}
	n := 0
	for i := range seeds {
		step := surface.Bit(seeds[i].centre[axis] < mean)
		seeds[i], seeds[n] = seeds[n], seeds[i]
		n += step
	}
	if n == 0 || n == len(seeds) {
		n = len(seeds) / 2
	}
	return seeds[:n], seeds[n:]
}
