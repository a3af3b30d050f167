package front

import (
	"math"
	"slices"
)

// A ladder orders candidates by their lower bounds, and sorts only those that are
// about to come up. The others wait unsorted on rungs, which are halved when their
// turn comes. So it moves through memory in order, and knows what comes next.
type ladder struct {
	near  []Candidate // the latest first, and all before the last rung
	rungs []rung      // the latest first
	spare [][]Candidate
}

// A rung holds the candidates from a time up to the rung before it.
type rung struct {
	from  float64
	items []Candidate
}

// batch is the most candidates that are sorted at once, unless they tie.
const batch = 64

func (l *ladder) clear() {
	for _, r := range l.rungs {
		l.spare = append(l.spare, r.items[:0])
	}
	l.near, l.rungs = l.near[:0], append(l.rungs[:0], rung{math.Inf(-1), l.list()})
}

// list returns an empty list.
func (l *ladder) list() (items []Candidate) {
	if n := len(l.spare) - 1; n >= 0 {
		items, l.spare = l.spare[n], l.spare[:n]
	}
	return items
}

func (l *ladder) push(c *Candidate) {
	list := &l.near
	if last := len(l.rungs) - 1; last >= 0 && c.Early >= l.rungs[last].from {
		i := 0
		for c.Early < l.rungs[i].from {
			i++
		}
		list = &l.rungs[i].items
	} else if deep := len(l.near) - 4*batch; deep >= 0 && l.near[deep].Early < c.Early { // too far to sink
		l.rungs, l.near = append(l.rungs, rung{math.Inf(-1), l.near}), l.list()
		list = &l.rungs[last+1].items
	}
	i := Push(list, Candidate{})
	to := *list
	for ; list == &l.near && i > 0 && to[i-1].Early < c.Early; i-- {
		to[i] = to[i-1]
	}
	to[i].Early, to[i].Cause = c.Early, c.Cause
	to[i].Planes[0], to[i].Planes[1], to[i].Planes[2], to[i].Planes[3] = c.Planes[0], c.Planes[1], c.Planes[2], c.Planes[3]
}

// sink moves the last of some sorted candidates to its place.
func sink(items []Candidate) {
	i := len(items) - 1
	c := items[i]
	for ; i > 0 && items[i-1].Early < c.Early; i-- {
		items[i] = items[i-1]
	}
	items[i] = c
}

// descend takes the earliest batch off the rungs, and keeps and returns what sift leaves of it.
func (l *ladder) descend(sift func([]Candidate) []Candidate) []Candidate {
	for len(l.rungs[len(l.rungs)-1].items) > batch && l.halve() {
		continue
	}
	last := len(l.rungs) - 1
	items := sift(l.rungs[last].items)
	for n := range items {
		sink(items[:n+1])
	}
	l.near, l.rungs, l.spare = append(items, l.near...), l.rungs[:last], append(l.spare, l.near[:0])
	return l.near[:len(items)]
}

// halve moves the earlier part of the last rung to a new one, unless all of it ties.
func (l *ladder) halve() bool {
	r := &l.rungs[len(l.rungs)-1]
	var sample [5]float64
	for i := range sample {
		sample[i] = r.items[(2*i+1)*len(r.items)/(2*len(sample))].Early
	}
	slices.Sort(sample[:])
	// If nothing is before the middle, cut just after it.
	for _, cut := range [2]float64{sample[2], math.Nextafter(sample[2], math.Inf(1))} {
		late := 0
		for i := range r.items {
			c := r.items[i]
			r.items[i], r.items[late] = r.items[late], c
			late += int(one(c.Early >= cut))
		}
		if 0 < late && late < len(r.items) {
			early := rung{r.from, append(l.list(), r.items[late:]...)}
			r.from, r.items = cut, r.items[:late]
			l.rungs = append(l.rungs, early)
			return true
		}
	}
	return false
}
