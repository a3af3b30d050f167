package safefile

import (
	"errors"
	"sync"
	"syscall"
)

const (
	head      = 256 << 10 // how much of a file is written as it comes
	blockSize = 2 << 20   // of the rest
	sector    = 64 << 10  // a multiple of any disk's
)

// A spool writes most of a large file in blocks, each while the next is filled, and
// past the system's cache where that is allowed. The bytes must reach the disk anyway,
// and filling the cache first can take several times as long.
type spool struct {
	disk             *syncer
	passed           int // of the head
	filling, writing []byte
	busy             sync.WaitGroup
	refused          bool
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
	s.filling, s.writing = s.writing[:0], s.filling
	s.busy.Go(func() { s.err = s.send(s.writing) })
	return nil
}

// send writes whole sectors.
func (s *spool) send(b []byte) error {
	if len(b) > 0 && !s.refused && setDirect(s.disk.file, true) {
		n, err := s.disk.file.Write(b)
		setDirect(s.disk.file, false)
		// A file system may take the flag, and then refuse what is written.
		if s.refused = errors.Is(err, syscall.EINVAL); !s.refused {
			return err
		}
		b = b[n:]
	}
	_, err := s.disk.Write(b)
	return err
}

// finish returns once all that was written is on the disk.
func (s *spool) finish() error {
	if s.busy.Wait(); s.err != nil {
		return s.err
	}
	whole := len(s.filling) &^ (sector - 1)
	if err := s.send(s.filling[:whole]); err != nil {
		return err
	}
	if _, err := s.disk.Write(s.filling[whole:]); err != nil {
		return err
	}
	return s.disk.finish()
}

// wait returns once the file is no longer in use.
func (s *spool) wait() {
	s.busy.Wait()
	s.disk.busy.Wait()
}
