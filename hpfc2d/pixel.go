package hpfc2d

import "gonum.org/v1/gonum/spatial/r2"

// triplet is a pixel of one image: the image's address, a column and a row.
type triplet struct {
	image uint64
	i, j  int
}

// step moves one pixel across a road, and reports whether the image goes on there.
func (t *triplet) step(r road, s Size) bool {
	switch {
	case r == west && t.i > 0:
		t.i--
	case r == east && t.i < s.Columns-1:
		t.i++
	case r == south && t.j > 0:
		t.j--
	case r == north && t.j < s.Rows-1:
		t.j++
	default:
		return false
	}
	return true
}

// firstOn returns the first pixel along a road of an image.
func firstOn(r road, image uint64, s Size) triplet {
	t := triplet{image: image}
	if r == east || r == south {
		t.i = s.Columns - 1
	}
	if r == north || r == east {
		t.j = s.Rows - 1
	}
	return t
}

// pixel is a word pixel, as the stack of triplets from the root down to it.
// Entries past its depth are left as they were, so after a move to a larger
// pixel they still say where the move came from.
type pixel struct {
	c     *shape
	stack []triplet
	depth int
	word  *word

	visited int // pixels decoded while moving, word and refined
}

func (p *pixel) set(q *pixel) {
	p.depth, p.word = q.depth, q.word
	copy(p.stack, q.stack[:q.depth+1])
}

// record finds the bits of a triplet.
func (c *shape) record(depth int, t triplet) record {
	pool := &c.pools[depth]
	return pool.record(t.image, t.j*pool.size.Columns+t.i)
}

// word decodes a word pixel. It is nil only in a damaged pool.
func (c *shape) word(depth int, r record) *word {
	pool := &c.pools[depth]
	if c.inline {
		in := bitReader{pool.bits, r.pos, r.pos + uint64(pool.WordBits)}
		return in.readWord()
	}
	if n := pool.bits.field(r.pos, pool.WordBits); n < uint64(len(c.words)) {
		return c.words[n]
	}
	return nil
}

// refine decodes the top of the stack. If that is a refined pixel it goes a
// level down, and returns the image in which the caller must choose a pixel.
func (p *pixel) refine() (image uint64, refined bool) {
	p.visited++
	r := p.c.record(p.depth, p.stack[p.depth])
	if !r.refined {
		p.word = p.c.word(p.depth, r)
		return 0, false
	}
	p.depth++
	return p.c.pools[p.depth-1].address(r), true
}

// find goes to the pixel that holds a point of the frame, and returns its region.
func (p *pixel) find(point r2.Vec) rect {
	region := p.c.frame
	p.depth = 0
	for image, refined := uint64(0), true; refined; image, refined = p.refine() {
		s := p.c.pools[p.depth].size
		i, j := region.x.find(point.X, s.Columns), region.y.find(point.Y, s.Rows)
		p.stack[p.depth], region = triplet{image, i, j}, region.part(i, j, s)
	}
	return region
}

// ascend goes up to the first ancestor that has a sibling across a road, and
// steps there. It fails at the rim of the root.
func (p *pixel) ascend(r road) bool {
	for !p.stack[p.depth].step(r, p.c.pools[p.depth].size) {
		if p.depth == 0 {
			return false
		}
		p.depth--
	}
	return true
}

// move goes to the first pixel across a road, in that pixel's own order along
// it (Algorithm 1).
func (p *pixel) move(r road) bool {
	from := p.depth
	if !p.ascend(r) {
		return false
	}
	for image, refined := p.refine(); refined; image, refined = p.refine() {
		t := firstOn(r.opposite(), image, p.c.split)
		if p.depth <= from {
			if r == west || r == east {
				t.j = p.stack[p.depth].j
			} else {
				t.i = p.stack[p.depth].i
			}
		}
		p.stack[p.depth] = t
	}
	return true
}

// follow goes to the next pixel along the pixel's own road.
func (p *pixel) follow(r road) {
	p.ascend(r.clockwise())
	for image, refined := p.refine(); refined; image, refined = p.refine() {
		p.stack[p.depth] = firstOn(r, image, p.c.split)
	}
}

// countAlong returns the number of crossings on a road of any pixel.
func (p *pixel) countAlong(r road, depth int, t triplet) int32 {
	p.visited++
	rec := p.c.record(depth, t)
	if !rec.refined {
		return p.c.word(depth, rec).count(r)
	}
	t = firstOn(r, p.c.pools[depth].address(rec), p.c.split)
	n := p.countAlong(r, depth+1, t)
	for t.step(r.clockwise(), p.c.split) {
		n += p.countAlong(r, depth+1, t)
	}
	return n
}

// passed follows a move across r from a pixel at the given depth. It returns
// the number of crossings of the new pixel that come before the shared road.
func (p *pixel) passed(r road, from int) int32 {
	n := p.word.first[r.opposite()]
	for depth := p.depth + 1; depth <= from; depth++ {
		for t := p.stack[depth]; t.step(r.clockwise(), p.c.split); {
			n += p.countAlong(r, depth, t)
		}
	}
	return n
}

// cross goes to the other pixel that has crossing k, and returns its number
// there (§3.4).
func (p *pixel) cross(k int32) int32 {
	r, from := p.word.crossings[k].road, p.depth
	n := p.word.first[r+1] - 1 - k // the two sides of a road count opposite ways
	p.move(r)
	if p.depth <= from { // cases 1 and 2
		return p.passed(r, from) + n
	}
	for r = r.opposite(); n >= p.word.count(r); p.follow(r) { // case 3
		n -= p.word.count(r)
	}
	return p.word.first[r] + n
}

// trace follows the edge that leaves by crossing k to its far junction, and
// returns the crossing by which it arrives. It fails only on a closed chain of
// stabbings, which Build never writes and no junction leads to.
func (p *pixel) trace(k int32) (arrival int32, ok bool) {
	for range p.c.crossings {
		k = p.cross(k)
		x := &p.word.crossings[k]
		if x.vertex != stabbing {
			return k, true
		}
		k = x.next
	}
	return 0, false
}

// walk visits the word pixels that meet a closed box, by rows within each
// image, until visit returns false.
func (p *pixel) walk(box r2.Box, visit func(region rect) bool) {
	var image func(depth int, address uint64, region rect) bool
	image = func(depth int, address uint64, region rect) bool {
		s := p.c.pools[depth].size
		for j, top := region.y.find(box.Min.Y, s.Rows), region.y.find(box.Max.Y, s.Rows); j <= top; j++ {
			for i, right := region.x.find(box.Min.X, s.Columns), region.x.find(box.Max.X, s.Columns); i <= right; i++ {
				p.depth, p.stack[depth] = depth, triplet{address, i, j}
				part := region.part(i, j, s)
				if child, refined := p.refine(); refined && !image(depth+1, child, part) || !refined && !visit(part) {
					return false
				}
			}
		}
		return true
	}
	image(0, 0, p.c.frame)
}
