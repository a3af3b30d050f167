package safefile

import (
	"errors"
	"sync"
	"syscall"
)

const (
	head      = 4 << 20 // how much of a file is written as it comes
	blockSize = 4 << 20 // of the rest; a multiple of any disk's sector
)

// A spool writes most of a large file in blocks, each while the next is filled, and
// past the system's cache where that is allowed. The bytes must reach the disk anyway,
// and filling the cache first can take several times as long.
type spool struct {
	disk             *syncer
	passed           int // of the head
	filling, writing []byte
	busy             sync.WaitGroup
	direct           bool
	err              error // of the latest block
}

func (s *spool) Write(b []byte) (written int, err error) {
	if s.passed < head {
		written, err = s.disk.Write(b[:min(len(b), head-s.passed)])
		s.passed += written
	}
	for err == nil && written < len(b) {
		if s.filling == nil {
			s.filling = make([]byte, 0, blockSize) // so large a slice starts a page
		}
		n := min(len(b)-written, blockSize-len(s.filling))
		s.filling, written = append(s.filling, b[written:written+n]...), written+n
		if len(s.filling) == blockSize {
			err = s.pass()
		}
	}
	return written, err
}

// pass starts to write the block that has been filled.
func (s *spool) pass() error {
	if s.busy.Wait(); s.err != nil {
		return s.err
	}
	if s.writing == nil {
		s.direct = setDirect(s.disk.file, true)
	}
	s.filling, s.writing = s.writing[:0], s.filling
	s.busy.Go(func() {
		n := 0
		if s.direct {
			// A file system may take the flag, and then refuse what is written.
			if n, s.err = s.disk.file.Write(s.writing); !errors.Is(s.err, syscall.EINVAL) {
				return
			}
			s.endDirect()
		}
		_, s.err = s.disk.Write(s.writing[n:])
	})
	return nil
}

func (s *spool) endDirect() {
	if s.direct {
		s.direct = !setDirect(s.disk.file, false)
	}
}

// finish returns once all that was written is on the disk.
func (s *spool) finish() error {
	if s.busy.Wait(); s.err != nil {
		return s.err
	}
	s.endDirect()
	if _, err := s.disk.Write(s.filling); err != nil {
		return err
	}
	return s.disk.finish()
}

// wait returns once the file is no longer in use.
func (s *spool) wait() {
	s.busy.Wait()
	s.disk.busy.Wait()
}
