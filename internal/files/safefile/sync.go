package safefile

import (
	"errors"
	"os"
	"sync"
	"sync/atomic"
	"syscall"
)

// syncStep is how much is written before the disk is asked to catch up.
const syncStep = 4 << 20

// A syncer syncs a large file while it is being written, so that the last sync has
// little left to wait for.
type syncer struct {
	file     *os.File
	unsynced int
	busy     sync.WaitGroup
	syncing  atomic.Bool
	err      error // the system reports a lost write only once
}

func (s *syncer) Write(b []byte) (written int, err error) {
	for err == nil && written < len(b) {
		if s.unsynced >= syncStep && s.syncing.CompareAndSwap(false, true) {
			s.unsynced = 0
			s.busy.Go(s.sync)
		}
		var n int
		n, err = s.file.Write(b[written:min(len(b), written+syncStep)])
		written, s.unsynced = written+n, s.unsynced+n
	}
	return written, err
}

func (s *syncer) sync() {
	if err := s.file.Sync(); s.err == nil && !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) {
		s.err = err
	}
	s.syncing.Store(false)
}

// finish returns once all that was written is on the disk.
func (s *syncer) finish() error {
	s.busy.Wait()
	s.sync()
	return s.err
}
