// Package safefile writes files whole or not at all: the bytes go to a
// temporary file beside the target, which is synced and then renamed over it.
package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// Write replaces the file at path with what fill writes. If fill fails or
// panics, or the disk is full, an earlier file stays as it was. The writer is
// buffered and its errors are sticky, so fill may leave them to Write.
func Write(path string, fill func(io.Writer) error) error {
	var b Batch
	defer b.Discard()
	if err := b.Add(path, fill); err != nil {
		return err
	}
	return b.Commit()
}

// A Batch writes several files, none of which appears before all are complete.
// The zero value is ready; defer Discard.
type Batch struct{ files []staged }

type staged struct{ path, target, temp string }

// pending holds every temporary file of the process, for Abandon.
var pending struct {
	sync.Mutex
	temps     map[string]bool
	abandoned bool
}

var (
	errAbandoned = errors.New("interrupted")
	errReadOnly  = errors.New("it is read-only; make it writable, or choose another name")
)

// Add stages the file at path with what fill writes.
func (b *Batch) Add(path string, fill func(io.Writer) error) error {
	f, err := b.create(path)
	if err != nil {
		return failure(path, err)
	}
	defer f.Close() // for a failure or a panic in fill
	disk := &spool{disk: &syncer{file: f}}
	defer disk.wait()
	w := bufio.NewWriterSize(disk, 1<<16)
	if err := fill(w); err != nil {
		return failure(path, err)
	}
	if err := w.Flush(); err != nil {
		return failure(path, err)
	}
	// Otherwise a crash could leave the new name on a file without its bytes.
	if err := disk.finish(); err != nil {
		return failure(path, err)
	}
	return failure(path, f.Close())
}

// Check returns the error that Write would give for what is at path now, so
// that a command can refuse before it works.
func Check(path string) error {
	_, _, err := resolve(path)
	return failure(path, err)
}

const maxLinks = 255

// resolve follows symbolic links from path, even to a file that is not there
// yet, and refuses a file that may not be replaced.
func resolve(path string) (target string, earlier fs.FileInfo, err error) {
	if earlier, err = os.Stat(path); err == nil {
		if err := replaceable(path, earlier); err != nil {
			return "", nil, err
		}
	}
	for range maxLinks {
		link, _ := os.Readlink(path) // creating the file says what else is wrong with the path
		if link == "" {
			return path, earlier, nil
		}
		if !filepath.IsAbs(link) {
			folder, _ := filepath.Split(path)
			link = folder + link // not cleaned: ".." after a link is not the folder before it
		}
		path = link
	}
	return "", nil, errors.New("its symbolic links form a loop")
}

func replaceable(path string, info fs.FileInfo) error {
	switch {
	case info.IsDir():
		return errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return errors.New("it is not a regular file")
	case info.Mode().Perm()&0o222 == 0:
		return errReadOnly
	}
	// A rename asks only for the folder's permission, so ask for the file's.
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrPermission) {
		return errReadOnly
	} else if err == nil {
		_ = f.Close()
	}
	return nil
}

// create opens the temporary file for path. A symbolic link is written
// through, and an earlier file passes on its permissions.
func (b *Batch) create(path string) (*os.File, error) {
	target, earlier, err := resolve(path)
	if err != nil {
		return nil, err
	}
	folder, _ := filepath.Split(target)
	temp := fmt.Sprintf("%s.miter-%016x.tmp", folder, rand.Uint64())

	pending.Lock()
	defer pending.Unlock()
	if pending.abandoned {
		return nil, errAbandoned
	}
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the folder %s does not exist", filepath.Dir(target))
	} else if err != nil {
		return nil, err
	}
	if pending.temps == nil {
		pending.temps = map[string]bool{}
	}
	pending.temps[temp] = true
	b.files = append(b.files, staged{path, target, temp})
	if earlier != nil {
		_ = f.Chmod(earlier.Mode().Perm()) // not every file system has permissions
	}
	return f, nil
}

// Commit gives the staged files their names. Call it only if every Add succeeded.
func (b *Batch) Commit() error {
	pending.Lock()
	defer pending.Unlock()
	for len(b.files) > 0 {
		f := b.files[0]
		if pending.abandoned {
			return failure(f.path, errAbandoned)
		}
		if err := os.Rename(f.temp, f.target); err != nil {
			return failure(f.path, err)
		}
		delete(pending.temps, f.temp)
		b.files = b.files[1:]
	}
	return nil
}

// Discard removes the files that were staged and not committed.
func (b *Batch) Discard() {
	pending.Lock()
	defer pending.Unlock()
	for _, f := range b.files {
		_ = os.Remove(f.temp)
		delete(pending.temps, f.temp)
	}
	b.files = nil
}

// Abandon removes every temporary file of the process and fails all later
// writes. A command calls it on Ctrl-C, before it exits.
func Abandon() {
	pending.Lock()
	defer pending.Unlock()
	pending.abandoned = true
	for temp := range pending.temps {
		_ = os.Remove(temp)
	}
}

// failure names the user's file in err, in place of the temporary one.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok && filepath.Ext(e.Path) == ".tmp" {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
