package isocontour

import "slices"

// A source is the encoder's side of a session: the field, and its stages.
type source struct {
	truth
	levels levels
	final  [][]chain

	limits  []int     // of the stages to come
	support *ancestry // of the final chains, if the stream is progressive
	started bool
}

// growth is how many times more vertices a stage has than the one before, at
// least. It bounds the work of all stages by a few times that of the last.
const growth = 1.3

func newSource(f *Field, l levels, mesh cut, final [][]chain, progressive bool) *source {
	s := &source{truth: truth{Field: f, cut: mesh}, levels: l, final: final, limits: []int{f.h.depth()}}
	if !progressive {
		return s
	}
	s.support = support(f.h, final)
	count := 0
	for _, level := range s.support.byLevel {
		count += len(level)
	}
	last := count
	for limit := f.h.depth() - 1; limit >= 0; limit-- {
		for _, v := range s.support.byLevel[limit+1] {
			if !mesh.pinned.has(v) && !f.h.forced(v) {
				count--
			}
		}
		if growth*float64(count) < float64(last) {
			s.limits, last = append(s.limits, limit), count
		}
	}
	slices.Reverse(s.limits)
	return s
}

func (s *source) band(v vertex) int { return s.levels.band(s.values.at(v)) }

// nextStage returns the limit of the next stage, and a gate, perhaps of a coarser
// mesh, for each of its curves that does not refine one of the last stage.
func (s *source) nextStage() (limit int, candidates *seeds) {
	last := s.limit
	s.limit, s.limits = s.limits[0], s.limits[1:]
	candidates = newSeeds(s.levels)
	switch {
	case s.support == nil: // the one stage has the final chains
	case !s.started:
		s.addSpokes(candidates, s.support.within(s.cut))
	default:
		for _, vertices := range s.support.byLevel[last+1 : s.limit+1] {
			s.addSpokes(candidates, vertices)
		}
	}
	s.started = true
	return s.limit, candidates
}

// unvisited returns a triangle of each curve of level k that t has not traced.
func (s *source) unvisited(t *tracer, k int, candidates []gate) []address {
	var chains []chain
	if s.support == nil {
		chains = slices.DeleteFunc(slices.Clone(s.final[k]), func(c chain) bool { return t.seen(c.gates[0]) })
	} else {
		for _, g := range candidates {
			chains = t.traceCoarse(chains, s, g)
		}
		t.forget(chains)
	}
	addresses := make([]address, len(chains))
	for i, c := range chains {
		g := c.gates[0]
		addresses[i] = s.h.address(g.high, g.low, t.apex(s, g.high, g.low))
	}
	return addresses
}
