package search

import "math"

// In a long slab a dense solid's boxes all meet, and after a short one a new index is
// soon due. Both are weighed in the pairs that the trees return for each vertex, which
// grow about as the square of the slab's length. The choice affects speed only.
const (
	roomy   = 3 // is aimed at, over a whole slab
	crowded = 4 // in the survey alone, makes it worth building the index again

	stride      = 61 // of a sample
	fewVertices = 16 * stride
)

// fitSlab builds the index of a slab, and brings its end forward while that helps. It
// stops at a share of the time so far, so that the slabs cannot stall.
func (s *Search) fitSlab() {
	slab := s.index.slab
	shorten := func(excess float64) {
		slab.To = min(slab.To, slab.From+max((slab.To-slab.From)/math.Sqrt(excess), slab.From/4))
	}
	// This slab is offered at twice the length of the last.
	if pairs := s.takePairs(); s.vertices >= fewVertices && 4*pairs > roomy*float64(s.vertices) {
		shorten(min(4, 4*pairs/float64(s.vertices)/roomy))
	}
	s.vertices = s.index.surface.LiveVertices()
	for before := math.Inf(1); ; {
		s.sweepAll()
		s.plantAll()
		crowd := s.crowding()
		if crowd < crowded || crowd > before/2 || slab.To-slab.From < slab.From {
			return
		}
		before = crowd
		shorten(min(64, 2*crowd/roomy))
	}
}

// takePairs returns how many pairs the trees have returned since the last call.
func (s *Search) takePairs() (pairs float64) {
	for _, p := range s.probes {
		pairs, p.pairs = pairs+float64(p.pairs), 0
	}
	return pairs
}

// crowding estimates how many pairs a survey tries for each vertex.
func (s *Search) crowding() float64 {
	p := s.probes[0]
	if s.vertices < fewVertices || s.index.calm && len(s.index.facetTrees) == 0 {
		return 0
	}
	for i := 0; i < s.index.surveySteps(); i += stride {
		p.survey(int32(i))
	}
	p.found = p.found[:0]
	return s.takePairs() * stride / float64(s.vertices)
}
