package parallel_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/miter/miter/internal/parallel"
)

var errFull = errors.New("full")

type smallDisk struct {
	bytes.Buffer
	room int
}

func (d *smallDisk) Write(b []byte) (int, error) {
	if d.Len()+len(b) > d.room {
		return 0, errFull
	}
	return d.Buffer.Write(b)
}

func TestWriteKeepsTheOrderAndStopsAtAnError(t *testing.T) {
	text := bytes.Repeat([]byte("0123456789"), 1000)
	for room, want := range map[int]error{len(text): nil, 7*500 + 6: errFull} {
		disk := smallDisk{room: room}
		err := parallel.Write(&disk, len(text), 7, func(b []byte, lo, hi int) []byte { return append(b, text[lo:hi]...) })
		if !errors.Is(err, want) || !bytes.HasPrefix(text, disk.Bytes()) || disk.Len() <= room-7 {
			t.Errorf("room for %d: wrote %d bytes, and got %v", room, disk.Len(), err)
		}
	}
}

func TestWritePassesOnAPanic(t *testing.T) {
	defer func() {
		if r := recover(); r != "stop" {
			t.Errorf("recovered %v", r)
		}
	}()
	_ = parallel.Write(new(bytes.Buffer), 1000, 1, func(b []byte, lo, _ int) []byte {
		if lo == 500 {
			panic("stop")
		}
		return b
	})
}
