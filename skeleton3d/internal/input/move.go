package input

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/group"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/moving/fan"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/scramble"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d/internal/front"
)

const (
	// A vertex moves, along each axis, by at most a share of the frame: wideReach,
	// or narrowReach if that would close a gap in the solid.
	wideReach, narrowReach = 0x1p-34, 0x1p-47
	// It moves by at most this share of the lowest triangle at it, so that none
	// tilts by more, unless that is below leastReach, a few steps of a float.
	moveTilt, leastReach = 0x1p-14, 0x1p-51
	// Vertices of a higher degree are split again only when the others are settled.
	cheapDegree = 12
	// A facet of more triangles than this is kept whole, if it can be.
	smallSide = 4
)

// axes is a set of the three axes.
type axes uint8

const allAxes axes = 7

// prepare returns the input with every vertex split. Moving vertices must leave a
// valid solid, or collisions that have already happened would be missed.
func prepare(ctx context.Context, solid *mesh.Mesh, opts Options) (in *builder, err error) {
	for _, reach := range []float64{wideReach, narrowReach} {
		if in, err = newBuilder(ctx, solid, opts); err != nil {
			return nil, err
		}
		if in.flat {
			// No vertex of a flattening can be moved, so it must be valid as it is.
			if len(in.splitAll(ctx, group.NewSets(len(in.Vertices)))) == 0 && (&mesh.Mesh{Vertices: in.Vertices, Triangles: solid.Triangles}).Check() == nil {
				return in, ctx.Err()
			}
			opts.Flatten = false
			return prepare(ctx, solid, opts)
		}
		in.reach = reach
		if err = in.splitVertices(ctx); err != nil {
			return nil, err
		}
		if err = in.recheck(slices.Sorted(maps.Keys(in.moved)), solid.Triangles); err == nil {
			return in, nil
		}
	}
	var at r3.Vec
	if problems, ok := errors.AsType[mesh.Problems](err); ok {
		at = in.frame.PointOut(problems[0].At)
	}
	return nil, fmt.Errorf("the solid all but touches itself at %s, where a vertex must move by 1e-14 of its size: widen or close that gap", surface.Place(at))
}

// splitVertices splits every vertex. One that has no valid split lies in a
// special position, as on a straight crease beside a fan. It is moved by a hair,
// which breaks the facets around it into triangles. That can pass the fault to a
// neighbour, but not for ever: a mesh with every vertex moved is generic.
func (in *builder) splitVertices(ctx context.Context) error {
	var waiting []int32
	for batch := []int32(group.NewSets(len(in.Vertices))); len(batch) > 0; {
		failed := in.splitAll(ctx, batch)
		if err := ctx.Err(); err != nil {
			return err
		}
		touched := map[int32]bool{}
		for _, v := range failed {
			if touched[v] {
				continue
			}
			changed, err := in.loosen(v)
			if err != nil {
				return err
			}
			for _, u := range changed {
				touched[u] = true
			}
			waiting = append(waiting, changed...)
		}
		slices.Sort(waiting)
		waiting = slices.Compact(waiting)
		isCheap := func(v int32) bool { return in.Degree[v] <= cheapDegree }
		batch = slices.DeleteFunc(slices.Clone(waiting), func(v int32) bool { return !isCheap(v) })
		if waiting = slices.DeleteFunc(waiting, isCheap); len(batch) == 0 {
			batch, waiting = waiting, nil
		}
	}
	return nil
}

// loosen moves v or, if that has not helped, its neighbours: first within their
// flat sides, and then freely. It returns the vertices that must be split again.
func (in *builder) loosen(v int32) (changed []int32, err error) {
	var neighbours []int32
	for _, h := range in.around(nil, v) {
		neighbours = append(neighbours, in.To(h))
	}
	for _, freely := range [2]bool{false, true} {
		for _, movers := range [2][]int32{{v}, neighbours} {
			for _, u := range movers {
				along := allAxes &^ in.moved[u]
				if along != 0 && !freely {
					along &^= in.heldAxis(u)
				}
				if along == 0 {
					continue
				}
				if changed, err = in.move(changed, u, along); err != nil {
					return nil, err
				}
			}
			if changed != nil {
				// A neighbour that stays in their common side leaves v as it was: unsplit.
				return append(changed, v), nil
			}
		}
	}
	at := in.frame.PointOut(in.Vertices[v])
	if in.Degree[v] > fan.MaxTangle {
		return nil, fmt.Errorf("the vertex at %s has %d ridges and valleys, and the limit is %d: blunt that point", surface.Place(at), in.Degree[v], fan.MaxTangle)
	}
	return nil, front.Broken("a vertex has no valid split", at)
}

// generic reports whether v and all its neighbours have moved freely.
func (in *builder) generic(v int32) bool {
	return in.moved[v] == allAxes && !slices.ContainsFunc(in.around(nil, v), func(h int32) bool { return in.moved[in.To(h)] != allAxes })
}

// heldAxis returns the axis of the largest facet at v that is square to one, if any.
// A move along the other two keeps that facet whole. Broken, it would put creases
// at all the far corners of its triangles, and one may be the hub of a huge fan.
func (in *builder) heldAxis(v int32) (held axes) {
	if in.sizes == nil {
		in.sizes = make([]int32, len(in.speeds))
		for _, f := range in.facetOf {
			in.sizes[f]++
		}
	}
	largest := int32(smallSide)
	for _, h := range in.around(nil, v) {
		if axis, size := in.squareTo(h/3), in.sizes[in.facetOf[h/3]]; axis != 0 && size > largest {
			held, largest = axis, size
		}
	}
	return held
}

// squareTo returns the axis that a triangle faces along, if any.
func (in *builder) squareTo(triangle int32) axes {
	c := in.Corners(triangle)
	p, q, r := surface.Array(c[0]), surface.Array(c[1]), surface.Array(c[2])
	for axis := range p {
		if p[axis] == q[axis] && q[axis] == r[axis] {
			return 1 << axis
		}
	}
	return 0
}

// move moves v along some axes, and appends the vertices whose planes that changes.
func (in *builder) move(changed []int32, v int32, along axes) ([]int32, error) {
	ring, reach := in.around(nil, v), in.reach
	for _, h := range ring {
		c := in.Corners(h / 3)
		longest := max(r3.Norm(r3.Sub(c[0], c[1])), r3.Norm(r3.Sub(c[1], c[2])), r3.Norm(r3.Sub(c[2], c[0])))
		reach = min(reach, moveTilt*r3.Norm(in.Normal(h/3))/longest)
	}
	tilted := slices.DeleteFunc(slices.Clone(ring), func(h int32) bool { return in.squareTo(h/3)&^along != 0 })
	p := surface.Array(in.Vertices[v])
	for axis := range p {
		if along>>axis&1 == 0 {
			continue
		}
		// A step of a quarter to the whole of the reach, either way.
		bits := scramble.Bits(^(uint64(v)*3 + uint64(axis)))
		step := math.Ldexp(float64(1<<20+bits>>32%(3<<20)), math.Ilogb(max(reach, leastReach))-22)
		p[axis] += math.Copysign(step, float64(bits&1)-0.5)
	}
	in.Vertices[v], in.moved[v] = kinetic.Snap(surface.Vec(p)), in.moved[v]|along
	for _, h := range ring {
		in.fold(h)
		in.fold(surface.Next(h))
	}
	firstNew := int32(in.planes.Len())
	for _, h := range tilted {
		if in.planeOf[h/3] >= firstNew {
			continue
		}
		plane := in.planes.Grow(1)
		in.planeFacet = append(in.planeFacet, in.facetOf[h/3])
		if !in.define(&in.workers[0].kernel, plane, h/3) {
			return nil, in.tooSmall(h / 3)
		}
		in.planeOf[h/3] = plane
		for stack := []int32{h / 3}; len(stack) > 0; {
			t := stack[len(stack)-1]
			stack, changed = stack[:len(stack)-1], append(changed, in.Triangles[t][:]...)
			for g := 3 * t; g < 3*t+3; g++ {
				if u := in.Twin[g] / 3; in.crease[g] == 0 && in.planeOf[u] != plane {
					in.planeOf[u] = plane
					stack = append(stack, u)
				}
			}
		}
	}
	return append(changed, v), nil
}
