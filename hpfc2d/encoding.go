package hpfc2d

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"

	"github.com/miter/miter/layer"
)

// The bytes of a layer are those of its labels and of its shape. docs/maps.md describes them.

const (
	quantizedFlag = 1 << iota
	inlineFlag
	curvesFlag
	allFlags = 1<<iota - 1
)

type encoder struct{ data []byte }

func (e *encoder) numbers(values ...int) {
	for _, v := range values {
		e.data = binary.AppendUvarint(e.data, uint64(v))
	}
}

func (e *encoder) bytes(b []byte) {
	e.numbers(len(b))
	e.data = append(e.data, b...)
}

// lists writes each list as its length and the steps from item to item.
func (e *encoder) lists(lists [][]int32) {
	last := int32(0)
	for _, list := range lists {
		e.numbers(len(list))
		for _, v := range list {
			e.data, last = binary.AppendVarint(e.data, int64(v-last)), v
		}
	}
}

func encodeLabels(l *layer.Layer) []byte {
	var e encoder
	e.bytes([]byte(l.Name))
	e.bytes([]byte(l.CRS))
	e.bytes(l.Properties)
	e.numbers(len(l.Features))
	for _, f := range l.Features {
		e.bytes([]byte(f.Label))
		e.bytes(f.ID)
		e.bytes(f.Properties)
	}
	return e.data
}

// encodeShape returns the bytes of a shape, and their padding.
func encodeShape(src *source, r *rasterizer, opts Options) ([]byte, error) {
	levels, pools, err := pack(r.tree, opts.Split, r.words, opts.InlineWords)
	if err != nil {
		return nil, err
	}
	var e encoder
	e.numbers(int(flag(opts.Quantized)*quantizedFlag | flag(opts.InlineWords)*inlineFlag | flag(opts.Curves)*curvesFlag))
	for _, x := range [...]float64{opts.Frame.Min.X, opts.Frame.Max.X, opts.Frame.Min.Y, opts.Frame.Max.Y} {
		e.data = binary.LittleEndian.AppendUint64(e.data, math.Float64bits(x))
	}
	e.numbers(opts.Root.Columns, opts.Root.Rows, opts.Split.Columns, opts.Split.Rows, len(levels))
	for d, l := range levels {
		e.numbers(l.Refined, int(l.WordBits))
		e.bytes(pools[d])
	}
	if !opts.InlineWords {
		var table bitWriter
		for _, text := range r.words {
			table.writeWord(text)
		}
		e.numbers(len(r.words))
		e.bytes(table.bytes)
	}
	if opts.Curves {
		e.bytes(r.bends(src.innerPoints()))
	}

	if !opts.Quantized {
		e.numbers(r.coordinates.digits)
		e.bytes(r.coordinates.bytes)
	}

	e.numbers(len(src.Features))
	e.lists(src.lineDarts(r))
	e.numbers(r.Faces())
	e.lists(src.faceFeatures(r.Arrangement))
	e.lists(faceCycles(r))
	return append(e.data, make([]byte, padding)...), nil
}

// decoder keeps its first error, and gives zeros from then on.
type decoder struct {
	data []byte
	err  error
}

func (d *decoder) require(ok bool, what string) {
	if !ok && d.err == nil {
		d.data, d.err = nil, fmt.Errorf("%s is not valid", what)
	}
}

func (d *decoder) number(limit int) int {
	v, n := binary.Uvarint(d.data)
	if d.require(n > 0 && v <= uint64(limit), "a count"); d.err != nil {
		return 0
	}
	d.data = d.data[n:]
	return int(v)
}

// count reads the number of things that take at least a byte each.
func (d *decoder) count() int { return d.number(max(len(d.data)-1, 0)) }

func (d *decoder) take(n int) []byte {
	if d.require(n <= len(d.data), "a length"); d.err != nil || n == 0 {
		return nil
	}
	b := d.data[:n]
	d.data = d.data[n:]
	return b
}

func (d *decoder) bytes() []byte { return d.take(d.count()) }

// bits reads a string of bits from data that is followed by padding.
func (d *decoder) bits() bitReader {
	b := d.bytes()
	if len(b) == 0 {
		return bitReader{bits: make(bitString, padding)}
	}
	return bitReader{bits: b[:len(b)+padding], end: 8 * uint64(len(b))}
}

func (d *decoder) json() json.RawMessage {
	b := d.bytes()
	d.require(b == nil || json.Valid(b), "the JSON text of an id or of properties")
	return b[:len(b):len(b)]
}

func (d *decoder) span() span {
	b := d.take(16)
	if b == nil {
		return span{}
	}
	return span{math.Float64frombits(binary.LittleEndian.Uint64(b)), math.Float64frombits(binary.LittleEndian.Uint64(b[8:]))}
}

// lists reads n lists of items below limit.
func (d *decoder) lists(n int, limit int32) lists {
	l := lists{start: make([]int32, n+1)}
	last := int64(0)
	for i := range n {
		for range d.count() {
			step, size := binary.Varint(d.data)
			last += step
			if d.require(size > 0 && last >= 0 && last < int64(limit), "a dart or a feature"); d.err != nil {
				return l
			}
			d.data, l.items = d.data[size:], append(l.items, int32(last))
		}
		l.start[i+1] = int32(len(l.items))
	}
	return l
}

// lists holds many short lists in two slices.
type lists struct{ start, items []int32 }

func (l lists) len() int { return len(l.start) - 1 }

func (l lists) at(i int) []int32 { return l.items[l.start[i]:l.start[i+1]] }

// withLabels returns a complex of the shape. It keeps the bytes.
func (c *shape) withLabels(data []byte) (*Complex, error) {
	d := &decoder{data: data}
	l := layer.Layer{Name: string(d.bytes()), CRS: string(d.bytes()), Properties: d.json()}
	l.Features = make([]layer.Feature, d.count())
	for i := range l.Features {
		l.Features[i] = layer.Feature{Label: string(d.bytes()), ID: d.json(), Properties: d.json()}
	}
	if d.require(len(l.Features) == c.lines.len() && len(d.data) == 0, "the number of features"); d.err != nil {
		return nil, d.err
	}
	return &Complex{c, l, data}, nil
}

// decodeShape reads a shape from its bytes and their padding, which it keeps.
func decodeShape(padded []byte) (*shape, error) {
	c := &shape{data: padded[:len(padded)-padding]}
	d := &decoder{data: c.data}
	flags := d.number(allFlags)
	c.quantized, c.inline = flags&quantizedFlag != 0, flags&inlineFlag != 0

	rest := len(d.data)
	c.decodeTree(d)
	if flags&curvesFlag != 0 {
		c.bends = d.bytes()
	}
	c.topologyBytes = rest - len(d.data)

	var coordinates *coordinateReader
	if !c.quantized {
		coordinates = &coordinateReader{digits: d.number(maxDigits), bitReader: d.bits()}
	}
	if d.err != nil {
		return nil, d.err
	}
	if err := c.index(coordinates); err != nil {
		return nil, err
	}
	d.require(c.bends == nil || len(c.bends) == (len(c.points)+7)/8, "the list of bends")

	c.lines = d.lists(d.count(), c.total.darts)
	faces := d.count()
	c.covers = d.lists(faces, int32(c.lines.len()))
	c.cycles = d.lists(faces, c.total.darts)
	d.require(faces > 0 && len(d.data) == 0, "the list of faces")
	if d.err != nil {
		return nil, d.err
	}
	return c, nil
}

func (c *shape) decodeTree(d *decoder) {
	c.frame = rect{d.span(), d.span()}
	root := Size{d.number(MaxRoot), d.number(MaxRoot)}
	c.split = Size{d.number(MaxSplit), d.number(MaxSplit)}
	levels := make([]Level, d.number(maxDepth))
	d.require(c.frame.valid() && root.within(1, MaxRoot) && c.split.within(2, MaxSplit) && len(levels) > 0, "the grid")

	widest := 31
	if c.inline {
		widest = math.MaxInt32
	}
	pools := make([]bitReader, len(levels))
	pixels := root.pixels()
	for i := range levels {
		refined := d.number(min(pixels, maxPixels/max(c.split.pixels(), 1)))
		levels[i] = Level{Words: pixels - refined, Refined: refined, WordBits: uint(d.number(widest))}
		pools[i] = d.bits()
		d.require((refined == 0) == (i == len(levels)-1), "the depth")
		pixels = refined * c.split.pixels()
	}
	sizePools(levels)
	for i, l := range levels {
		d.require((l.Bits+7)/8*8 == pools[i].end, "the size of a pool")
		c.pools = append(c.pools, pool{Level: l, size: c.split, bits: pools[i].bits})
	}
	if d.err != nil {
		return
	}
	c.pools[0].root, c.pools[0].size = true, root

	if !c.inline {
		n, table := d.number(2*len(d.data)), d.bits()
		for ; n > 0 && d.err == nil; n-- {
			w := table.readWord()
			d.require(w != nil, "a word")
			c.words = append(c.words, w)
		}
	}
}
