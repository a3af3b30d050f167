// Package ply reads and writes the Stanford polygon format.
package ply

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/miter/miter/mesh/internal/model"
)

// A scalar is a type of number.
type scalar struct {
	size          int // in bytes
	signed, float bool
}

type property struct {
	name   string
	value  scalar
	length scalar // of a list; the zero scalar for a single value
}

func (p property) isList() bool { return p.length.size > 0 }

type element struct {
	name       string
	count      int64
	properties []property
}

// find returns the index of the first property with one of the names, or -1.
func (e element) find(list bool, names ...string) int {
	return slices.IndexFunc(e.properties, func(p property) bool { return p.isList() == list && slices.Contains(names, p.name) })
}

type header struct {
	order    binary.ByteOrder // nil for ASCII
	elements []element
}

// readHeader reads up to "end_header". It passes over comments, and over lines
// that writers meant as comments.
func readHeader(s *model.Scanner) header {
	var h header
	word := func() string { return strings.ToLower(string(s.Word())) }
	if magic := s.Token(); !model.Is(magic, "ply") {
		s.Unexpected(magic, `"ply"`)
	}
	for s.NextLine() {
		switch word() {
		case "format":
			switch format := word(); format {
			case "ascii":
			case "binary_little_endian":
				h.order = binary.LittleEndian
			case "binary_big_endian":
				h.order = binary.BigEndian
			default:
				s.Unexpected([]byte(format), "ascii, binary_little_endian or binary_big_endian")
			}
		case "element":
			h.elements = append(h.elements, element{name: word(), count: s.Int(s.Word())})
			s.Fail(h.elements[len(h.elements)-1].checkCount())
		case "property":
			if len(h.elements) == 0 {
				s.Failf("a property comes before any element")
				break
			}
			var p property
			kind := word()
			if kind == "list" {
				p.length, kind = scalarNamed(s, word()), word()
			}
			p.value, p.name = scalarNamed(s, kind), word()
			e := &h.elements[len(h.elements)-1]
			e.properties = append(e.properties, p)
		case "end_header":
			return h
		}
	}
	s.Unexpected(nil, `"end_header"`)
	return h
}

func scalarNamed(s *model.Scanner, name string) scalar {
	signed := !strings.HasPrefix(name, "u")
	switch strings.TrimPrefix(name, "u") {
	case "char", "int8":
		return scalar{size: 1, signed: signed}
	case "short", "int16":
		return scalar{size: 2, signed: signed}
	case "int", "int32":
		return scalar{size: 4, signed: signed}
	case "int64":
		return scalar{size: 8, signed: signed}
	case "float", "float32":
		return scalar{size: 4, float: true}
	case "double", "float64":
		return scalar{size: 8, float: true}
	}
	s.Unexpected([]byte(name), "a type of number")
	return scalar{}
}
