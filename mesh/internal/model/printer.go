package model

import (
	"bufio"
	"io"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/files/digits"
	"github.com/miter/miter/internal/parallel"
)

// A Printer writes text quickly. Its errors are sticky; Flush returns them.
type Printer struct{ *bufio.Writer }

// NewPrinter returns a printer on w.
func NewPrinter(w io.Writer) Printer { return Printer{bufio.NewWriterSize(w, 1<<16)} }

// Text writes s.
func (p Printer) Text(s string) { _, _ = p.WriteString(s) }

// Bytes writes b, which is best appended to AvailableBuffer.
func (p Printer) Bytes(b []byte) { _, _ = p.Write(b) }

// Float writes prefix, and then x with the fewest digits that read back exactly.
func (p Printer) Float(prefix string, x float64) {
	p.Bytes(AppendFloat(p.AvailableBuffer(), prefix, x))
}

// Int writes prefix and n.
func (p Printer) Int(prefix string, n int) { p.Bytes(AppendInt(p.AvailableBuffer(), prefix, n)) }

// Point writes a line of prefix and the coordinates of v.
func (p Printer) Point(prefix string, v r3.Vec) { p.Bytes(AppendPoint(p.AvailableBuffer(), prefix, v)) }

// Points writes such a line for each point.
func (p Printer) Points(prefix string, points []r3.Vec) {
	p.Each(len(points), func(b []byte, i int) []byte { return AppendPoint(b, prefix, points[i]) })
}

// Each writes what add appends for each number from 0 to n-1, in order. It calls
// add from all cores.
func (p Printer) Each(n int, add func(b []byte, i int) []byte) {
	_ = parallel.Write(p, n, 2048, func(b []byte, lo, hi int) []byte {
		b = add(b, lo)
		b = slices.Grow(b, len(b)*(hi-lo-1)) // records are much alike
		for i := lo + 1; i < hi; i++ {
			b = add(b, i)
		}
		return b
	})
}

// AppendFloat appends what [Printer.Float] writes.
func AppendFloat(b []byte, prefix string, x float64) []byte {
	return digits.AppendFloat(append(b, prefix...), x+0) // adding zero turns −0 into 0
}

// AppendInt appends prefix and n.
func AppendInt(b []byte, prefix string, n int) []byte {
	return digits.AppendInt(append(b, prefix...), n)
}

// AppendPoint appends what [Printer.Point] writes.
func AppendPoint(b []byte, prefix string, v r3.Vec) []byte {
	return append(AppendFloat(AppendFloat(AppendFloat(b, prefix, v.X), " ", v.Y), " ", v.Z), '\n')
}

// AppendTriangle appends prefix and the corners of t, each increased by base.
func AppendTriangle(b []byte, prefix string, t [3]int32, base int) []byte {
	return AppendInt(AppendInt(AppendInt(b, prefix, base+int(t[0])), " ", base+int(t[1])), " ", base+int(t[2]))
}

// OneWord returns name with nothing in it that a text format would take for
// the end of a word, a comment or a continued line.
func OneWord(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) || r == '#' || r == '\\' {
			return '_'
		}
		return r
	}, name)
}
