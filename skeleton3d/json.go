package skeleton3d

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/miter/miter/events"
	"github.com/miter/miter/internal/files/digits"
	"github.com/miter/miter/internal/files/textfile"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// The stored form is described in docs/skeleton-json.md.
const (
	jsonFormat  = "miter-skeleton"
	jsonVersion = 1
)

// WriteJSON writes the graph, one node, arc, sheet or cell a line.
func (g *Graph) WriteJSON(w io.Writer) error {
	_, err := fmt.Fprintf(w, `{"format":%q,"version":%d,"merged":%t,"outward":%t,"limit":%s`,
		jsonFormat, jsonVersion, g.Merged, g.Outward, digits.AppendFloat(nil, g.Limit))
	text := func(s string) {
		if err == nil {
			_, err = io.WriteString(w, s)
		}
	}
	section := func(name string, n int, item func(b []byte, i int) []byte) {
		if text(",\n\"" + name + `":[`); err != nil {
			return
		}
		err = parallel.Write(w, n, 4096, func(b []byte, lo, hi int) []byte {
			for i := lo; i < hi; i++ {
				if i > 0 {
					b = append(b, ',')
				}
				b = item(append(b, '\n'), i)
			}
			return b
		})
		text("]")
	}
	section("nodes", len(g.Nodes), func(b []byte, i int) []byte {
		n := &g.Nodes[i]
		point := surface.Array(n.Point)
		b = appendList(append(b, `{"point":`...), point[:], digits.AppendFloat)
		b = digits.AppendFloat(append(b, `,"distance":`...), n.Distance)
		b = appendList(append(b, `,"events":`...), n.Events, func(b []byte, k events.Kind) []byte {
			return append(append(append(b, '"'), k.String()...), '"')
		})
		return append(b, '}')
	})
	section("arcs", len(g.Arcs), func(b []byte, i int) []byte { return appendInts(b, g.Arcs[i][:]) })
	section("sheets", len(g.Sheets), func(b []byte, i int) []byte {
		s := &g.Sheets[i]
		b = appendInts(append(b, `{"facets":`...), s.Facets[:])
		if s.Caps != [2]int32{} {
			b = appendInts(append(b, `,"caps":`...), s.Caps[:])
		}
		b = strconv.AppendBool(append(b, `,"convex":`...), s.Convex)
		b = appendInts(append(b, `,"arcs":`...), s.Arcs)
		b = appendList(append(b, `,"triangles":`...), s.Triangles, func(b []byte, t [3]int32) []byte { return appendInts(b, t[:]) })
		return append(b, '}')
	})
	section("cells", len(g.Cells), func(b []byte, i int) []byte {
		c := &g.Cells[i]
		b = appendInts(append(b, `{"triangles":`...), c.Triangles)
		b = appendInts(append(b, `,"sheets":`...), c.Sheets)
		return append(digits.AppendFloat(append(b, `,"volume":`...), c.Volume), '}')
	})
	text("}\n")
	return err
}

func appendInts(b []byte, list []int32) []byte {
	b = append(b, '[')
	for i, x := range list {
		if i > 0 {
			b = append(b, ',')
		}
		b = digits.AppendInt(b, int(x))
	}
	return append(b, ']')
}

func appendList[T any](b []byte, list []T, item func([]byte, T) []byte) []byte {
	b = append(b, '[')
	for i, x := range list {
		if i > 0 {
			b = append(b, ',')
		}
		b = item(b, x)
	}
	return append(b, ']')
}

// stored has slices where a Graph has arrays, so that a wrong length is seen.
type stored struct {
	Merged, Outward bool
	Limit           float64
	Nodes           []struct {
		Point    []float64
		Distance float64
		Events   []events.Kind
	}
	Arcs   [][]int32
	Sheets []struct {
		Facets, Arcs []int32
		Caps         [2]int32
		Convex       bool
		Triangles    [][]int32
	}
	Cells []Cell
}

// ReadJSON reads what WriteJSON wrote, in this release or an earlier one, also
// if it has been gzipped or saved again in another text encoding.
func ReadJSON(r io.Reader) (*Graph, error) {
	data, err := textfile.ReadAll(r)
	if err != nil {
		return nil, err
	}
	data = textfile.Decode(data)
	var header struct {
		Format  string
		Version int
	}
	if err := unmarshal(data, &header); err != nil {
		return nil, err
	}
	if header.Format != jsonFormat {
		return nil, fmt.Errorf(`not a skeleton: "format" is not %q`, jsonFormat)
	}
	if header.Version != jsonVersion {
		return nil, fmt.Errorf("the skeleton has version %d, and this release reads version %d", header.Version, jsonVersion)
	}
	var s stored
	if err := unmarshal(data, &s); err != nil {
		return nil, err
	}
	return s.graph()
}

// unmarshal is json.Unmarshal with the line of an error.
func unmarshal(data []byte, into any) error {
	err := json.Unmarshal(data, into)
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if misfit, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset, err = misfit.Offset, fmt.Errorf("%q cannot be a %s", misfit.Field, misfit.Value)
	} else {
		return err
	}
	return fmt.Errorf("line %d: %w", 1+bytes.Count(data[:min(offset, int64(len(data)))], []byte{'\n'}), err)
}

func (s *stored) graph() (*Graph, error) {
	if s.Nodes == nil || s.Arcs == nil || s.Sheets == nil || s.Cells == nil {
		return nil, errors.New(`the skeleton lacks one of "nodes", "arcs", "sheets" and "cells"`)
	}
	g := &Graph{Merged: s.Merged, Outward: s.Outward, Limit: s.Limit}
	for i, n := range s.Nodes {
		if len(n.Point) != 3 {
			return nil, fmt.Errorf("node %d has %d coordinates, not 3", i, len(n.Point))
		}
		g.Nodes = append(g.Nodes, Node{surface.Vec([3]float64(n.Point)), n.Distance, part(n.Events, 0)})
	}
	for i, a := range s.Arcs {
		if err := refer(a, 2, "node", len(s.Nodes)); err != nil {
			return nil, fmt.Errorf("arc %d %w", i, err)
		}
		g.Arcs = append(g.Arcs, Arc(a))
	}
	for i, sheet := range s.Sheets {
		if err := errors.Join(refer(sheet.Facets, 2, "facet", len(s.Cells)), refer(sheet.Arcs, len(sheet.Arcs), "arc", len(s.Arcs))); err != nil {
			return nil, fmt.Errorf("sheet %d %w", i, err)
		}
		g.Sheets = append(g.Sheets, Sheet{Facets: [2]int32(sheet.Facets), Caps: sheet.Caps, Convex: sheet.Convex, Arcs: part(sheet.Arcs, 0)})
		for _, t := range sheet.Triangles {
			if err := refer(t, 3, "node", len(s.Nodes)); err != nil {
				return nil, fmt.Errorf("a triangle of sheet %d %w", i, err)
			}
			g.Sheets[i].Triangles = append(g.Sheets[i].Triangles, [3]int32(t))
		}
	}
	for i, c := range s.Cells {
		if err := refer(c.Sheets, len(c.Sheets), "sheet", len(s.Sheets)); err != nil {
			return nil, fmt.Errorf("cell %d %w", i, err)
		}
		g.Cells = append(g.Cells, Cell{part(c.Triangles, 0), part(c.Sheets, 0), c.Volume})
	}
	return g, nil
}

// refer checks a list of numbers of things, of which there are count.
func refer(list []int32, length int, thing string, count int) error {
	if len(list) != length {
		return fmt.Errorf("has %d %ss, not %d", len(list), thing, length)
	}
	for _, i := range list {
		if i < 0 || int(i) >= count {
			return fmt.Errorf("names %s %d, but there are %d", thing, i, count)
		}
	}
	return nil
}
