package model

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r3"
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
	// Adding zero turns −0 into 0.
	p.Bytes(strconv.AppendFloat(append(p.AvailableBuffer(), prefix...), x+0, 'g', -1, 64))
}

// Int writes prefix and n.
func (p Printer) Int(prefix string, n int) {
	p.Bytes(strconv.AppendInt(append(p.AvailableBuffer(), prefix...), int64(n), 10))
}

// Point writes a line of prefix and the coordinates of v.
func (p Printer) Point(prefix string, v r3.Vec) {
	p.Float(prefix, v.X)
	p.Float(" ", v.Y)
	p.Float(" ", v.Z)
	p.Text("\n")
}

// Triangle writes a line of prefix and the corners of t, each increased by base.
func (p Printer) Triangle(prefix string, t [3]int32, base int) {
	p.Int(prefix, base+int(t[0]))
	p.Int(" ", base+int(t[1]))
	p.Int(" ", base+int(t[2]))
	p.Text("\n")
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
