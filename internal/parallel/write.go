package parallel

import (
	"io"
	"sync"
	"sync/atomic"
)

// InTurn is [For], but the worker that has prepared a range then uses it, in the order
// of the ranges, while the others prepare theirs. It stops once use reports false.
func InTurn(n, grain int, prepare func(worker, lo, hi int), use func(worker int) bool) {
	var (
		turn    = sync.NewCond(new(sync.Mutex))
		used    atomic.Int64
		stopped atomic.Bool
	)
	For(n, grain, func(worker, lo, hi int) {
		ok := false
		defer func() { // also in a panic, so that no one waits for ever
			turn.L.Lock()
			defer turn.L.Unlock()
			if !ok {
				stopped.Store(true)
			}
			used.Store(int64(hi))
			turn.Broadcast()
		}()
		if stopped.Load() {
			return
		}
		prepare(worker, lo, hi)
		if due := func() bool { return int(used.Load()) >= lo || stopped.Load() }; !Spin(due) {
			turn.L.Lock()
			for !due() {
				turn.Wait()
			}
			turn.L.Unlock()
		}
		ok = !stopped.Load() && use(worker)
	})
}

// Write writes, in order, what format appends for consecutive ranges [lo, hi) of at
// most grain items that cover [0, n). It stops at the first error.
func Write(w io.Writer, n, grain int, format func(b []byte, lo, hi int) []byte) (err error) {
	pieces := make([][]byte, Workers())
	InTurn(n, grain, func(worker, lo, hi int) { pieces[worker] = format(pieces[worker][:0], lo, hi) }, func(worker int) bool {
		_, err = w.Write(pieces[worker])
		return err == nil
	})
	return err
}
