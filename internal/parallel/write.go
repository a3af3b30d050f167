package parallel

import (
	"io"
	"sync"
)

// Write writes, in order, what format appends for consecutive ranges [lo, hi) of at
// most grain items that cover [0, n). Each worker writes the piece that it has made,
// while the others make theirs. It stops at the first error.
func Write(w io.Writer, n, grain int, format func(b []byte, lo, hi int) []byte) (err error) {
	var (
		pieces  = make([][]byte, Workers())
		turn    = sync.NewCond(new(sync.Mutex))
		written int
		stopped bool
	)
	For(n, grain, func(worker, lo, hi int) {
		ok := false
		defer func() { // also in a panic, so that no one waits for ever
			turn.L.Lock()
			defer turn.L.Unlock()
			written, stopped = hi, stopped || !ok
			turn.Broadcast()
		}()
		// await reports whether to go on, once so many items are written.
		await := func(items int) bool {
			turn.L.Lock()
			defer turn.L.Unlock()
			for written < items && !stopped {
				turn.Wait()
			}
			return !stopped
		}
		if !await(0) {
			return
		}
		if pieces[worker] = format(pieces[worker][:0], lo, hi); await(lo) {
			_, err = w.Write(pieces[worker])
			ok = err == nil
		}
	})
	return err
}
