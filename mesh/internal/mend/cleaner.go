package mend

import (
	"context"
	"slices"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// A cleaner removes features smaller than a tolerance. No step moves the surface
// by more than that, but a step may make it cross itself by as much, so what it
// leaves has to be checked.
//
// A large mesh is divided into blocks of vertices, which are cleaned side by side,
// each by a cleaner of its own on the same entries and lists. Such a cleaner reads
// only the lists of its own vertices, changes only triangles whose three vertices
// are its own, and never makes more triangles than it has removed. So none writes
// what another reads. What it may not do it leaves to the cleaner of the whole.
type cleaner struct {
	editor
	ctx       context.Context
	tolerance float64
	tried     map[[3]int32]bool // splits and folds, of which none is made twice
	limit     int               // on triangles ever made; a guard against cycles
	original  int32             // how many vertices there were at first
	removed   int               // slivers
	steps     int
	err       error // why the work has stopped

	blocks       *blocks // nil unless the mesh is divided
	block        uint8   // this cleaner's, or whole
	leftSlots    []slot  // left to the cleaner of the whole
	leftVertices []int32

	foldsWait bool // for the slivers to go
	folds     []slot

	across []halfEdge // scratch
	marked []bool     // by slot
	star   star
}

const whole = 255

// grain is how many triangles are worth a turn of a parallel loop.
const grain = 2048

func newCleaner(ctx context.Context, m *surface.Mesh, tolerance float64) *cleaner {
	return &cleaner{
		editor: *newEditor(m), ctx: ctx, tolerance: tolerance, tried: map[[3]int32]bool{},
		original: int32(len(m.Vertices)), limit: 40*len(m.Triangles) + 1000, block: whole,
	}
}

// sweptCleaner returns the cleaner of a whole mesh, from which it has removed the short
// edges, needles and folds. It counts as removed the triangles that repeated a vertex.
func sweptCleaner(ctx context.Context, m *surface.Mesh, tolerance float64) *cleaner {
	var (
		c       *cleaner
		divided *blocks
		found   []slot
	)
	points := dropPoints(m) // so that a triangle's number is its slot
	parallel.Do(len(m.Triangles) > grain/4,
		func() { c = newCleaner(ctx, m, tolerance) },
		func() { divided = newBlocks(m) },
		func() { found = suspects(m, tolerance) })
	c.blocks, c.removed = divided, points
	c.inspectAll(found)
	return c
}

// finish ends the editing, and returns why the work was cut short, if it was.
func (c *cleaner) finish() error {
	c.editor.finish()
	return c.err
}

// mayGoOn is asked before each step, at a vertex.
func (c *cleaner) mayGoOn(v int32) bool {
	if c.steps++; c.err == nil && (c.steps%1024 == 1 || c.made > c.limit) {
		if c.err = c.ctx.Err(); c.made > c.limit {
			c.err = &Failure{"its slivers keep making new ones", c.at(v)}
		}
	}
	return c.err == nil
}

func (c *cleaner) owns(v int32) bool { return c.block == whole || c.blocks.owner(v) == c.block }

// inBlocks does some work in every block, and gathers what it leaves, in an order
// that does not depend on timing.
func (c *cleaner) inBlocks(order []int, work func(part *cleaner)) {
	parts := make([]*cleaner, c.blocks.count)
	parallel.For(len(parts), 1, func(_, turn, _ int) {
		i := order[turn]
		parts[i] = &cleaner{
			editor: editor{mesh: c.mesh, entries: slices.Clip(c.entries), lists: c.lists},
			ctx:    c.ctx, tolerance: c.tolerance, tried: map[[3]int32]bool{},
			limit: c.limit, original: c.original, err: c.err, blocks: c.blocks, block: uint8(i),
		}
		work(parts[i])
	})
	for _, part := range parts {
		c.free, c.removed = append(c.free, part.free...), c.removed+part.removed
		c.leftSlots, c.leftVertices = append(c.leftSlots, part.leftSlots...), append(c.leftVertices, part.leftVertices...)
		if c.err == nil {
			c.err = part.err
		}
	}
}

// each takes a step at some triangles, and at all that those steps make.
func (c *cleaner) each(triangles []slot, step func(*cleaner, slot)) {
	if c.blocks != nil && len(triangles) > blockSize/8 {
		shares := share(c.blocks, triangles, func(t slot) uint8 {
			v := &c.entries[t].vertices
			if b := c.blocks.owner(v[0]); b == c.blocks.owner(v[1]) && b == c.blocks.owner(v[2]) {
				return b
			}
			return whole
		})
		c.inBlocks(largestFirst(shares), func(part *cleaner) { part.eachInTurn(shares[part.block], step) })
		triangles, c.leftSlots = slices.Concat(c.leftSlots, shares[c.blocks.count]), nil
	}
	c.eachInTurn(triangles, step)
}

func (c *cleaner) eachInTurn(triangles []slot, step func(*cleaner, slot)) {
	for _, t := range triangles {
		c.added = append(c.added, t)
		c.settle(step)
	}
}

// settle takes a step at the added triangles until no more are added.
func (c *cleaner) settle(step func(*cleaner, slot)) {
	for i := 0; i < len(c.added); i++ {
		if t := c.added[i]; c.holds(t) && c.mayGoOn(c.entries[t].vertices[0]) {
			step(c, t)
		}
	}
	c.added = c.added[:0]
}

// choose returns, in order, the triangles that pass a test, which may not write.
func (c *cleaner) choose(test func(t slot, vertices *[3]int32) bool) []slot {
	return parallel.Collect(len(c.entries), grain, func(chosen []slot, lo, hi int) []slot {
		chosen, n := chosen[:hi-lo], 0
		for t := slot(lo); t < slot(hi); t++ {
			if c.holds(t) {
				chosen[n] = t
				n += surface.Bit(test(t, &c.entries[t].vertices))
			}
		}
		return chosen[:n]
	})
}

// touches reports whether a triangle has a vertex in focus.
func touches(focus []bool, v *[3]int32) bool {
	return inFocus(focus, v[0]) || inFocus(focus, v[1]) || inFocus(focus, v[2])
}

// inFocus reports whether a vertex is marked, or was made after the marks were.
// So an empty focus holds everything.
func inFocus(focus []bool, v int32) bool { return int(v) >= len(focus) || focus[v] }
