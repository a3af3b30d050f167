// Package parallel spreads independent work over the cores that GOMAXPROCS
// allows. Callers write results by index, so the outcome does not depend on
// the number of cores.
package parallel

import (
	"runtime"
	"sync/atomic"
)

var workers = max(runtime.NumCPU(), runtime.GOMAXPROCS(0))

// Workers returns the most workers that For ever uses, for sizing their scratch
// space. It never changes, though GOMAXPROCS may at any time: the runtime follows
// a container's limit. Far fewer may run, so make large scratch space on first use.
func Workers() int { return workers }

// Cores returns how many workers For would use now. It is a guide for sharing out
// work, not a bound on a worker's number.
func Cores() int { return min(workers, runtime.GOMAXPROCS(0)) }

// For calls body on consecutive ranges [lo, hi) of at most grain items that
// cover [0, n), and waits for them. Calls with the same worker never overlap.
// A panic in body is raised again in the caller.
func For(n, grain int, body func(worker, lo, hi int)) {
	grain = max(grain, 1)
	cores := 1
	if n > grain {
		cores = Cores()
	}
	if cores == 1 {
		for lo := 0; lo < n; lo += grain {
			body(0, lo, min(lo+grain, n))
		}
		return
	}
	l := &loop{n: n, grain: grain, body: body, done: make(chan struct{})}
	l.working.Store(1)
	offer(l, min(cores, (n+grain-1)/grain), cores)
	l.work(0)
	withdraw(l)
	l.wait()
	if r := l.failure.Load(); r != nil {
		panic(*r)
	}
}

// A loop is a call of For.
type loop struct {
	n, grain int
	body     func(worker, lo, hi int)
	next     atomic.Int64
	failure  atomic.Pointer[any]
	working  atomic.Int32  // the helpers at work, and the caller until it sleeps
	done     chan struct{} // closed if a helper brings that to zero
}

func (l *loop) work(worker int) {
	defer func() {
		if r := recover(); r != nil {
			l.failure.CompareAndSwap(nil, &r)
		}
	}()
	for l.failure.Load() == nil {
		lo := int(l.next.Add(int64(l.grain))) - l.grain
		if lo >= l.n {
			return
		}
		l.body(worker, lo, min(lo+l.grain, l.n))
	}
}

// wait returns once the helpers have left. If that takes long, or there is other work,
// the caller leaves its core to a new helper, and later takes that of the last to leave.
func (l *loop) wait() {
	Spin(func() bool { return l.working.Load() == 1 || offers.count.Load() > 0 })
	if l.working.Add(-1) > 0 {
		hire()
		<-l.done
	}
}
