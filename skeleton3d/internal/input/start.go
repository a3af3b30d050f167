package input

import (
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/skeleton3d/internal/front"
)

// wavefront joins the splits of the input's vertices along its creases. The splits' own
// edges are numbered first, by their vertices, and then the others, by their half-edges.
func (in *builder) wavefront(whole bool) *front.Surface {
	const grain = 1024
	var (
		corners = make([]int32, len(in.splits)+1) // by vertex: the number of its first corner
		blocks  = (len(in.splits) + grain - 1) / grain
		joins   = make([][]int32, (len(in.Twin)+grain-1)/grain)
		firsts  = make([]int, blocks+len(joins)+1) // by block, of vertices and then of joins: its first edge
		store   = make([]int32, len(in.Twin))
	)
	parallel.For(len(joins)+1, 1, func(_, job, _ int) {
		if job == 0 {
			for v := range in.splits {
				corners[v+1] = corners[v] + int32(len(in.splits[v].Corners))
				firsts[v/grain+1] += len(in.splits[v].Edges)
			}
			return
		}
		lo, hi := (job-1)*grain, min(job*grain, len(store))
		joins[job-1] = in.joins(store[lo:hi], int32(lo))
		firsts[blocks+job] = len(joins[job-1])
	})
	for i := range firsts[1:] {
		firsts[i+1] += firsts[i]
	}
	startVertices := func(w *front.Surface) {
		parallel.For(len(in.splits), grain, func(_, lo, hi int) {
			for v := lo; v < hi; v++ {
				for i, planes := range in.splits[v].Corners {
					w.StartVertex(front.VertexID(corners[v])+front.VertexID(i), planes, int32(v))
				}
			}
		})
	}
	startEdges := func(w *front.Surface) {
		parallel.For(blocks+len(joins), 1, func(_, block, _ int) {
			edge := front.EdgeID(firsts[block])
			if block >= blocks {
				for i, h := range joins[block-blocks] {
					back := in.back(h)
					from, to := corners[in.From(h)]+in.ends[h], corners[in.From(back)]+in.ends[back]
					w.StartEdge(edge+front.EdgeID(i), in.planeOf[h/3], in.planeOf[back/3], front.VertexID(from), front.VertexID(to), in.crease[h] > 0)
				}
				return
			}
			for v := block * grain; v < min((block+1)*grain, len(in.splits)); v++ {
				for _, e := range in.splits[v].Edges {
					w.StartEdge(edge, e.Left, e.Right, front.VertexID(corners[v]+e.From), front.VertexID(corners[v]+e.To), e.Convex)
					edge++
				}
			}
		})
	}
	return front.NewSurface(in.planes, front.Size{Vertices: int(corners[len(in.splits)]), Edges: firsts[len(firsts)-1], Whole: whole}, startVertices, startEdges)
}

// joins fills some room with the first half-edge of each edge that joins two splits,
// among as many half-edges from lo on.
func (in *builder) joins(room []int32, lo int32) []int32 {
	n := 0
	for h := lo; h < lo+int32(len(room)); h++ {
		if in.crease[h] != 0 && in.ends[h] >= 0 {
			room[n] = h
			n += surface.Bit(h < in.back(h))
		}
	}
	return room[:n]
}

// back follows a crease to the next split that has a corner on it, and returns the
// half-edge that leads back from there.
func (in *builder) back(h int32) int32 {
	back := in.Twin[h]
	for in.ends[back] < 0 {
		back = in.Twin[^in.ends[back]]
	}
	return back
}
