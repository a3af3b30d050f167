package kinetic

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// The oracle gives the infinitesimals tiny real values, and takes plain
// determinants of long floats.
const (
	precision = 8000
	logT0     = -300
	logDelta  = -1000
	logTilt   = -2200
)

type long = *big.Float

func fresh() long                  { return new(big.Float).SetPrec(precision) }
func scaled(x float64, e int) long { return fresh().SetMantExp(fresh().SetFloat64(x), e) }
func times(a, b long) long         { return fresh().Mul(a, b) }
func plus(a, b long) long          { return fresh().Add(a, b) }
func minus(a, b long) long         { return fresh().Sub(a, b) }

func determinant(rows [][]long, cols ...int) long {
	if len(cols) == 1 {
		return rows[0][cols[0]]
	}
	sum := fresh()
	for i, c := range cols {
		term := times(rows[0][c], determinant(rows[1:], slices.Delete(slices.Clone(cols), i, i+1)...))
		if i%2 == 1 {
			term.Neg(term)
		}
		sum.Add(sum, term)
	}
	return sum
}

type oracle [][]long

func newOracle(p *Planes) (o oracle) {
	for i := range int32(p.Len()) {
		var exact [columns]num
		p.load(i, &exact)
		row, r := make([]long, columns), perturbation(i)
		for c := range row {
			row[c] = fresh().SetRat(exact[c].rat())
		}
		for c, by := range map[int]long{0: scaled(r.x, logTilt), 1: scaled(r.y, logTilt), 2: scaled(r.z, logTilt), colConst: scaled(r.e, logDelta)} {
			row[c] = minus(row[c], times(row[colTime], by))
		}
		o = append(o, row)
	}
	return o
}

// meet returns (x, y, z, t) where four rows are zero.
func meet(rows ...[]long) (point [4]long) {
	weight := determinant(rows, 0, 1, 2, 3)
	for c := range point {
		cols := []int{0, 1, 2, 3}
		cols[c] = colConst
		point[c] = fresh().Quo(determinant(rows, cols...), weight)
		point[c].Neg(point[c])
	}
	return point
}

func (o oracle) event(q [4]int32) [4]long { return meet(o[q[0]], o[q[1]], o[q[2]], o[q[3]]) }

func (o oracle) vertex(v [3]int32, time long) [4]long {
	return meet(o[v[0]], o[v[1]], o[v[2]], []long{fresh(), fresh(), fresh(), scaled(-1, 0), time})
}

func (o oracle) side(q int32, point [4]long) int {
	sum := o[q][colConst]
	for c, x := range point {
		sum = plus(sum, times(o[q][c], x))
	}
	return sum.Sign()
}

func instant(t float64) long { return plus(scaled(t, 0), scaled(1, logT0)) }

// tiedPlanes returns planes through the points of a small grid, so that every
// kind of tie occurs. Noise makes them near ties; a pencil passes through one point.
func tiedPlanes(rng *rand.Rand, noise float64, pencil bool) *Kernel {
	k := NewKernel(new(Planes))
	point := func() r3.Vec {
		x := func() float64 { return float64(rng.IntN(3)-1)/4 + noise*float64(rng.IntN(3)-1) }
		return r3.Vec{X: x(), Y: x(), Z: x()}
	}
	apex := point()
	k.planes.Grow(8)
	for i := int32(0); i < 8; {
		a, b, c := point(), point(), point()
		if pencil {
			a = apex
		}
		if i%2 == 0 {
			b.Z, c.Z = a.Z, a.Z
		}
		if k.Define(i, a, b, c, 1+float64(rng.IntN(8)/7)) {
			i++
		}
	}
	return k
}

func pick(rng *rand.Rand) (q [8]int32) {
	for i, j := range rng.Perm(len(q)) {
		q[i] = int32(j)
	}
	return q
}

var noises = []float64{0, 0, 0x1p-24, 0x1p-52}

func holds(b Ball, point [4]long) bool {
	for c, x := range []float64{b.Centre.X, b.Centre.Y, b.Centre.Z} {
		if miss, _ := minus(point[c], scaled(x, 0)).Float64(); math.Abs(miss) > b.Radius+0x1p-200 {
			return false
		}
	}
	return true
}

func TestEventsAgreeWithARealPerturbation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var tiers Tiers
	for round := range 40 {
		k := tiedPlanes(rng, noises[round%4], false)
		o := newOracle(k.planes)
		var events []*Event
		var points [][4]long
		for range 14 {
			q, e := pick(rng), new(Event)
			if got, want := k.Orient(q[0], q[1], q[2]), determinant([][]long{o[q[0]], o[q[1]], o[q[2]]}, 0, 1, 2).Sign(); got != want {
				t.Fatalf("round %d: Orient is %d, want %d", round, got, want)
			}
			point := o.event([4]int32(q[:4]))
			finite := !slices.ContainsFunc(point[:], func(x long) bool { return x.MantExp(nil) > 500 })
			if k.Meet(e, q[0], q[1], q[2], q[3]) != finite {
				t.Fatalf("round %d: Meet is %t", round, !finite)
			}
			if !finite {
				continue
			}
			if !holds(e.Point, point) || int(e.Closing) != k.Closing(q[0], q[1], q[2], q[3]) || k.Side(e, q[4]) != o.side(q[4], point) {
				t.Fatalf("round %d: wrong point, Closing or Side of %+v", round, e)
			}
			if v := [3]int32(q[4:7]); k.Span(v[0], v[1], v[2]) != 0 && k.SideDuring(v, q[0], e, new(Event)) != o.side(q[0], o.vertex(v, point[3])) {
				t.Fatalf("round %d: wrong SideDuring", round)
			}
			_, time := k.Place(e.Planes)
			if time < e.Early || time > e.Late || k.After(e, time) != (point[3].Cmp(instant(time)) > 0) {
				t.Fatalf("round %d: wrong bounds or After of %+v", round, e)
			}
			for i, other := range events {
				if got, want := k.Compare(e, other), point[3].Cmp(points[i][3]); got != want && !SamePlanes(e.Planes, other.Planes) {
					t.Fatalf("round %d: Compare is %d, want %d", round, got, want)
				}
				if a, b := e.Key(), other.Key(); k.CompareKeys(&a, &b)*k.Compare(e, other) < 0 {
					t.Fatalf("round %d: the keys disagree", round)
				}
			}
			events, points = append(events, e), append(points, point)
		}
		tiers.Add(k.Tiers)
	}
	if min(tiers.Float, tiers.Exact, tiers.Perturbed) < 50 {
		t.Errorf("a tier is hardly tested: %+v", tiers)
	}
}

func TestCornersAgreeWithARealPerturbation(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for round := range 40 {
		k := tiedPlanes(rng, noises[round%4], true)
		o := newOracle(k.planes)
		for range 8 {
			q := pick(rng)
			c := k.Corner(q[0], q[1], q[2])
			if c.Span == 0 {
				continue
			}
			if got, want := k.SideAtStart(&c, q[3]), o.side(q[3], o.vertex(c.Planes, instant(0))); got != want {
				t.Fatalf("round %d: SideAtStart is %d, want %d", round, got, want)
			}
			if point := o.vertex(c.Planes, instant(0.1)); !holds(k.Locate(c.Planes, 0.1), point) || !holds(around(k.Position(c.Planes, 0.1)), point) {
				t.Fatalf("round %d: a vertex is outside its ball", round)
			}
		}
	}
}

func TestChartsAgreeWithARealPerturbation(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for round := range 40 {
		pencil, time := round%8 < 4, 0.25
		if pencil && round%16 < 8 {
			time = 0
		}
		k := tiedPlanes(rng, noises[round%4], pencil)
		o := newOracle(k.planes)
		c := NewChart(k.planes, nil)
		var points [][]long
		c.Facet(0)
		for a := int32(1); a < 8; a++ {
			if v := [3]int32{0, a, 1 + (a+1)%7}; k.Span(v[0], v[1], v[2]) != 0 {
				c.sites = append(c.sites, Site{Planes: [4]int32{v[0], v[1], v[2], NoPlane}, Time: time, Point: k.Position(v, time)})
				p := o.vertex(v, instant(time))
				points = append(points, []long{p[c.u], p[c.v], scaled(1, 0)})
			}
		}
		for n := range max(len(points)-2, 0) {
			i, p := int32(n), points[n:n+3]
			key := plus(minus(p[1][0], p[0][0]), times(scaled(skew, 0), minus(p[1][1], p[0][1])))
			if c.Less(i, i+1) != (key.Sign() > 0) {
				t.Fatalf("round %d: wrong Less", round)
			}
			// The chart leaves out the tilt, so what only that decides is a line.
			want := 0
			if area := determinant(p, 0, 1, 2); area.MantExp(nil) > logTilt+100 {
				want = area.Sign()
			}
			if got := c.Orient(i, i+1, i+2); got != want {
				t.Fatalf("round %d: Orient is %d, want %d", round, got, want)
			}
		}
	}
}

func TestPolishedPointsAreCorrectlyRounded(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for round := range 4000 {
		k := tiedPlanes(rng, []float64{0, 0.01, 0x1p-12, 0x1p-24, 0x1p-40}[round%5], false)
		for range 10 {
			q, time := pick(rng), rng.Float64()
			if v := [3]int32(q[:3]); k.Span(v[0], v[1], v[2]) != 0 && k.Position(v, time) != k.exactPosition(v, time) {
				t.Fatalf("round %d: the vertex is at %v, want %v", round, k.Position(v, time), k.exactPosition(v, time))
			}
			if k.Closing(q[0], q[1], q[2], q[3]) != 0 {
				point, when := k.Place([4]int32(q[:4]))
				if want, wantTime := k.exactPlace([4]int32(q[:4])); point != want || when != wantTime {
					t.Fatalf("round %d: the event is at %v, %v, want %v, %v", round, point, when, want, wantTime)
				}
			}
		}
	}
}

func TestParallelPlanesHaveOneSpeed(t *testing.T) {
	k := NewKernel(new(Planes))
	k.planes.Grow(2)
	u, v := r3.Vec{X: 3. / 64, Y: 1. / 64, Z: 7. / 64}, r3.Vec{X: -1. / 64, Y: 5. / 64}
	k.Define(0, r3.Vec{}, u, v, 1)
	k.Define(1, r3.Vec{}, r3.Scale(3, u), r3.Add(u, v), 1)
	z, rows := k.scratch(), k.load(0, 1)
	if z.compareFractions(rows[0][0], rows[0][colTime], rows[1][0], rows[1][colTime]) != 0 {
		t.Error("the speeds differ")
	}
}
