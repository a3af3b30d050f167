package hpfc2d

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
	"slices"
	"sync/atomic"

	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/layer"
)

const (
	magic      = "\x89HPFC\r\n\x1a"
	version    = 1
	headerSize = len(magic) + 4 + 4 // and the version, and the directory's length
)

// Write stores complexes as the layers of a .hpfc file. Layers that differ only
// in their names and properties share the rest of their bytes.
func Write(w io.Writer, layers ...*Complex) error {
	var (
		directory encoder
		blocks    [][]byte
		shapes    = map[string]int{}
	)
	add := func(block []byte) {
		directory.numbers(len(block))
		directory.data = binary.LittleEndian.AppendUint32(directory.data, crc32.ChecksumIEEE(block))
		blocks = append(blocks, block)
	}
	directory.numbers(len(layers))
	for _, c := range layers {
		directory.bytes([]byte(c.Name()))
		add(c.labels)
		if n, ok := shapes[string(c.data)]; ok {
			directory.numbers(n)
		} else {
			directory.numbers(0)
			add(c.data)
			shapes[string(c.data)] = len(shapes) + 1
		}
	}
	head := binary.LittleEndian.AppendUint32([]byte(magic), version)
	head = append(binary.LittleEndian.AppendUint32(head, uint32(len(directory.data))), directory.data...)
	head = binary.LittleEndian.AppendUint32(head, crc32.ChecksumIEEE(head))
	for _, block := range slices.Insert(blocks, 0, head) {
		if _, err := w.Write(block); err != nil {
			return err
		}
	}
	return nil
}

// WriteLayers builds each layer with the default options, and writes them all.
func WriteLayers(w io.Writer, layers ...*layer.Layer) error {
	complexes, err := parallel.Map(len(layers), func(k int) (*Complex, error) { return Build(layers[k], Options{}) })
	if err != nil {
		return err
	}
	return Write(w, complexes...)
}

// ReadLayer returns the features of layer k, from 0, of a .hpfc file.
func ReadLayer(path string, k int) (*layer.Layer, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	c, err := f.Complex(k)
	if err != nil {
		return nil, err
	}
	return c.Layer()
}

// File is a .hpfc file of which only the directory has been read.
type File struct {
	r       io.ReaderAt
	opened  *os.File
	entries []entry
	latest  atomic.Pointer[readShape] // neighbouring layers often share it
}

type entry struct {
	name          string
	labels, shape block
}

type block struct {
	offset   int64
	size     int
	checksum uint32
}

type readShape struct {
	block
	*shape
}

// Open reads the directory of the file at path. Errors start with the path.
func Open(path string) (*File, error) {
	opened, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	f := &File{r: opened, opened: opened}
	info, err := opened.Stat()
	if err == nil {
		err = f.readDirectory(info.Size())
	}
	if err != nil {
		f.Close()
		return nil, f.named(err)
	}
	return f, nil
}

// NewFile reads the directory of a file of the given size.
func NewFile(r io.ReaderAt, size int64) (*File, error) {
	f := &File{r: r}
	if err := f.readDirectory(size); err != nil {
		return nil, err
	}
	return f, nil
}

// Close closes the file if Open opened it. Complexes read from it stay usable.
func (f *File) Close() {
	if f.opened != nil {
		_ = f.opened.Close() // nothing was written
	}
}

func (f *File) named(err error) error {
	if f.opened == nil {
		return err
	}
	return fmt.Errorf("%s: %w", f.opened.Name(), err)
}

func (f *File) read(offset int64, data []byte) error {
	if n, err := f.r.ReadAt(data, offset); n < len(data) {
		return err
	}
	return nil
}

func (f *File) readDirectory(size int64) error {
	head := make([]byte, min(int64(headerSize), size))
	if err := f.read(0, head); err != nil {
		return err
	}
	if len(head) < headerSize || string(head[:len(magic)]) != magic {
		return errors.New("not a .hpfc file, or its start is damaged")
	}
	if v := binary.LittleEndian.Uint32(head[len(magic):]); v != version {
		return fmt.Errorf("the file is damaged or from a later release: it has version %d, and this release reads %d", v, version)
	}
	end := int64(headerSize) + int64(binary.LittleEndian.Uint32(head[len(magic)+4:]))
	if end+4 > size {
		return errors.New("the file is damaged: it ends within its directory")
	}
	head = make([]byte, end+4)
	if err := f.read(0, head); err != nil {
		return err
	}
	if crc32.ChecksumIEEE(head[:end]) != binary.LittleEndian.Uint32(head[end:]) {
		return errors.New("the file is damaged: the checksum of its directory is wrong")
	}
	d := decoder{data: head[headerSize:end]}
	offset := end + 4
	next := func() block {
		b := block{offset: offset, size: d.number(math.MaxInt32 - padding)}
		if sum := d.take(4); sum != nil {
			b.checksum = binary.LittleEndian.Uint32(sum)
		}
		offset += int64(b.size)
		return b
	}
	var shapes []block
	for range d.count() {
		e := entry{name: string(d.bytes()), labels: next()}
		n := d.number(len(shapes))
		if n == 0 {
			shapes = append(shapes, next())
			n = len(shapes)
		}
		e.shape = shapes[n-1]
		f.entries = append(f.entries, e)
	}
	if d.err != nil {
		return fmt.Errorf("the file's directory is damaged: %w", d.err)
	}
	if offset != size {
		return fmt.Errorf("the file is damaged: it has %d bytes, and should have %d", size, offset)
	}
	return nil
}

// Names returns the name of each layer.
func (f *File) Names() []string {
	names := make([]string, len(f.entries))
	for i, e := range f.entries {
		names[i] = e.name
	}
	return names
}

// Complex reads and verifies layer k, from 0, and no other.
func (f *File) Complex(k int) (*Complex, error) {
	if k < 0 || k >= len(f.entries) {
		return nil, f.named(fmt.Errorf("there is no layer %d: the file has %d, numbered from 0", k, len(f.entries)))
	}
	c, err := f.readEntry(f.entries[k])
	if err != nil {
		return nil, f.named(fmt.Errorf("layer %d is damaged: %w", k, err))
	}
	return c, nil
}

func (f *File) readEntry(e entry) (*Complex, error) {
	s := f.latest.Load()
	if s == nil || s.block != e.shape {
		padded, err := f.readBlock(e.shape)
		if err != nil {
			return nil, err
		}
		s = &readShape{block: e.shape}
		if s.shape, err = decodeShape(padded); err != nil {
			return nil, err
		}
		f.latest.Store(s)
	}
	padded, err := f.readBlock(e.labels)
	if err != nil {
		return nil, err
	}
	return s.withLabels(padded[:e.labels.size])
}

// readBlock returns the bytes of a block, and padding.
func (f *File) readBlock(b block) ([]byte, error) {
	padded := make([]byte, b.size+padding)
	if err := f.read(b.offset, padded[:b.size]); err != nil {
		return nil, err
	}
	if crc32.ChecksumIEEE(padded[:b.size]) != b.checksum {
		return nil, errors.New("its checksum is wrong")
	}
	return padded, nil
}
