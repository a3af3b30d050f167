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
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh/internal/model"
)

// WriteJSON writes a node for each object, with the buffer embedded.
func WriteJSON(w io.Writer, objects []model.Object) error {
	b := build(objects, nil)
	if len(b.data) > 0 {
		b.Buffers[0].URI = "data:application/octet-stream;base64," + base64.StdEncoding.EncodeToString(b.data)
	}
	return json.NewEncoder(w).Encode(b.document)
}

// mostHeld is the number of triangles above which the buffer of many objects is
// made twice, to describe it and to write it, and never held whole.
const mostHeld = 1 << 20

// WriteBinary writes a node for each object, as GLB.
func WriteBinary(w io.Writer, objects []model.Object) error {
	_, triangles := model.Count(objects)
	return writeBinary(w, objects, triangles > mostHeld && len(objects) > 2)
}

func writeBinary(w io.Writer, objects []model.Object, twice bool) error {
	var spill func([]byte)
	if twice {
		spill = func([]byte) {}
	}
	b := build(objects, spill)
	length := b.length()
	text, err := json.Marshal(b.document)
	if err != nil {
		return err
	}
	for len(text)%4 != 0 {
		text = append(text, ' ')
	}
	size := int64(headerSize + chunkHeaderSize + len(text))
	if length > 0 {
		size += chunkHeaderSize + int64(length)
	}
	if size > math.MaxUint32 {
		return errors.New("GLB holds at most 4 GiB")
	}
	p := model.NewPrinter(w)
	number := func(n int64) { p.Bytes(binary.LittleEndian.AppendUint32(p.AvailableBuffer(), uint32(n))) }
	chunk := func(kind string, length int, data []byte) {
		if length > 0 {
			number(int64(length))
			p.Text(kind)
			p.Bytes(data)
		}
	}
	p.Text(Magic)
	number(2)
	number(size)
	chunk(chunkJSON, len(text), text)
	if chunk(chunkBinary, length, b.data); twice {
		build(objects, p.Bytes)
	}
	return p.Flush()
}

type builder struct {
	document
	data    []byte
	spilled int // the bytes before data
	written map[model.Material]*int
}

const vectorSize = 12

func (b *builder) length() int { return b.spilled + len(b.data) }

// build keeps the buffer, unless spill is there to take each object's part of it.
func build(objects []model.Object, spill func([]byte)) *builder {
	b := &builder{written: map[model.Material]*int{}}
	if _, triangles := model.Count(objects); spill == nil {
		vectors := 6 * triangles
		for i := range objects {
			vectors += 2*len(objects[i].Lines) + len(objects[i].Points)
		}
		b.data = make([]byte, 0, vectorSize*vectors)
	}
	b.Asset, b.Scenes = asset{Version: "2.0", Generator: "Miter"}, []scene{{}}
	for _, o := range objects {
		n := node{Name: o.Name}
		// The format has no empty mesh, so an empty object is a bare node.
		if primitives := b.primitives(&o); len(primitives) > 0 {
			n.Mesh = new(len(b.Meshes))
			b.Meshes = append(b.Meshes, mesh{Name: o.Name, Primitives: primitives})
		}
		if spill != nil {
			spill(b.data)
			b.spilled, b.data = b.length(), b.data[:0]
		}
		b.Nodes = append(b.Nodes, n)
		for _, c := range o.Copies {
			t := c.Place
			b.Nodes = append(b.Nodes, node{Name: c.Name, Mesh: n.Mesh, Matrix: &[16]float64{
				t[0].X, t[0].Y, t[0].Z, 0, t[1].X, t[1].Y, t[1].Z, 0, t[2].X, t[2].Y, t[2].Z, 0, t[3].X, t[3].Y, t[3].Z, 1,
			}})
		}
	}
	for i := range b.Nodes {
		b.Scenes[0].Nodes = append(b.Scenes[0].Nodes, i)
	}
	if b.length() > 0 {
		b.Buffers = []buffer{{ByteLength: b.length()}}
	}
	return b
}

// maxMaterials is how many an object may have before its plain colours, as a scan
// has them, are written at the corners.
const maxMaterials = 256

// primitives adds the geometry of o, a primitive for each of its materials.
func (b *builder) primitives(o *model.Object) (list []primitive) {
	own := sync.OnceValue(func() *int {
		m := newMaterial(o.Name, o.Color)
		m.Extras = json.RawMessage(placeholder)
		return b.material(m)
	})
	var palette model.Palette
	for _, m := range o.Materials {
		palette.Index(m)
	}
	many, white := len(palette.List) > maxMaterials, color.NRGBA{255, 255, 255, 255}
	var (
		batches   model.Palette
		triangles [][]int32
		k         int
	)
	for i := range o.Triangles {
		if i == 0 || o.Materials != nil {
			m := o.Material(i)
			if many {
				m.Color = white
			}
			if k = batches.Index(m); k == len(triangles) {
				triangles = append(triangles, nil)
			}
		}
		triangles[k] = append(triangles[k], int32(i))
	}
	for k, m := range batches.List {
		p := b.triangles(o, triangles[k], many)
		if m == (model.Material{}) {
			p.Material = own()
		} else {
			p.Material = b.shared(m)
		}
		list = append(list, p)
	}
	add := func(mode, n int, position func(int) r3.Vec) {
		if n > 0 {
			list = append(list, primitive{Attributes: map[string]int{"POSITION": b.vectors(n, 1, position)}, Material: own(), Mode: new(mode)})
		}
	}
	add(modeLines, 2*len(o.Lines), func(i int) r3.Vec { return o.Lines[i/2][i%2] })
	add(modePoints, len(o.Points), func(i int) r3.Vec { return o.Points[i] })
	return list
}

func (b *builder) material(m material) *int {
	b.Materials = append(b.Materials, m)
	return new(len(b.Materials) - 1)
}

// shared returns the index of a material that all objects may use.
func (b *builder) shared(m model.Material) *int {
	if b.written[m] == nil {
		b.written[m] = b.material(newMaterial(m.Name, m.Shade()))
	}
	return b.written[m]
}

// triangles adds some of an object's triangles. Each gets corners of its own,
// which is what makes its normal flat.
func (b *builder) triangles(o *model.Object, chosen []int32, colored bool) primitive {
	// each adds a vector that is the same at a triangle's three corners.
	each := func(of func(triangle int) r3.Vec) int {
		return b.vectors(len(chosen), 3, func(i int) r3.Vec { return of(int(chosen[i])) })
	}
	attributes := map[string]int{"POSITION": b.vectors(3*len(chosen), 1, func(i int) r3.Vec { return o.Vertices[o.Triangles[chosen[i/3]][i%3]] })}
	attributes["NORMAL"] = each(func(t int) r3.Vec {
		_, normal := o.Facet(o.Triangles[t])
		return normal
	})
	if colored {
		attributes["COLOR_0"] = each(func(t int) r3.Vec {
			c := o.Materials[t].Shade()
			return r3.Vec{X: linear(c.R), Y: linear(c.G), Z: linear(c.B)}
		})
	}
	return primitive{Attributes: attributes, Mode: new(modeTriangles)}
}

// vectors adds an accessor of n vectors, each so many times, and returns its index. It
// calls at from all cores.
func (b *builder) vectors(n, times int, at func(int) r3.Vec) int {
	inf, size := float32(math.Inf(1)), n*times*vectorSize
	a := accessor{
		source: source{BufferView: new(len(b.BufferViews)), ComponentType: typeFloat32},
		Count:  n * times, Type: "VEC3",
		Min: slices.Repeat([]float64{math.Inf(1)}, 3), Max: slices.Repeat([]float64{math.Inf(-1)}, 3),
	}
	b.BufferViews = append(b.BufferViews, bufferView{ByteOffset: b.length(), ByteLength: size, Target: targetVertices})
	b.data = slices.Grow(b.data, size)[:len(b.data)+size]
	var bounds sync.Mutex
	parallel.For(n, 1<<14, func(_, lo, hi int) {
		out, least, most := b.data[len(b.data)-size+lo*times*vectorSize:][:0], [3]float32{inf, inf, inf}, [3]float32{-inf, -inf, -inf}
		// With nothing else in the loop, the waits for memory overlap.
		var batch [64][3]float32
		for ; lo < hi; lo += len(batch) {
			vectors := batch[:min(len(batch), hi-lo)]
			for i := range vectors {
				vectors[i] = model.Narrow(at(lo + i))
			}
			for _, v := range vectors {
				for k, x := range v {
					least[k], most[k] = min(least[k], x), max(most[k], x)
				}
				for range times {
					for _, x := range v {
						out = binary.LittleEndian.AppendUint32(out, math.Float32bits(x))
					}
				}
			}
		}
		bounds.Lock()
		defer bounds.Unlock()
		for k := range least {
			a.Min[k], a.Max[k] = min(a.Min[k], float64(least[k])), max(a.Max[k], float64(most[k]))
		}
	})
	b.Accessors = append(b.Accessors, a)
	return len(b.Accessors) - 1
}
