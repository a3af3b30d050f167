package search

import (
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/skeleton3d/internal/boxtree"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// A probe looks for what one part of the surface may run into. Probes only read
// the index, so several can work at once.
//
// Each from method finds the part's box in the probe, and takes its old extent, whose
// points have been looked at.
type probe struct {
	index  *index
	kernel *kinetic.Kernel
	slab   *front.Slab // tells what is ahead
	box    boxtree.Box
	event  kinetic.Event
	query  boxtree.Query
	found  []front.Candidate
	pairs  int // counts what the trees return

	sieve []int32  // what has passed a first test
	_     [64]byte // keeps the next probe off the last cache line
}

func (p *probe) flush() {
	for i := range p.found {
		p.index.slab.Offer(&p.found[i])
	}
	p.found = p.found[:0]
}

// room returns a sieve for so many items.
func (p *probe) room(items int) []int32 {
	if items >= len(p.sieve) {
		p.sieve = make([]int32, 2*items+1)
	}
	return p.sieve
}

// facing returns the items of a tree that are near the part in hand and face it. The
// part lies in some planes.
func (p *probe) facing(forest *boxtree.Forest, root boxtree.Tree, planes ...int32) []int32 {
	x := p.index
	p.query.Reset(&p.box)
	if x.isWide(&p.box.Place) {
		for _, plane := range planes {
			p.query.Between(x.layer(plane))
		}
	}
	near := forest.Search(root, &p.query)
	p.pairs += len(near)
	return near
}

// listedStep is the number of facets whose lists of notches make one step of a survey.
const listedStep = 4

// surveySteps returns the number of steps in which a survey tries every pair once.
func (x *index) surveySteps() int {
	steps := len(x.zones)/listedStep + 1 + x.notches.Groups()
	if x.calm {
		return steps
	}
	return steps + x.tips.Groups() + x.reflex.Groups()
}

// survey takes one of those steps. Parts come in the order of their trees, in which one
// search reads much the same as the last.
func (p *probe) survey(step int32) {
	x := p.index
	if !x.calm {
		if int(step) < x.reflex.Groups() {
			for i := range x.reflex.Group(step, &p.box) {
				p.fromReflex(front.EdgeID(i), &nowhere, front.EdgeID(i))
			}
			return
		}
		if step -= int32(x.reflex.Groups()); int(step) < x.tips.Groups() {
			p.surveyVertices(&x.tips.Forest, step)
			return
		}
		step -= int32(x.tips.Groups())
	}
	if int(step) < x.notches.Groups() {
		p.surveyVertices(&x.notches, step)
		return
	}
	first := (int(step) - x.notches.Groups()) * listedStep
	for f := first; f < min(first+listedStep, len(x.zones)); f++ {
		for v := x.zones[f].notches; v != front.None; v = x.paths[v].next {
			p.scanSides(v)
		}
	}
}

func (p *probe) surveyVertices(forest *boxtree.Forest, group int32) {
	for i := range forest.Group(group, &p.box) {
		p.fromVertex(front.VertexID(i), &nowhere)
	}
}

// fromVertex tries a tip, or a notch of a facet with trees.
func (p *probe) fromVertex(i front.VertexID, old *boxtree.Extent) {
	if p.index.surface.Vertices[i].Shape == front.Tip {
		p.fromTip(i, old)
	} else {
		p.fromNotch(i, old)
	}
}

// isInSlab reports whether the probe's event may lie in the rest of the slab.
func (p *probe) isInSlab() bool {
	e, slab := &p.event, p.index.slab
	return e.Early <= slab.To && e.Late >= slab.From && (slab.Now == nil || e.Late >= slab.Now.Early)
}

// isNewTo reports whether the probe's event may lie in both boxes, but not in old.
func (p *probe) isNewTo(box, other, old *boxtree.Extent) bool {
	var point boxtree.Extent
	point.Around(p.event.Point.Centre, p.event.Point.Radius)
	return box.Meets(&point) && other.Meets(&point) && !old.Holds(&point)
}

func (p *probe) offer(why front.Cause) {
	if e := &p.event; p.slab.Ahead(p.kernel, e) {
		p.found = append(p.found, front.Candidate{})
		p.found[len(p.found)-1].Set(e.Early, &e.Planes, why)
	}
}
