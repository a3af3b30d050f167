package front

import (
	"sync/atomic"

	"github.com/miter/miter/internal/memory/prefetch"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/parallel"
)

// A scout works out, on another core, the exact times of the candidates that are about
// to tie. The run never waits for it: it does itself what is not ready.
//
// Tasks are counted from the start, and lie in a ring. The run owns one until it is
// posted, and again once it is done.
type scout struct {
	tasks [512]task
	next  int64 // the first that has not come up
	ready int64 // what done was when last read
	last  int64 // what posted is

	_      [64]byte
	posted atomic.Int64
	passed atomic.Int64 // what next was at the last post
	planes atomic.Pointer[kinetic.Planes]
	awake  atomic.Bool
	_      [64]byte
	done   atomic.Int64
	_      [64]byte
}

// scoutsLead is about how many candidates come up between a post and its first.
const scoutsLead = 16

type task struct {
	early  float64
	planes [4]int32
	result *pending
	valid  bool
}

func (s *scout) task(i int64) *task { return &s.tasks[uint64(i)%uint64(len(s.tasks))] }

// mayTie guesses whether two candidates, the later first, are different events of one time.
func mayTie(a, b *Candidate) bool {
	return a.Early-b.Early <= min(0x1p-34, 0x1p-16*a.Early) && a.Planes != b.Planes
}

// post hands over those of a sorted batch that may tie.
func (s *scout) post(planes *kinetic.Planes, batch []Candidate) {
	s.ready = s.done.Load()
	first := s.last
	for i := len(batch) - 1; i >= 0 && s.last-min(s.next, s.ready) < int64(len(s.tasks)); i-- {
		if c := &batch[i]; i > 0 && mayTie(&batch[i-1], c) || i+1 < len(batch) && mayTie(c, &batch[i+1]) {
			t := s.task(s.last)
			t.early, t.planes, t.valid = c.Early, c.Planes, false
			s.last++
		}
	}
	if s.last == first {
		return
	}
	// New caps may move the planes, so the scout has those of now.
	if known := s.planes.Load(); known == nil || known.Len() != planes.Len() {
		s.planes.Store(new(*planes))
	}
	s.passed.Store(s.next)
	s.posted.Store(s.last)
	if !s.awake.Swap(true) {
		go s.work()
	}
}

// take swaps p for the event of a candidate that has come up, if that is ready.
func (s *scout) take(c *Candidate, p **pending, l *prefetch.List) bool {
	for s.next < s.last && s.task(s.next).early < c.Early {
		s.next++
	}
	t := s.task(s.next)
	if s.next == s.last || t.planes != c.Planes {
		return false
	}
	if s.next++; s.next+2 >= s.ready {
		s.ready = s.done.Load()
	}
	if s.next+2 < s.ready {
		prefetch.Whole(l, s.task(s.next+2).result)
	}
	if s.next < s.ready && s.task(s.next).valid {
		s.task(s.next).result.Prefetch(l)
	}
	if s.next > s.ready || !t.valid {
		return false
	}
	*p, t.result = t.result, *p
	return true
}

// work does tasks until none comes for a while.
func (s *scout) work() {
	var (
		planes *kinetic.Planes
		kernel *kinetic.Kernel
	)
	i := s.done.Load()
	for parallel.Spin(func() bool { return i < s.posted.Load() }) {
		for end := s.posted.Load(); i < end; i++ {
			if now := s.planes.Load(); now != planes {
				planes, kernel = now, kinetic.NewKernel(now)
			}
			if t := s.task(i); i >= s.passed.Load() {
				if t.result == nil {
					t.result = new(pending)
				}
				t.valid = kernel.MeetExactly(&t.result.Event, &t.planes)
			}
			s.done.Store(i + 1)
		}
	}
	// What was posted just now waits for the next post.
	s.awake.Store(false)
}
