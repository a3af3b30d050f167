package collide

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// A builder makes nodes, for one goroutine.
type builder struct {
	view
	long   float64 // the area of a leaf's box above which a brick is tried
	nodes  []node
	bricks []brick
}

func newBuilder(m *surface.Mesh, top *surface.Topology) builder {
	bounds := emptyBox()
	for v, degree := range top.Degree {
		if degree > 0 {
			bounds.addPoint(m.Vertices[v])
		}
	}
	lo, hi := surface.Vec(bounds.lo), surface.Vec(bounds.hi)
	centre := r3.Scale(0.5, r3.Add(lo, hi))
	down, up := r3.Sub(centre, lo), r3.Sub(hi, centre)
	_, exponent := math.Frexp(max(down.X, down.Y, down.Z, up.X, up.Y, up.Z, 0x1p-900))
	area, samples := 0.0, 0.0
	for t := 0; t < len(m.Triangles); t += 1 + len(m.Triangles)/1024 {
		area, samples = area+surface.Length(m.Normal(int32(t)))/2, samples+1
	}
	return builder{view: view{m, centre, math.Ldexp(1, -exponent)}, long: 128 * area / samples}
}

// fork returns a builder for another goroutine.
func (b builder) fork() builder {
	b.nodes, b.bricks = nil, nil
	return b
}

func (b *builder) itemOf(n *node) item {
	p := r3.Scale(0x1p29*b.scale, r3.Sub(r3.Scale(0.5, r3.Add(surface.Vec(n.lo), surface.Vec(n.hi))), b.centre))
	return item{[3]int32{int32(p.X), int32(p.Y), int32(p.Z)}, n}
}

// take returns the next element of a supply, which it refills in bulk.
func take[T any](supply *[]T) *T {
	if len(*supply) == 0 {
		*supply = make([]T, 32)
	}
	first := &(*supply)[0]
	*supply = (*supply)[1:]
	return first
}

// build returns a tree over some nodes.
func (b *builder) build(items []item, closed bool) *node {
	if len(items) == 1 {
		return items[0].node
	}
	mid := divide(items)
	if min(mid, len(items)-mid) < 256 {
		return b.join(b.build(items[:mid], closed), b.build(items[mid:], closed), closed)
	}
	var halves [2]*node
	parallel.For(2, 1, func(_, i, _ int) {
		own := b.fork()
		halves[i] = own.build([2][]item{items[:mid], items[mid:]}[i], closed)
	})
	return b.join(halves[0], halves[1], closed)
}

// join returns the parent of two nodes. Its brick is tried in the frame of theirs.
func (b *builder) join(left, right *node, closed bool) *node {
	n := take(&b.nodes)
	n.box, n.left, n.right, n.count, n.closed = left.box, left, right, left.count+right.count, closed
	n.addBox(&right.box)
	n.size, n.known = n.area(), left.known && right.known
	if left.brick == nil || right.brick != nil && right.size > left.size {
		left, right = right, left
	}
	if left.brick != nil {
		var room brick
		tilted := emptyBox()
		for _, part := range [2]*brick{left.brick, right.bound(&room)} {
			for i, axis := range &left.brick.axes {
				at, radius := r3.Dot(part.centre, axis), part.radius(axis)
				tilted.add(i, at-radius, at+radius)
			}
		}
		b.offer(n, &tilted, &left.brick.axes)
	}
	return n
}

// divide partitions items halfway across the widest spread of their centres.
func divide(items []item) (mid int) {
	x0, y0, z0 := items[0].centre[0], items[0].centre[1], items[0].centre[2]
	x1, y1, z1 := x0, y0, z0
	for i := range items {
		x, y, z := items[i].centre[0], items[i].centre[1], items[i].centre[2]
		x0, y0, z0, x1, y1, z1 = min(x0, x), min(y0, y), min(z0, z), max(x1, x), max(y1, y), max(z1, z)
	}
	axis, half := 0, (x0+x1)/2
	if z1-z0 > max(x1-x0, y1-y0) {
		axis, half = 2, (z0+z1)/2
	} else if y1-y0 > x1-x0 {
		axis, half = 1, (y0+y1)/2
	}
	for i := range items {
		below := int(uint32(items[i].centre[axis]-half) >> 31)
		items[mid], items[i] = items[i], items[mid]
		mid += below
	}
	if mid == 0 || mid == len(items) {
		return len(items) / 2
	}
	return mid
}

// bound gives a node the bounds of a cluster.
func (b *builder) bound(n *node, c *cluster) {
	m := b.mesh
	n.count = c.count
	var room [3 * lanes]r3.Vec
	points := room[:3*c.count]
	for i, t := range c.triangles[:c.count] {
		points[3*i], points[3*i+1], points[3*i+2] = m.Points(t)
	}
	n.box = boxOf(points)
	if n.size = n.area(); n.size < b.long {
		return
	}
	var edge r3.Vec
	var longest float64
	for i := 0; i < len(points); i += 3 {
		for j := range 3 {
			if e := r3.Sub(points[i+j], points[i+(j+1)%3]); r3.Norm2(e) > longest {
				edge, longest = e, r3.Norm2(e)
			}
		}
	}
	if axes, ok := frame(edge, m.Normal(c.triangles[0])); ok {
		for i, p := range points {
			points[i] = r3.Vec{X: r3.Dot(p, axes[0]), Y: r3.Dot(p, axes[1]), Z: r3.Dot(p, axes[2])}
		}
		tilted := boxOf(points)
		b.offer(n, &tilted, &axes)
	}
}

// offer gives n a brick, if that is worth testing.
func (b *builder) offer(n *node, tilted *box, axes *[3]r3.Vec) {
	if size := math.Abs(tilted.area()); size < 0.6*n.size {
		n.brick, n.size = take(&b.bricks), size
		*n.brick = brickOf(tilted, axes)
	}
}
