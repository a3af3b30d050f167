package collide

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
)

// A cluster is a few triangles that hang together, and will be one leaf.
type cluster struct {
	triangles [lanes]int32
	count     int32
	hub       int32 // a vertex of high degree that they all have, or −1
	known     uint8 // a bit for each triangle that was found clear before
}

// note sets known from a list by triangle, and reports whether all of them are.
func (c *cluster) note(known []bool) bool {
	for lane, t := range c.triangles[:c.count] {
		if known[t] {
			c.known |= 1 << lane
		}
	}
	return int(c.known) == 1<<c.count-1
}

// farthest is how far from its seed a cluster may grow: the squared distance, over
// the sum of the squares of the seed's edges.
const farthest = 16

// hubDegree is the number of triangles from which a vertex is a hub.
const hubDegree = 32

// hubOf returns the vertex of t with the most triangles, or −1 if it has no hub.
func hubOf(m *surface.Mesh, top *surface.Topology, t int32) int32 {
	hub, most := int32(-1), int32(hubDegree-1)
	for _, v := range &m.Triangles[t] {
		if top.Degree[v] > most {
			hub, most = v, top.Degree[v]
		}
	}
	return hub
}

// clusters divides the triangles. A cluster grows from a seed, by the neighbour
// whose far corner is nearest to a corner of the seed. So long, thin triangles
// gather side by side, and small ones keep away from large ones.
func clusters(m *surface.Mesh, top *surface.Topology) []cluster {
	hubs := slices.ContainsFunc(top.Degree, func(d int32) bool { return d >= hubDegree })
	all := make([]cluster, 0, len(m.Triangles)/6+1)
	taken := make([]bool, len(m.Triangles))
	for seed := range int32(len(taken)) {
		if taken[seed] {
			continue
		}
		corners := &m.Triangles[seed]
		p, q, r := m.Vertices[corners[0]], m.Vertices[corners[1]], m.Vertices[corners[2]]
		limit := farthest * (r3.Norm2(r3.Sub(p, q)) + r3.Norm2(r3.Sub(q, r)) + r3.Norm2(r3.Sub(r, p)))
		distance := func(a, b r3.Vec) uint64 { return math.Float64bits(r3.Norm2(r3.Sub(a, b))) }
		c := cluster{hub: hubOf(m, top, seed)}
		// Each candidate is the upper bits of its distance, then its triangle.
		var frontier [3 * lanes]uint64
		for t, n := seed, 0; ; {
			if !taken[t] {
				taken[t], c.triangles[c.count] = true, t
				if c.count++; c.count == lanes {
					break
				}
				for _, h := range top.Ring[3*t : 3*t+3] {
					if taken[h/3] || hubs && hubOf(m, top, h/3) != c.hub {
						continue
					}
					far := m.Vertices[m.From(surface.Prev(h))]
					frontier[n] = min(distance(far, p), distance(far, q), distance(far, r))>>32<<32 | uint64(h/3)
					n++
				}
			}
			if n == 0 {
				break
			}
			n--
			best := frontier[n]
			for i, other := range frontier[:n] {
				best, frontier[i] = min(best, other), max(best, other)
			}
			if t = int32(best); best > math.Float64bits(limit) {
				break
			}
		}
		all = append(all, c)
	}
	return all
}
