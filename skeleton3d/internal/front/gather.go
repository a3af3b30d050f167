package front

import (
	"math/bits"

	"github.com/miter/miter/events"
	"github.com/miter/miter/internal/moving/kinetic"
)

// A Change is what an event has made.
type Change struct {
	Planes [4]int32 // in rising order
	Born   []VertexID
	Edges  []EdgeID // those that are new, or have new ends
	New    uint32   // bit i is set if Edges[i] is new
	// Rejoined says that edges were split or joined, so that a vertex elsewhere has
	// another edge in the place of one.
	Rejoined bool
}

// An event is the candidate in hand, and what is at its point. Its four planes are
// known by their places in Planes.
type event struct {
	Change
	vertices    [4 + 1]VertexID // those before the event; each list has a spare place
	vertexCount int
	without     uint8 // the set of the planes that they leave out
	touches     [6*4 + 1]touch
	touchCount  int
	along       [pieces + 1]EdgeID // by piece

	// These are by a plan's numbers.
	edges  [2 * pieces]EdgeID
	sheets [2 * pieces]int32
	ends   [4 + 2*pieces]VertexID

	found []EdgeID
	spare kinetic.Event
}

// A touch is an edge that reaches the event's point, with the cells along it: those
// that agree with signs on the planes in mask, which are the third planes of its ends
// at the event. One that has both ends there is noted twice.
type touch struct {
	edge              EdgeID
	planes            uint8 // a set of two
	mask, signs, kind uint8
}

var lines = events.Lines()

// bit returns the set of the event's planes that are a given one.
func (ev *event) bit(plane int32) uint8 {
	return one(ev.Planes[0] == plane) | one(ev.Planes[1] == plane)<<1 | one(ev.Planes[2] == plane)<<2 | one(ev.Planes[3] == plane)<<3
}

// one is surface.Bit in a byte. A call of that would keep bit from being inlined.
func one(holds bool) uint8 {
	if holds {
		return 1
	}
	return 0
}

// gather finds the edges and vertices at a candidate's point, and returns the set of the
// planes that have an edge there. It follows the edges from the candidate's cause,
// and then looks for what does not hang on those.
func (r *Run) gather(p *pending) (involved uint8) {
	ev, s := &r.event, r.surface
	ev.Planes, ev.vertexCount, ev.without, ev.touchCount = p.Planes, 0, 0, 0
	if p.cause.isCollapse() {
		ev.follow(s, s.Edges[^p.cause.slot].Ends[0])
	} else if p.cause.id != None {
		ev.follow(s, VertexID(p.cause.slot))
	}
	for _, n := range unseen[ev.without%16] {
		l := &lines[n]
		ev.found = s.edgesOn(ev.found[:0], ev.Planes[l[0]], ev.Planes[l[1]])
		for _, i := range ev.found {
			e := &s.Edges[i]
			switch {
			case ev.bit(e.Third[0]) != 0:
				ev.follow(s, e.Ends[0])
			case ev.bit(e.Third[1]) != 0:
				ev.follow(s, e.Ends[1])
			case ev.without&(1<<l[2]|1<<l[3]) == 0 && r.kernel.Side(&p.Event, e.Third[0]) == int(e.inside[0]) && r.kernel.Side(&p.Event, e.Third[1]) == int(e.inside[1]):
				ev.touches[ev.touchCount] = touch{edge: i, planes: 1<<l[0] | 1<<l[1], kind: kindOf(e)}
				ev.touchCount++
			}
		}
	}
	for i := range ev.touchCount {
		involved |= ev.touches[i].planes
	}
	return involved
}

// unseen lists the lines on which more may be found, by the set of planes that the known
// vertices leave out. Those are the lines that none of them is on, or one of the fourth vertex.
var unseen = func() (unseen [16][]uint8) {
	for known := range uint8(15) {
		without := known
		if bits.OnesCount8(known) == 3 {
			without &= without - 1
		}
		for n, l := range lines {
			if without&(1<<l[2]|1<<l[3]) == 0 {
				unseen[known] = append(unseen[known], uint8(n))
			}
		}
	}
	return unseen
}()

func kindOf(e *Edge) uint8 {
	return uint8(events.Reflex) - one(e.Convex)*uint8(events.Reflex-events.Convex)
}

// follow notes a vertex at the event's point, and all that hangs on it there.
func (ev *event) follow(s *Surface, first VertexID) {
	v := &s.Vertices[first]
	without := 15 ^ ev.bit(v.Planes[0]) ^ ev.bit(v.Planes[1]) ^ ev.bit(v.Planes[2])
	if ev.without&without != 0 {
		return
	}
	next := ev.vertexCount
	ev.vertices[next], ev.vertexCount, ev.without = first, next+1, ev.without|without
	for ; next < ev.vertexCount; next++ {
		i := ev.vertices[next]
		for _, j := range s.EdgesOf(i) {
			e, t := &s.Edges[j], &ev.touches[ev.touchCount]
			near := one(e.Ends[1] == i)
			own, other := ev.bit(e.Third[near%2]), ev.bit(e.Third[(near^1)%2])
			t.edge, t.planes, t.kind = j, ev.bit(e.Planes[0])|ev.bit(e.Planes[1]), kindOf(e)
			t.mask, t.signs = own|other, own*one(e.inside[near%2] > 0)|other*one(e.inside[(near^1)%2] > 0)
			ev.touchCount++
			// The far end is at the event if its third plane is, and then it leaves out this end's.
			isNew := one(other != 0) & one(ev.without&own == 0)
			ev.vertices[ev.vertexCount] = e.Ends[(near^1)%2]
			ev.vertexCount, ev.without = ev.vertexCount+int(isNew), ev.without|own*isNew
		}
	}
}

// A cut is a piece of a line, a cell along it, and its place in a State.
type cut struct {
	piece       piece
	cell, shift uint8
}

// cuts has the pieces of each line, by the dying cell and the line's set of planes.
var cuts = func() (cuts [16][16][3]cut) {
	for dying := range events.Cell(16) {
		for p := range piece(pieces) {
			l, cell := &lines[p/3], p.cell(dying)
			shift := bits.TrailingZeros64(uint64(events.State(0).With(l[0], l[1], cell, 1)))
			cuts[dying][1<<l[0]|1<<l[1]][p%3] = cut{p, uint8(cell), uint8(shift)}
		}
	}
	return cuts
}()

// state returns the pieces of the six lines that are edges just before the event, and
// notes the edge along each.
func (ev *event) state(dying events.Cell) (s events.State) {
	for i := range ev.touchCount {
		t := &ev.touches[i]
		for _, c := range &cuts[dying%16][t.planes%16] {
			covers := one(c.cell&t.mask == t.signs)
			s |= events.State(t.kind*covers) << (c.shift % 64)
			ev.along[uint8(pieces)-covers*(uint8(pieces)-uint8(c.piece))] = t.edge
		}
	}
	return s
}
