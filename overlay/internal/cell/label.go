package cell

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/miter/miter/layer"
)

// Source is a feature without its geometry.
type Source struct {
	Side     int // 0 for layer A, 1 for layer B
	Position int
	Label    string

	// ID and Properties are compact JSON: the feature's id or else its label,
	// and the members of its properties without the braces.
	ID, Properties string
}

func newSource(f *layer.Feature, side, position int) (Source, error) {
	var id, properties bytes.Buffer
	if len(f.ID) == 0 {
		quoted, _ := json.Marshal(f.Label) // a string cannot fail
		id.Write(quoted)
	} else if err := json.Compact(&id, f.ID); err != nil {
		return Source{}, fmt.Errorf("its id is not JSON: %w", err)
	}
	s := Source{Side: side, Position: position, Label: f.Label, ID: id.String()}
	if len(f.Properties) > 0 && string(f.Properties) != "null" {
		if json.Compact(&properties, f.Properties) != nil || properties.Bytes()[0] != '{' {
			return Source{}, errors.New("its properties are not a JSON object")
		}
		s.Properties = string(properties.Bytes()[1 : properties.Len()-1])
	}
	return s, nil
}

func compareSources(s, t Source) int {
	return cmp.Or(cmp.Compare(s.Side, t.Side), cmp.Compare(s.Position, t.Position))
}

// Label lists the features that a face lies in, those of A first, by position.
type Label []Source

// Compare gives the order of results, which is also that of their keys.
func (l Label) Compare(m Label) int { return slices.CompareFunc(l, m, compareSources) }

// Key identifies a label.
func (l Label) Key() string {
	key := make([]byte, 0, 8*len(l))
	for _, s := range l {
		key = binary.BigEndian.AppendUint64(key, uint64(s.Side)<<62|uint64(s.Position))
	}
	return string(key)
}

// Kind says which layers a face lies in.
type Kind int

// The kinds of face.
const (
	OnlyA Kind = iota
	OnlyB
	Both
	Kinds // their number
)

// Layers reports whether faces of the kind lie in A and in B.
func (k Kind) Layers() (inA, inB bool) { return k != OnlyB, k != OnlyA }

// Kind returns the kind of the label's faces.
func (l Label) Kind() Kind {
	switch {
	case l[0].Side == 1:
		return OnlyB
	case l[len(l)-1].Side == 0:
		return OnlyA
	}
	return Both
}

// Feature returns a feature without geometry that carries the properties of
// the label's features, each under a prefix: a and b, then a2, a3 and so on.
func (l Label) Feature() layer.Feature {
	var names []byte
	properties := []byte{'{'}
	var count [2]int
	for i, s := range l {
		if i > 0 {
			names, properties = append(names, "+|"[s.Side-l[i-1].Side]), append(properties, ',')
		}
		names = append(names, s.Label...)
		prefix := "ab"[s.Side : s.Side+1]
		if count[s.Side]++; count[s.Side] > 1 {
			prefix += strconv.Itoa(count[s.Side])
		}
		properties = append(properties, `"`+prefix+`":`+s.ID...)
		properties = appendPrefixed(properties, prefix+"_", s.Properties)
	}
	return layer.Feature{Label: string(names), Properties: append(properties, '}')}
}

// appendPrefixed appends a comma and the members of a compact JSON object, if
// it has any, with a prefix to each name.
func appendPrefixed(dst []byte, prefix, members string) []byte {
	start, depth, quoted := 0, 0, false
	for i := 0; start < len(members); i++ {
		if i == len(members) || members[i] == ',' && depth == 0 && !quoted {
			dst = append(append(append(dst, `,"`...), prefix...), members[start+1:i]...)
			start = i + 1
			continue
		}
		switch c := members[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
	}
	return dst
}
