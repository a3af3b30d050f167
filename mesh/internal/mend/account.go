package mend

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
)

// What tidying may do, in tolerances. Each step of a cleaner is within one, so the
// only others that could move the surface further are rounding and cutting.
const (
	tidyGrowth  = 16 // the most by which trouble widens the tolerance
	maxRounding = 8  // how far rounding may move a vertex
	maxDepth    = 64 // how deep a crossing may be that is cut away
	maxMeanMove = 4  // the change in volume over the area, in the widest tolerance used
)

// worstRounding returns the vertex in use that rounding to float32 moves the most.
func worstRounding(m *surface.Mesh) (at r3.Vec, moved float64) {
	type move struct {
		from    r3.Vec
		squared float64
	}
	used := m.Used()
	for _, worst := range parallel.Collect(len(used), 2*grain, func(dst []move, lo, hi int) []move {
		var worst move
		for v := lo; v < hi; v++ {
			if d := r3.Norm2(r3.Sub(surface.Single(m.Vertices[v]), m.Vertices[v])); d > worst.squared && used[v] {
				worst = move{m.Vertices[v], d}
			}
		}
		return append(dst, worst)
	}) {
		if worst.squared > moved {
			at, moved = worst.from, worst.squared
		}
	}
	return at, math.Sqrt(moved)
}

// account fails, at the given place, if the solid's volume differs from that before
// by more than the tolerance explains.
func (j *job) account(before surface.Content, at r3.Vec) error {
	volume, doubt := 0.0, before.Doubt
	for _, shell := range j.contents {
		volume, doubt = volume+shell.Volume, doubt+shell.Doubt
	}
	if math.Abs(volume-before.Volume) <= maxMeanMove*j.widest*before.Area+doubt {
		return nil
	}
	return &Failure{fmt.Sprintf("tidying would change its volume from %.7g to %.7g", before.Volume, volume), at}
}

// refuseDeep fails at the first crossing that is deeper than the job allows.
func (j *job) refuseDeep(contacts [][2]int32) error {
	if j.deepest == 0 {
		return nil
	}
	for _, pair := range contacts {
		s, t := j.mesh.Corners(pair[0]), j.mesh.Corners(pair[1])
		if depth := penetration(s, t); depth > j.deepest {
			return &Failure{fmt.Sprintf("it crosses itself by %.3g, which is more than rounding explains", depth), s.Centroid()}
		}
	}
	return nil
}

// penetration returns how far one triangle must move to be clear of another. The
// shortest way out is square to two of their six edges.
func penetration(s, t r3.Triangle) float64 {
	var edges [6]r3.Vec
	for i := range 3 {
		edges[i], edges[3+i] = r3.Sub(s[after(i)], s[i]), r3.Sub(t[after(i)], t[i])
	}
	least := math.Inf(1)
	for i, u := range edges {
		for _, v := range edges[:i] {
			way := surface.Unit(r3.Cross(u, v))
			if way == (r3.Vec{}) {
				continue
			}
			height := func(p r3.Vec) float64 { return r3.Dot(way, r3.Sub(p, s[0])) }
			a, b, x, y, z := height(s[1]), height(s[2]), height(t[0]), height(t[1]), height(t[2])
			least = min(least, max(0, a, b)-min(x, y, z), max(x, y, z)-min(0, a, b))
		}
	}
	return least
}
