package safefile

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

func noise(size int) []byte {
	b := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(b)
	return b
}

func TestLargeFilesComeOutWhole(t *testing.T) {
	path, all := filepath.Join(t.TempDir(), "large"), noise(head+3*blockSize+77)
	for _, size := range []int{head, head + 1, head + sector + 1, head + blockSize, len(all)} {
		for _, step := range []int{50_001, size} {
			err := Write(path, func(w io.Writer) error {
				for at := 0; at < size; at += step {
					_, _ = w.Write(all[at:min(size, at+step)])
				}
				return nil
			})
			if got, _ := os.ReadFile(path); err != nil || !bytes.Equal(got, all[:size]) {
				t.Errorf("of %d bytes in steps of %d, %d are there, or others; error %v", size, step, len(got), err)
			}
		}
	}
}

// A disk refuses direct writes that start within a sector.
func TestARefusedBlockGoesThroughTheCacheAndALostOneIsAnError(t *testing.T) {
	path, all := filepath.Join(t.TempDir(), "large"), noise(head+2*blockSize+1)
	f, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	_, _ = f.Write(all[:1])
	s := &spool{disk: &syncer{file: f}}
	_, _ = s.Write(all[1:])
	err = s.finish()
	if got, _ := os.ReadFile(path); err != nil || !bytes.Equal(got, all) {
		t.Errorf("%d of %d bytes are there, or others; error %v", len(got), len(all), err)
	}
	_ = f.Close()
	s = &spool{disk: &syncer{file: f}, passed: head}
	if _, _ = s.Write(all[:blockSize]); s.finish() == nil || s.err == nil {
		t.Error("a block was written to a closed file")
	}
}
