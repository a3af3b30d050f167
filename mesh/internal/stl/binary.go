// Package stl reads and writes STL, binary and ASCII.
package stl

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh/internal/model"
)

const (
	countAt    = 80
	headerSize = 84
	recordSize = 50
	vectorSize = 12

	title = "Binary STL " + model.Mark
)

// IsBinary reports whether data has just the size that its count of triangles
// calls for. No text of a plausible size does, whatever its first word.
func IsBinary(data []byte) bool {
	return len(data) >= headerSize && int64(len(data)) == headerSize+recordSize*count(data)
}

func count(data []byte) int64 { return int64(binary.LittleEndian.Uint32(data[countAt:])) }

// ReadBinary reads a binary STL. Where the count and the size disagree, it
// takes whichever gives a closed surface; that tells a writer's wrong count from
// a file that was cut short.
func ReadBinary(data []byte) (*model.Model, error) {
	if len(data) < headerSize {
		return nil, errors.New("the file is cut short: a binary STL has a header of 84 bytes")
	}
	if IsBinary(data) {
		return readRecords(data, count(data))
	}
	stated, present := count(data), int64(len(data)-headerSize)/recordSize
	for present > 0 && present != stated && isPadding(data[headerSize+recordSize*(present-1):][:recordSize]) {
		present--
	}
	if present > 0 && present != stated {
		m, err := readRecords(data, present)
		whole := stated < present && (len(data)-headerSize)%recordSize == 0
		if err == nil && (closed(m) || whole && stated == 0) {
			m.Warnf("the header counts %d triangles, but the file holds %d; all were read", stated, present)
			return m, nil
		}
	}
	if stated > present {
		if err := model.CheckCounts(0, stated); err != nil {
			return nil, fmt.Errorf("byte %d: %w, and the file holds only %d: it is damaged or not an STL", countAt, err, present)
		}
		return nil, fmt.Errorf("the file is cut short at byte %d: its header counts %d triangles, and it holds %d", len(data), stated, present)
	}
	m, err := readRecords(data, stated)
	if err != nil {
		return nil, err
	}
	if stated < present && (stated == 0 || !closed(m)) {
		return nil, fmt.Errorf("byte %d: the header counts %d triangles and the file has room for %d, but neither make a closed surface; export it again", countAt, stated, present)
	}
	if tail := data[headerSize+recordSize*stated:]; !isPadding(tail) {
		m.Warnf("%d bytes after the last triangle were left out", len(tail))
	}
	return m, nil
}

func isPadding(b []byte) bool { return len(bytes.Trim(b, "\x00\x1a \r\n")) == 0 }

// readRecords reads the first n triangles.
func readRecords(data []byte, n int64) (*model.Model, error) {
	if err := model.CheckCounts(0, n); err != nil {
		return nil, err
	}
	var w welder
	w.ByMiter = bytes.HasPrefix(data, []byte(title))
	w.reserve(int(n))
	parts, errs := make([]*welder, parallel.Workers()), make([]error, parallel.Workers())
	var err error
	parallel.InTurn(int(n), 2048, func(worker, lo, hi int) {
		if parts[worker] == nil {
			parts[worker] = new(welder)
		}
		parts[worker].restart(hi - lo)
		errs[worker] = parts[worker].records(data, lo, hi)
	}, func(worker int) bool {
		w.absorb(parts[worker])
		err = errs[worker]
		return err == nil
	})
	if err != nil {
		return nil, err
	}
	return &w.Model, nil
}

// records adds the corners of some triangles.
func (w *welder) records(data []byte, lo, hi int) error {
	for i := lo; i < hi; i++ {
		record := (*[recordSize]byte)(data[headerSize+recordSize*i:])
		for at := vectorSize; at < 4*vectorSize; at += vectorSize { // past the normal
			p := vector((*[vectorSize]byte)(record[at:]))
			if err := model.CheckPoint(p); err != nil {
				return fmt.Errorf("triangle %d, at byte %d: %w", i, headerSize+i*recordSize, err)
			}
			w.corner(p)
		}
	}
	return nil
}

func vector(b *[vectorSize]byte) r3.Vec {
	number := func(b []byte) float64 { return float64(math.Float32frombits(binary.LittleEndian.Uint32(b))) }
	return r3.Vec{X: number(b[:]), Y: number(b[4:]), Z: number(b[8:])}
}

func putVector(b []byte, v r3.Vec) {
	_ = b[vectorSize-1]
	binary.LittleEndian.PutUint32(b, math.Float32bits(float32(v.X)))
	binary.LittleEndian.PutUint32(b[4:], math.Float32bits(float32(v.Y)))
	binary.LittleEndian.PutUint32(b[8:], math.Float32bits(float32(v.Z)))
}

// WriteBinary writes the objects' triangles as one binary STL.
func WriteBinary(w io.Writer, objects []model.Object) error {
	_, n := model.Count(objects)
	header := make([]byte, headerSize)
	copy(header, title)
	binary.LittleEndian.PutUint32(header[countAt:], uint32(n))
	p := model.NewPrinter(w)
	p.Bytes(header)
	for _, o := range objects {
		p.Each(len(o.Triangles), func(b []byte, i int) []byte {
			b = append(b, make([]byte, recordSize)...)
			record := b[len(b)-recordSize:]
			corners, normal := o.Facet(o.Triangles[i])
			putVector(record, normal)
			for k := range corners {
				putVector(record[vectorSize*(k+1):], corners[k])
			}
			return b
		})
	}
	return p.Flush()
}
