package hpfc2d

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"

	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/layer"
)

const (
	magic      = "\x89HPFC\r\n\x1a"
	version    = 1
	headerSize = len(magic) + 4 + 4 // and the version, and the directory's length
)

// Write stores complexes as the layers of a .hpfc file.
func Write(w io.Writer, layers ...*Complex) error {
	var directory encoder
	directory.numbers(len(layers))
	for _, c := range layers {
		directory.bytes([]byte(c.Name()))
		directory.numbers(len(c.data))
		directory.data = binary.LittleEndian.AppendUint32(directory.data, crc32.ChecksumIEEE(c.data))
	}
	head := binary.LittleEndian.AppendUint32([]byte(magic), version)
	head = append(binary.LittleEndian.AppendUint32(head, uint32(len(directory.data))), directory.data...)
	if _, err := w.Write(binary.LittleEndian.AppendUint32(head, crc32.ChecksumIEEE(head))); err != nil {
		return err
	}
	for _, c := range layers {
		if _, err := w.Write(c.data); err != nil {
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
}

type entry struct {
	name     string
	offset   int64
	size     int
	checksum uint32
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
	for range d.count() {
		e := entry{name: string(d.bytes()), offset: offset, size: d.number(math.MaxInt32 - padding)}
		sum := d.take(4)
		if d.err != nil {
			break
		}
		e.checksum = binary.LittleEndian.Uint32(sum)
		f.entries, offset = append(f.entries, e), offset+int64(e.size)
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
	e := f.entries[k]
	data := make([]byte, e.size+padding)
	if err := f.read(e.offset, data[:e.size]); err != nil {
		return nil, f.named(err)
	}
	if crc32.ChecksumIEEE(data[:e.size]) != e.checksum {
		return nil, f.named(fmt.Errorf("layer %d is damaged: its checksum is wrong", k))
	}
	c, err := decode(data)
	if err != nil {
		return nil, f.named(fmt.Errorf("layer %d is damaged: %w", k, err))
	}
	return c, nil
}
