package hpfc2d

import (
	"errors"
	"math"
)

// indexer makes one pass over freshly read pools. It numbers the vertices,
// gives them their points, and proves what navigation takes for granted: the
// images form a tree, every word is well formed, and both sides of every road
// agree on its crossings. So no later walk can fail, whatever the file held.
type indexer struct {
	*shape
	next        []uint64 // the address of the next image of each level
	coordinates *coordinateReader
}

var (
	errTree  = errors.New("the images do not form a tree")
	errWord  = errors.New("a pixel holds no valid word")
	errRoads = errors.New("two pixels disagree on the road between them")
)

func (c *shape) index(coordinates *coordinateReader) error {
	x := indexer{c, make([]uint64, len(c.pools)), coordinates}
	root := &c.pools[0]
	root.before = make([]tally, root.size.pixels())
	for d := 1; d < len(c.pools); d++ {
		p := &c.pools[d]
		shortest := p.WordBits
		if p.Refined > 0 {
			shortest = min(shortest, p.AddressBits)
		}
		p.stride = uint64(p.size.pixels()) * uint64(1+shortest)
		p.before = make([]tally, p.Bits/p.stride+1)
	}
	for k := range root.before {
		root.before[k] = c.total
		if err := x.pixel(0, root.record(0, k), c.frame.part(k%root.size.Columns, k/root.size.Columns, root.size)); err != nil {
			return err
		}
	}
	for d := 1; d < len(c.pools); d++ {
		if x.next[d] != c.pools[d].Bits {
			return errTree
		}
	}
	p := pixel{c: c}
	for r := west; r <= south; r++ {
		for t, more := firstOn(r, 0, root.size), true; more; more = t.step(r.clockwise(), root.size) {
			if p.countAlong(r, 0, t) != 0 {
				return errRoads
			}
		}
	}
	if !p.roadsAgree(0, 0) {
		return errRoads
	}
	return nil
}

func (x *indexer) pixel(depth int, r record, region rect) error {
	if r.refined {
		return x.image(depth+1, x.pools[depth].address(r), region)
	}
	w := x.word(depth, r)
	if w == nil {
		return errWord
	}
	if len(w.crossings) == 0 {
		x.private++
	}
	if x.crossings += int64(len(w.crossings)); x.crossings > math.MaxInt32 || len(x.points) > maxVertices {
		return errTooLarge
	}
	x.total = x.total.plus(w.tally)
	if x.coordinates == nil {
		x.points = appendQuantized(x.points, w, region)
		return nil
	}
	for range w.vertices {
		p := x.coordinates.point(region)
		if !region.holds(p) || x.coordinates.overrun() {
			return errors.New("a vertex lies outside its pixel")
		}
		x.points = append(x.points, p)
	}
	return nil
}

func (x *indexer) image(depth int, address uint64, region rect) error {
	if depth == len(x.pools) || address != x.next[depth] {
		return errTree
	}
	pool := &x.pools[depth]
	n := pool.size.pixels()
	if address+uint64(n) > pool.Bits {
		return errTree
	}
	last := pool.record(address, n-1)
	if x.next[depth] = last.pos + uint64(pool.WordBits); last.refined {
		x.next[depth] = last.pos + uint64(pool.AddressBits)
	}
	if x.next[depth] > pool.Bits || x.next[depth]-address < pool.stride {
		return errTree
	}
	*pool.slot(address) = x.total
	for _, refined := range [...]bool{false, true} {
		for k := range n {
			if r := pool.record(address, k); r.refined == refined {
				if err := x.pixel(depth, r, region.part(k%pool.size.Columns, k/pool.size.Columns, pool.size)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// roadsAgree checks every road inside an image.
func (p *pixel) roadsAgree(depth int, image uint64) bool {
	pool := &p.c.pools[depth]
	for j := range pool.size.Rows {
		for i := range pool.size.Columns {
			t := triplet{image, i, j}
			for _, r := range [...]road{north, east} {
				if u := t; u.step(r, pool.size) && !p.roadAgrees(r, depth, t, u) {
					return false
				}
			}
			if r := p.c.record(depth, t); r.refined && !p.roadsAgree(depth+1, pool.address(r)) {
				return false
			}
		}
	}
	return true
}

// roadAgrees checks road r of t, which has u on its other side.
func (p *pixel) roadAgrees(r road, depth int, t, u triplet) bool {
	a, b := p.c.record(depth, t), p.c.record(depth, u)
	if !a.refined || !b.refined {
		return p.countAlong(r, depth, t) == p.countAlong(r.opposite(), depth, u)
	}
	pool, along := &p.c.pools[depth], r.clockwise()
	t, u = firstOn(r, pool.address(a), p.c.split), firstOn(along.opposite(), pool.address(b), p.c.split)
	for p.roadAgrees(r, depth+1, t, u) {
		if !t.step(along, p.c.split) || !u.step(along, p.c.split) {
			return true
		}
	}
	return false
}
