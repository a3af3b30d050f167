package skeleton3d

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/events"
)

// cones measure the cells: each is a sum of cones from a point of its facet.
type cones struct {
	*trace
	apex  []r3.Vec     // by plane
	sizes [][2]float64 // by sheet and by its facet: the signed volume of the cone over it
}

func newCones(t *trace, sheets int) *cones {
	c := &cones{t, make([]r3.Vec, t.planes.Len()), make([][2]float64, sheets)}
	for i := range t.startSpans() {
		for _, plane := range t.history.Spans[i].Planes {
			c.apex[plane] = t.points[t.history.Spans[i].Arcs[0]]
		}
	}
	// A cap has no facet on the solid, so its apex is where its plane was then.
	for i := 0; i < len(t.history.Nodes) && int(t.firstCap) < len(c.apex); i++ {
		if n := &t.history.Nodes[i]; n.Kind == events.CapBirth {
			plane := n.Planes[3]
			c.apex[plane] = r3.Sub(t.points[t.starts+i], r3.Scale(t.times[i]*t.speeds[t.planeFacet[plane]], t.planes.Normal(plane)))
		}
	}
	return c
}

// measure notes the cones over a region as those of one of its sheets.
func (c *cones) measure(sheet int32, r *region) {
	for side, plane := range r.planes {
		apex, sum := c.apex[plane], 0.0
		at := func(site int32) r3.Vec { return r3.Sub(c.points[site], apex) }
		for _, t := range r.triangles {
			sum += r3.Dot(at(t[0]), r3.Cross(at(t[1]), at(t[2])))
		}
		if !c.vanished {
			// The cell's lid is a fan from the point above the apex.
			above := r3.Scale(c.frame.In(c.limit)*c.speeds[c.planeFacet[plane]], c.planes.Normal(plane))
			for i, e := range r.edges {
				if onOffset(r.rims[i]) {
					sum += r3.Dot(above, r3.Cross(at(e[1]), at(e[0])))
				}
			}
		}
		c.sizes[sheet][side] = float64(1-2*side) * sum / 6
	}
}

// volumes returns the volume of each facet's cell.
func (c *cones) volumes(sheets []Sheet) []float64 {
	volumes := make([]float64, len(c.speeds))
	for i, sizes := range c.sizes {
		volumes[sheets[i].Facets[0]] += sizes[0]
		volumes[sheets[i].Facets[1]] += sizes[1]
	}
	for i, v := range volumes {
		volumes[i] = c.frame.Out(c.frame.Out(c.frame.Out(v)))
	}
	return volumes
}
