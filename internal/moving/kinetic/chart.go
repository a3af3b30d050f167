package kinetic

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// NoPlane is the fourth plane of a Site that is a vertex at a given time.
const NoPlane = -1

// A Site is a point of the perturbed skeleton: an event, or a vertex at Time + t₀.
type Site struct {
	Planes [4]int32
	Time   float64
	Point  r3.Vec // correctly rounded, with no perturbation

	// Source is ^v for a vertex that left input vertex v at the start, and otherwise not negative.
	Source int32
}

// A Chart is a facet or a sheet seen along an axis. Its predicates on sites are
// those of the perturbed points, where every polygon is simple even if it has
// no size in the limit. It implements triangulate.Predicates.
type Chart struct {
	kernel *Kernel
	sites  []Site
	u, v   int  // the axes that remain
	flat   bool // the sites in hand are vertices of one facet at one time
	series []series
	known  []int32 // by site: 1 + its place in series, or 0; made on first use
	floor  int     // the part of the arena that series lives in
}

// A series is a site's two coordinates as (c₀ + t₀·c₁ + δ·c₂)/weight, with a
// positive weight.
type series struct {
	terms  [3][2]num
	weight num
	site   int32
}

// NewChart returns a chart of some sites, which it knows by their places.
func NewChart(planes *Planes, sites []Site) *Chart {
	return &Chart{kernel: NewKernel(planes), sites: sites}
}

// Facet turns the chart to look at a plane from outside the solid.
func (c *Chart) Facet(plane int32) {
	n := c.kernel.planes.normals[plane]
	c.turn([3]float64{-n.X, -n.Y, -n.Z}, true)
}

// Sheet turns the chart to look at the bisector of a and b from the side where a
// is the greater.
func (c *Chart) Sheet(a, b int32) {
	k := c.kernel
	// Any axis will do along which the normal's sign is certain.
	g, m := difference(&k.planes.rounded[b], &k.planes.rounded[a])
	n := [3]float64{g.x, g.y, g.z}
	if size := g.abs(); size.x+size.y+size.z <= 4*rowError*(m.x+m.y+m.z) {
		z, r := k.scratch(), k.load(a, b)
		for i := range n {
			n[i], _ = ratio(z.det2(r[1][i], r[1][colTime], r[0][i], r[0][colTime]), r[0][colTime].abs())
		}
	}
	c.turn(n, false)
}

// Axes returns the axes that remain, and the slope by which Less weighs the second.
func (c *Chart) Axes() (u, v int, slope float64) { return c.u, c.v, skew }

func (c *Chart) turn(normal [3]float64, flat bool) {
	axis := 0
	for i, x := range normal {
		if math.Abs(x) > math.Abs(normal[axis]) {
			axis = i
		}
	}
	if c.u, c.v = (axis+1)%3, (axis+2)%3; normal[axis] < 0 {
		c.u, c.v = c.v, c.u
	}
	for i := range c.series {
		c.known[c.series[i].site] = 0
	}
	c.flat, c.series, c.floor = flat, c.series[:0], 0
}

func (c *Chart) point(site int32) r2.Vec { return c.project(&c.sites[site].Point) }

func (c *Chart) project(p *r3.Vec) r2.Vec {
	xyz := [3]float64{p.X, p.Y, p.Z}
	return r2.Vec{X: xyz[c.u], Y: xyz[c.v]}
}

// together reports whether two sites left the same input vertex at the start, and
// are taken at one time. The step between them is then along their parting, however
// short it is, as it is at the start and among fixed planes.
func (c *Chart) together(i, j int32) bool {
	p, q := &c.sites[i], &c.sites[j]
	if p.Source < 0 && p.Source == q.Source {
		return p.Time == q.Time
	}
	return p.Time == 0 && q.Time == 0 && p.Point == q.Point && p.Planes[3] == NoPlane && q.Planes[3] == NoPlane
}

// parting returns the velocity of site j as seen from site i, and a bound on the
// error of each coordinate that leaves room for a few more roundings.
func (c *Chart) parting(i, j int32) (r2.Vec, float64) {
	p, q := c.sites[i].Planes, c.sites[j].Planes
	from, _, _ := c.kernel.planes.velocity(p[0], p[1], p[2])
	to, _, _ := c.kernel.planes.velocity(q[0], q[1], q[2])
	return r2.Sub(c.project(&to.Centre), c.project(&from.Centre)), 2 * (from.Radius + to.Radius)
}

func norm1(p r2.Vec) float64 { return math.Abs(p.X) + math.Abs(p.Y) }

// crossSign returns the sign of a × b, where each coordinate of a is off by at
// most slackA/2 and of b by slackB/2, or zero if it is not certain. Each slack is
// at least four units of its vector, so the other halves cover the roundings.
func crossSign(a, b r2.Vec, slackA, slackB float64) int {
	sign, _ := certain(r2.Cross(a, b), slackA*norm1(b)+slackB*norm1(a)+slackA*slackB)
	return sign
}

// expand makes sure that the sites have their series, and frees all other nums.
func (c *Chart) expand(sites ...int32) *arena {
	k, z := c.kernel, &c.kernel.arena
	if z.used = c.floor; c.known == nil {
		c.known = make([]int32, len(c.sites))
	}
	for _, i := range sites {
		if c.known[i] != 0 {
			continue
		}
		site, s := &c.sites[i], series{site: i}
		planes := site.Planes[:]
		if planes[3] == NoPlane {
			planes = planes[:3]
			k.rows[3] = [columns]num{colTime: z.float(-1), colConst: z.float(site.Time)}
		}
		k.load(planes...)
		term := func(n int) {
			point := k.meet()
			s.terms[n], s.weight = [2]num{point[c.u], point[c.v]}, point[colConst].abs()
			if point[colConst].neg {
				s.terms[n] = [2]num{point[c.u].negated(), point[c.v].negated()}
			}
		}
		term(0)
		if len(planes) == 3 {
			k.rows[0][colConst], k.rows[1][colConst], k.rows[2][colConst], k.rows[3][colConst] = num{}, num{}, num{}, z.float(1)
			term(1)
			k.rows[3][colConst] = num{}
		}
		k.shift(planes...)
		term(2)
		c.series = append(c.series, s)
		c.known[i] = int32(len(c.series))
	}
	c.floor = z.used
	return z
}

// step returns a term of the vector from site i to site j, times their weights.
func (c *Chart) step(i, j int32, term int) [2]num {
	z, p, q := &c.kernel.arena, &c.series[c.known[i]-1], &c.series[c.known[j]-1]
	return [2]num{
		z.det2(q.terms[term][0], q.weight, p.terms[term][0], p.weight),
		z.det2(q.terms[term][1], q.weight, p.terms[term][1], p.weight),
	}
}

// skew is the slope of the sweep line. Parts are not aligned with it, so that
// ties are rare; any value is correct.
const skew = 0.6180339887498949

// Less orders the sites by x + skew·y, and then by y.
func (c *Chart) Less(i, j int32) bool {
	p, q := c.point(i), c.point(j)
	if sign, _ := certain((q.X-p.X)+skew*(q.Y-p.Y), dotError*(norm1(p)+norm1(q))); sign != 0 || i == j {
		return sign > 0
	}
	if c.together(i, j) {
		step, slack := c.parting(i, j)
		if sign, _ := certain(step.X+skew*step.Y, 2*slack); sign != 0 {
			return sign > 0
		}
	}
	z, tie := c.expand(i, j), 0
	for term := range 3 {
		step := c.step(i, j, term)
		if sign := z.add(step[0], z.mul(step[1], z.float(skew))).sign(); sign != 0 {
			return sign > 0
		}
		if tie == 0 {
			tie = step[1].sign()
		}
	}
	return tie > 0
}

// Orient is positive if the sites turn counter-clockwise, and zero if they lie
// on a line.
func (c *Chart) Orient(i, j, l int32) int { return c.orient(i, j, l, 3) }

// HasArea reports whether a triangle keeps some area without the perturbation.
func (c *Chart) HasArea(i, j, l int32) bool { return c.orient(i, j, l, 1) != 0 }

// orient looks at the first so many terms of the sites' series.
func (c *Chart) orient(i, j, l int32, terms int) int {
	p, q, r := c.point(i), c.point(j), c.point(l)
	slack := 4 * unit * (norm1(p) + norm1(q) + norm1(r))
	if sign := crossSign(r2.Sub(q, p), r2.Sub(r, p), slack, slack); sign != 0 {
		return sign
	}
	if i == j || j == l || i == l || c.flat && c.sharedPlanes(i, j, l) == 2 {
		return 0
	}
	for range 3 {
		if c.together(i, j) {
			if terms == 1 && c.sites[i].Time == 0 {
				return 0
			}
			step, stepSlack := c.parting(i, j)
			onward, onwardSlack := r2.Sub(c.point(l), c.point(i)), slack
			if c.together(i, l) {
				onward, onwardSlack = c.parting(i, l)
			}
			if sign := crossSign(step, onward, stepSlack, onwardSlack); sign != 0 {
				return sign
			}
		}
		i, j, l = j, l, i
	}
	z := c.expand(i, j, l)
	var x, y [3][2]num
	cross := func(m, n int) num { return z.det2(x[m][0], x[m][1], y[n][0], y[n][1]) }
	for m := range terms {
		x[m], y[m] = c.step(i, j, m), c.step(i, l, m)
		for n := range m + 1 { // 1; t₀, t₀²; δ, δt₀, δ²
			term := cross(m, n)
			if n != m {
				term = z.add(term, cross(n, m))
			}
			if !term.isZero() {
				return term.sign()
			}
		}
	}
	return 0
}

func (c *Chart) sharedPlanes(i, j, l int32) (n int) {
	q, r := &c.sites[j].Planes, &c.sites[l].Planes
	for _, p := range c.sites[i].Planes[:3] {
		if (p == q[0] || p == q[1] || p == q[2]) && (p == r[0] || p == r[1] || p == r[2]) {
			n++
		}
	}
	return n
}
