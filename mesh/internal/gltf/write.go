package gltf

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/mesh/internal/model"
)

// WriteJSON writes a node for each object, with the buffer embedded.
func WriteJSON(w io.Writer, objects []model.Object) error {
	b := build(objects)
	if len(b.data) > 0 {
		b.Buffers[0].URI = "data:application/octet-stream;base64," + base64.StdEncoding.EncodeToString(b.data)
	}
	return json.NewEncoder(w).Encode(b.document)
}

// WriteBinary writes a node for each object, as GLB.
func WriteBinary(w io.Writer, objects []model.Object) error {
	b := build(objects)
	text, err := json.Marshal(b.document)
	if err != nil {
		return err
	}
	for len(text)%4 != 0 {
		text = append(text, ' ')
	}
	size := int64(headerSize + chunkHeaderSize + len(text))
	if len(b.data) > 0 {
		size += chunkHeaderSize + int64(len(b.data))
	}
	if size > math.MaxUint32 {
		return errors.New("GLB holds at most 4 GiB")
	}
	p := model.NewPrinter(w)
	number := func(n int64) { p.Bytes(binary.LittleEndian.AppendUint32(p.AvailableBuffer(), uint32(n))) }
	chunk := func(kind string, data []byte) {
		if len(data) > 0 {
			number(int64(len(data)))
			p.Text(kind)
			p.Bytes(data)
		}
	}
	p.Text(Magic)
	number(2)
	number(size)
	chunk(chunkJSON, text)
	chunk(chunkBinary, b.data)
	return p.Flush()
}

type builder struct {
	document
	data []byte
}

const vectorSize = 12

func build(objects []model.Object) *builder {
	_, triangles := model.Count(objects)
	b := &builder{data: make([]byte, 0, 6*vectorSize*triangles)}
	b.Asset, b.Scenes = asset{Version: "2.0", Generator: "Miter"}, []scene{{}}
	for i, o := range objects {
		b.Scenes[0].Nodes = append(b.Scenes[0].Nodes, i)
		b.Nodes = append(b.Nodes, node{Name: o.Name})
		// The format has no empty mesh, so an empty object is a bare node.
		if primitives := b.primitives(&o); len(primitives) > 0 {
			b.Nodes[i].Mesh = new(len(b.Meshes))
			b.Meshes = append(b.Meshes, mesh{o.Name, primitives})
			b.Materials = append(b.Materials, newMaterial(o.Name, o.Color))
		}
	}
	if len(b.data) > 0 {
		b.Buffers = []buffer{{ByteLength: len(b.data)}}
	}
	return b
}

// primitives adds the geometry of o, for the next material. Every triangle
// gets corners of its own, which is what makes its normal flat.
func (b *builder) primitives(o *model.Object) []primitive {
	var list []primitive
	add := func(mode, n int, position func(int) r3.Vec) {
		if n > 0 {
			list = append(list, primitive{
				Attributes: map[string]int{"POSITION": b.vectors(n, position)},
				Material:   new(len(b.Materials)),
				Mode:       new(mode),
			})
		}
	}
	add(modeTriangles, 3*len(o.Triangles), func(i int) r3.Vec { return o.Vertices[o.Triangles[i/3][i%3]] })
	if len(list) > 0 {
		var normal r3.Vec
		list[0].Attributes["NORMAL"] = b.vectors(3*len(o.Triangles), func(i int) r3.Vec {
			if i%3 == 0 {
				_, normal = o.Facet(o.Triangles[i/3])
			}
			return normal
		})
	}
	add(modeLines, 2*len(o.Lines), func(i int) r3.Vec { return o.Lines[i/2][i%2] })
	add(modePoints, len(o.Points), func(i int) r3.Vec { return o.Points[i] })
	return list
}

// vectors adds an accessor of n vectors, asked for in order, and returns its index.
func (b *builder) vectors(n int, at func(int) r3.Vec) int {
	a := accessor{
		source: source{BufferView: new(len(b.BufferViews)), ComponentType: typeFloat32},
		Count:  n, Type: "VEC3",
		Min: slices.Repeat([]float64{math.Inf(1)}, 3), Max: slices.Repeat([]float64{math.Inf(-1)}, 3),
	}
	b.BufferViews = append(b.BufferViews, bufferView{ByteOffset: len(b.data), ByteLength: n * vectorSize, Target: targetVertices})
	for i := range n {
		for k, x := range model.Narrow(at(i)) {
			b.data = binary.LittleEndian.AppendUint32(b.data, math.Float32bits(x))
			a.Min[k], a.Max[k] = min(a.Min[k], float64(x)), max(a.Max[k], float64(x))
		}
	}
	b.Accessors = append(b.Accessors, a)
	return len(b.Accessors) - 1
}

func newMaterial(name string, c color.NRGBA) material {
	m := material{Name: name}
	m.PBR.BaseColor = [4]float32{linear(c.R), linear(c.G), linear(c.B), float32(c.A) / 255}
	m.PBR.Roughness = 0.6
	if c.A < 255 {
		m.AlphaMode, m.DoubleSided = "BLEND", true
	}
	return m
}

// linear undoes the sRGB curve, to four digits.
func linear(c uint8) float32 {
	x := float64(c) / 255
	if x <= 0.04045 {
		x /= 12.92
	} else {
		x = math.Pow((x+0.055)/1.055, 2.4)
	}
	return float32(math.Round(x*1e4) / 1e4)
}
