package front

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/events"
	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/internal/scramble"
)

// A cap is a plane that cuts off a reflex edge or a tip that moves faster than the
// miter limit allows. It waits just ahead of a vertex, is born when the vertex
// reaches it, and is an ordinary facet from then on. Any such plane gives a valid
// solid, so it is chosen in floats; its birth is an exact event like any other.
//
// After every event, each edge and tip that is too sharp has a vertex that is
// about to die: it waits for a cap, or is a cap's corner that runs down the edge.
// The vertices that follow it are looked at in their turn. A vertex waits for one cap
// at a time, so what is much faster takes its place: a crack that waited for the
// slow cap of a blunt edge would cut deep meanwhile.
type capPlan struct {
	edge  [2]int32 // the planes of the edge that it cuts off, or None for a tip
	haste float64  // how much faster than the cap its edge or tip is
	birth float64  // a lower bound on the time
}

const (
	// A cap waits one to two capLeads of the solid's size ahead of its vertex.
	capLead = 0x1p-30
	// An edge's cap slopes along the edge by at most capSlope. That makes it cut off
	// a tetrahedron at one end, whose corner then runs to the other almost at once.
	capSlope = 0x1p-36
	// What is faster than the limit by less than this share stays sharp, so that
	// rounding does not decide about an edge of 60° under a limit of 2.
	limitSlack = 1e-6
	// An edge or tip waits for the cap of another that is up to this many times slower.
	patience = 4
	// Under a tighter limit than this, an edge is rounded in as few equal steps as pass.
	rounding = 1.1
)

// A capper keeps a run within its miter limit.
type capper struct {
	solid   *Solid
	surface *Surface
	slab    *Slab
	kernel  *kinetic.Kernel

	limit, step   float64 // step is the greatest angle between the normals at an edge
	size, fastest float64 // the solid's diagonal, and the greatest speed

	first   int32     // the plane of the first cap
	plans   []capPlan // by plane, from first
	most    int       // a bound on the plans, since nothing proves that they end
	waiting []int32   // by vertex: its cap, if it has the flag awaitsCap
	birth   kinetic.Event
}

// A moment is a point and time that the edge or tip in hand passes.
type moment struct {
	point r3.Vec
	time  float64
}

func newCapper(r *Run, size, fastest float64) *capper {
	limit, s := r.opts.MiterLimit, r.surface
	return &capper{
		solid: r.solid, surface: s, slab: &r.slab, kernel: r.kernel, limit: limit * (1 + limitSlack), step: 2 * math.Acos(1/(limit*(1+limitSlack))), size: size, fastest: fastest,
		first: int32(s.Planes.Len()), most: int(min(math.MaxInt32/16, float64(len(s.Vertices)+64)*(256+64/(limit-1)))),
	}
}

// awaited returns the cap that a vertex waits for, or None.
func (c *capper) awaited(v VertexID) int32 {
	if c.surface.Vertices[v].flags&awaitsCap == 0 {
		return None
	}
	return c.waiting[v]
}

// begin queues the births of a new slab. In the first, it plans the caps of the input.
func (c *capper) begin() error {
	s := c.surface
	if c.slab.From > 0 {
		for v := range VertexID(len(s.Vertices)) {
			if s.Vertices[v].Arc != None && c.awaited(v) != None {
				c.queueBirth(v)
			}
		}
		return nil
	}
	start := func(v VertexID) moment { return moment{point: c.solid.Points[^s.History.Arcs[s.Vertices[v].Arc].From]} }
	for i := range s.Edges {
		if e := &s.Edges[i]; c.needsCap(e) {
			if err := c.capEdge(e, start(e.Ends[0])); err != nil {
				return err
			}
		}
	}
	for v := range VertexID(len(s.Vertices)) {
		if normal, haste := c.tipHeading(v); haste > 0 {
			if err := c.capTip(v, normal, haste, start(v)); err != nil {
				return err
			}
		}
	}
	return nil
}

// update plans the caps of what an event has made.
func (c *capper) update(change *Change) error {
	for _, i := range change.Edges {
		if e := &c.surface.Edges[i]; c.needsCap(e) {
			if err := c.capEdge(e, c.present()); err != nil {
				return err
			}
		}
	}
	for _, v := range change.Born {
		if normal, haste := c.tipHeading(v); haste > 0 {
			if err := c.capTip(v, normal, haste, c.present()); err != nil {
				return err
			}
		}
	}
	return nil
}

// present returns the event in hand, to well within a cap's lead.
func (c *capper) present() (m moment) {
	// Its own bounds depend on what it has been compared with.
	e, q := &c.birth, c.slab.Now.Planes
	c.kernel.Meet(e, q[0], q[1], q[2], q[3])
	if m = (moment{e.Point.Centre, e.Late}); e.Point.Radius+(e.Late-e.Early)*c.fastest > c.lead(m)/8 {
		m.point, m.time = c.kernel.Place(q)
	}
	return m
}

// lead is the least distance at which a cap waits. It stays above the rounding of
// a solid that lies far from the origin.
func (c *capper) lead(m moment) float64 {
	return capLead*(c.size+4*c.fastest*m.time) + 0x1p-46
}

func (c *capper) speed(plane int32) float64 { return c.solid.Speeds[c.solid.Facets[plane]] }

// faster returns the faster of two planes, or the first.
func (c *capper) faster(a, b int32) int32 {
	if c.speed(b) > c.speed(a) {
		return b
	}
	return a
}

// shares returns the velocity of the line of two planes as a combination of their
// normals, times the square of the sine between them.
func (c *capper) shares(a, b int32) [2]float64 {
	wa, wb := c.speed(a), c.speed(b)
	versine := r3.Norm2(r3.Sub(c.surface.Planes.Normal(a), c.surface.Planes.Normal(b))) / 2
	return [2]float64{wa - wb + versine*wb, wb - wa + versine*wa}
}

// haste returns how much faster than its facets a reflex edge advances, or zero if the
// limit allows that. An edge whose velocity is not between its normals only slides
// along a facet.
func (c *capper) haste(e *Edge) float64 {
	a, b := e.Planes[0], e.Planes[1]
	na, nb, wa, wb := c.surface.Planes.Normal(a), c.surface.Planes.Normal(b), c.speed(a), c.speed(b)
	if e.Convex || r3.Dot(na, nb) > 0.999 || max(wa, wb) == kinetic.FixedWeight {
		return 0 // no limit is so tight, and fixed facets go nowhere
	}
	s, most, sine2 := c.shares(a, b), c.limit*max(wa, wb), r3.Norm2(r3.Cross(na, nb))
	if s[0] <= 0 || s[1] <= 0 || s[0]*wa+s[1]*wb <= most*most*sine2 {
		return 0
	}
	return math.Sqrt((s[0]*wa+s[1]*wb)/sine2) - max(wa, wb)
}

// isDue reports whether a vertex reaches its cap soon enough for something of a given haste.
func (c *capper) isDue(v VertexID, haste float64) bool {
	plane := c.awaited(v)
	return plane != None && haste <= patience*c.plans[plane-c.first].haste
}

// needsCap reports whether an edge is too sharp, and neither end is about to die.
// A vertex whose planes share a direction lasts only for an instant.
func (c *capper) needsCap(e *Edge) bool {
	if e.Convex {
		return false
	}
	haste := c.haste(e)
	if haste == 0 {
		return false
	}
	for end, third := range e.Third {
		running := third >= c.first && c.plans[third-c.first].edge == e.Planes && e.inside[end] < 0
		if running || c.isDue(e.Ends[end], haste) || c.kernel.Span(e.Planes[0], e.Planes[1], third) == 0 {
			return false
		}
	}
	return true
}

// capEdge puts a cap ahead of the end whose third plane is more nearly square to
// the edge. Its normal is the edge's velocity, turned a little toward that end.
func (c *capper) capEdge(e *Edge, m moment) error {
	a, b := e.Planes[0], e.Planes[1]
	na, nb, shares := c.surface.Planes.Normal(a), c.surface.Planes.Normal(b), c.shares(a, b)
	line := r3.Cross(na, nb)
	sine, end := surface.Length(line), 0
	if c.limit < rounding && c.speed(a) == c.speed(b) && sine > 0x1p-10 {
		// Halving an angle of three steps would make four.
		angle := math.Atan2(sine, r3.Dot(na, nb))
		if steps := math.Ceil(angle / c.step); int(steps)%2 == 1 && steps > 1 {
			turn := angle * (steps - 1) / 2 / steps
			shares = [2]float64{math.Sin(angle - turn), math.Sin(turn)}
		}
	}
	steepness := [2]float64{math.Abs(r3.Dot(line, c.surface.Planes.Normal(e.Third[0]))), math.Abs(r3.Dot(line, c.surface.Planes.Normal(e.Third[1])))}
	if steepness[1] > steepness[0] {
		end = 1
	}
	plane, passage, err := c.newCap(capPlan{edge: e.Planes, haste: c.haste(e)}, c.faster(a, b), m)
	if err != nil {
		return err
	}
	// The newborn cell is behind both planes, and on the edge's side of the third.
	v, third, inside := e.Ends[end], e.Third[end], e.inside[end]
	solidSide := int32(None)
	if inside > 0 {
		solidSide = third
	}
	if slope := min(capSlope, steepness[end]/16); sine > 0x1p-10 && slope > 0x1p-50 {
		ahead := r3.Unit(r3.Add(r3.Scale(shares[0], na), r3.Scale(shares[1], nb)))
		normal := r3.Add(ahead, r3.Scale(float64(2*end-1)*slope/sine, line))
		if c.kernel.DefineFacing(plane, normal, passage) && c.await(v, plane, solidSide) {
			return nil
		}
	}
	if c.kernel.DefineBetween(plane, [3]int32{a, b, third}, shares, -float64(inside)*capSlope/256, passage) && c.await(v, plane, solidSide) {
		return nil
	}
	return Broken("no cap fits a sharp edge", c.solid.Frame.PointOut(m.point))
}

// tipHeading returns the direction and the haste of a tip that needs a cap of its own:
// it is too fast, heads between its three normals, and cannot wait for its edges' caps.
func (c *capper) tipHeading(i VertexID) (heading r3.Vec, haste float64) {
	v, planes := &c.surface.Vertices[i], c.surface.Planes
	if v.Shape != Tip {
		return heading, 0
	}
	var lines [3]r3.Vec
	fastest := 0.0
	for k, plane := range v.Planes {
		lines[k] = r3.Cross(planes.Normal(v.Planes[(k+1)%3]), planes.Normal(v.Planes[(k+2)%3]))
		heading, fastest = r3.Add(heading, r3.Scale(c.speed(plane), lines[k])), max(fastest, c.speed(plane))
	}
	// The velocity is the heading over the determinant of the normals. A tip that
	// is within rounding of one of these tests is no faster than one of its edges.
	length := surface.Length(heading)
	speed := length / max(0, r3.Dot(lines[0], planes.Normal(v.Planes[0])))
	if length < 0x1p-30*fastest || speed <= c.limit*(1+limitSlack)*fastest || fastest == kinetic.FixedWeight {
		return heading, 0
	}
	heading, haste = r3.Scale(1/length, heading), speed-fastest
	for k, line := range lines {
		edge := c.haste(&c.surface.Edges[v.Edges[k]])
		if r3.Dot(heading, line) < 0x1p-44*(1+surface.Length(line)*fastest/length) || edge > 0 && speed <= patience*(edge+fastest) {
			return heading, 0
		}
	}
	if c.isDue(i, haste) || c.kernel.Span(v.Planes[0], v.Planes[1], v.Planes[2]) == 0 {
		return heading, 0
	}
	return heading, haste
}

func (c *capper) capTip(v VertexID, normal r3.Vec, haste float64, m moment) error {
	p := c.surface.Vertices[v].Planes
	plane, passage, err := c.newCap(capPlan{edge: [2]int32{None, None}, haste: haste}, c.faster(c.faster(p[0], p[1]), p[2]), m)
	if err != nil || c.kernel.DefineFacing(plane, normal, passage) && c.await(v, plane, None) {
		return err
	}
	return Broken("no cap fits a sharp tip", c.solid.Frame.PointOut(m.point))
}

// newCap makes room for a cap with the facet and the speed of its parent, and
// says where it is.
func (c *capper) newCap(plan capPlan, parent int32, m moment) (plane int32, at kinetic.Passage, err error) {
	if len(c.plans) >= c.most {
		return 0, at, fmt.Errorf("cutting off sharp corners comes to no end near %s, after %d cuts: try a larger miter limit", surface.Place(c.solid.Frame.PointOut(m.point)), c.most)
	}
	plane = c.surface.Planes.Grow(1)
	Push(&c.plans, plan)
	Push(&c.solid.Facets, c.solid.Facets[parent])
	Push(&c.surface.Facets, Facet{})
	lead := c.lead(m) * (1 + float64(scramble.Bits(uint64(plane))>>11)*0x1p-53)
	return plane, kinetic.Passage{Point: m.point, Time: m.time - lead/c.speed(parent), Weight: c.speed(parent)}, nil
}

// await lets a vertex wait for a cap, if it will reach it and cut off a
// tetrahedron on the solid side of the cap and of solidSide alone.
func (c *capper) await(i VertexID, plane, solidSide int32) bool {
	v, birth := &c.surface.Vertices[i], &c.birth
	q := kinetic.Sorted([4]int32{v.Planes[0], v.Planes[1], v.Planes[2], plane})
	if !c.kernel.Meet(birth, q[0], q[1], q[2], q[3]) || !c.slab.Ahead(c.kernel, birth) {
		return false
	}
	var newborn events.Cell
	for k, p := range q {
		if p == plane || p == solidSide {
			newborn |= 1 << k
		}
	}
	if tetrahedron(c.kernel, birth) != newborn.Opposite() {
		return false
	}
	for int(i) >= len(c.waiting) {
		Push(&c.waiting, None)
	}
	v.flags |= awaitsCap
	c.waiting[i], c.plans[plane-c.first].birth = plane, birth.Early
	c.queueBirth(i)
	return true
}

func (c *capper) queueBirth(i VertexID) {
	p, plane := c.surface.Vertices[i].Planes, c.waiting[i]
	if early := c.plans[plane-c.first].birth; early <= c.slab.To {
		c.slab.Offer(&Candidate{early, kinetic.Sorted([4]int32{p[0], p[1], p[2], plane}), c.surface.CauseOf(i)})
	}
}
