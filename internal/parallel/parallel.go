// Package parallel spreads independent work over the cores that GOMAXPROCS
// allows. Callers write results by index, so the outcome does not depend on
// the number of cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns the most workers that For uses, for sizing their scratch space.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls body on consecutive ranges [lo, hi) of at most grain items that
// cover [0, n), and waits for them. Calls with the same worker never overlap.
// A panic in body is raised again in the caller.
func For(n, grain int, body func(worker, lo, hi int)) {
	grain = max(grain, 1)
	var (
		next    atomic.Int64
		done    sync.WaitGroup
		failure atomic.Pointer[any]
	)
	work := func(worker int) {
		defer func() {
			if r := recover(); r != nil {
				failure.CompareAndSwap(nil, &r)
			}
		}()
		for failure.Load() == nil {
			lo := int(next.Add(int64(grain))) - grain
			if lo >= n {
				return
			}
			body(worker, lo, min(lo+grain, n))
		}
	}
	for worker := 1; worker < min(Workers(), (n+grain-1)/grain); worker++ {
		done.Go(func() { work(worker) })
	}
	work(0)
	done.Wait()
	if r := failure.Load(); r != nil {
		panic(*r)
	}
}
