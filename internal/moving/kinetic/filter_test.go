package kinetic

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/exact"
)

// Each test here drives one filter as near to its bound as it can. It fails if an error
// passes the bound, and also if none comes near, since it would then pin nothing.
type strain struct {
	t     *testing.T
	worst float64
}

// note compares a float and its bound with the fraction over/under.
func (s *strain) note(value, bound float64, over, under exact.Wide) {
	s.t.Helper()
	miss := exact.Sub(exact.Mul(exact.Widen(value), under), over)
	limit := exact.Mul(exact.Widen(bound), under)
	if miss.Sign() == 0 {
		return
	}
	if miss.Abs(miss).Cmp(limit.Abs(limit)) > 0 {
		got, _ := exact.Quotient(miss, under)
		s.t.Fatalf("%v is off by %v, past its bound of %v", value, math.Abs(got), bound)
	}
	share, _ := exact.Quotient(miss, limit)
	s.worst = max(s.worst, share)
}

func (s *strain) reached(share float64) {
	s.t.Helper()
	if s.t.Logf("the worst error is %.2f of its bound", s.worst); s.worst < share {
		s.t.Errorf("want at least %v", share)
	}
}

var one = exact.Widen(1)

// promisedRowError is what the derivations in filter.go assume of a row.
const promisedRowError = 3 * unit

// off returns x with all the error that a row may have, upward or downward.
func off(x, direction float64) exact.Wide {
	return exact.Add(exact.Widen(x), exact.Mul(exact.Widen(math.Abs(x)), exact.Widen(math.Copysign(promisedRowError, direction))))
}

// awkward returns a float just above ±1, where rounding errs the most.
func awkward(rng *rand.Rand) float64 { return math.Copysign(1+rng.Float64()/16, rng.Float64()-0.5) }

func entries(r row) [4]float64 { return [4]float64{r.x, r.y, r.z, r.e} }

// exactRow returns a plane's n and d, and its speed.
func exactRow(k *Kernel, plane int32) (r [4]exact.Wide, speed exact.Wide) {
	wide := func(a num) exact.Wide { return fresh().SetRat(a.rat()) }
	p := k.load(plane)[0]
	return [4]exact.Wide{wide(p[0]), wide(p[1]), wide(p[2]), wide(p[colConst])}, wide(p[colTime].negated())
}

// nearPlanes returns planes through one point, with slopes that differ by about the spread.
func nearPlanes(rng *rand.Rand, n int, spread float64) *Kernel {
	k := NewKernel(new(Planes))
	k.planes.Grow(n)
	apex := r3.Vec{X: spread * rng.Float64(), Y: spread * rng.Float64()}
	b, c := r3.Vec{X: 0.25, Z: rng.Float64() / 4}, r3.Vec{Y: 0.25, Z: rng.Float64() / 4}
	for i := range int32(n) {
		b.Y, c.X = spread*rng.Float64(), spread*rng.Float64()
		k.Define(i, Snap(apex), Snap(b), Snap(c), 1)
	}
	return k
}

func TestDifferencesKeepToRowError(t *testing.T) {
	if rowError > promisedRowError {
		t.Fatal("the other bounds must be derived again")
	}
	rng, s := rand.New(rand.NewPCG(1, 1)), strain{t: t}
	for round := range 500 {
		k := nearPlanes(rng, 2, []float64{0.2, 0.1, 0x1p-20, 0x1p-60, 0x1p-80}[round%5])
		a, aSpeed := exactRow(k, 0)
		b, bSpeed := exactRow(k, 1)
		g, m := difference(&k.planes.rounded[0], &k.planes.rounded[1])
		for c := range a {
			s.note(entries(g)[c], rowError*entries(m)[c], exact.Minor(b[c], aSpeed, a[c], bSpeed), exact.Mul(aSpeed, bSpeed))
		}
	}
	s.reached(0.51)
}

// strainedSystem returns rows, and true rows that differ from them in the way that
// changes the determinant most. Zeros leave one or two terms, whose errors can add up.
func strainedSystem(rng *rand.Rand) (s system, truth [3][4]exact.Wide) {
	direction := rng.Float64() - 0.5
	s.g = [3]row{{x: awkward(rng), e: awkward(rng)}, {y: awkward(rng)}, {z: awkward(rng)}}
	if rng.IntN(2) == 0 {
		s.g[1].z, s.g[2].y = awkward(rng), awkward(rng)
	}
	for i, g := range s.g {
		s.m[i] = g.abs()
		cofactors := entries(s.g[(i+1)%3].cross(s.g[(i+2)%3]))
		for c, x := range entries(g) {
			truth[i][c] = off(x, direction*cofactors[c])
		}
	}
	return s, truth
}

func det(rows *[3][4]exact.Wide, columns [3]int) exact.Wide {
	var m [3][3]exact.Wide
	for i := range m {
		for j, c := range columns {
			m[i][j] = rows[i][c]
		}
	}
	return exact.Det(m[0], m[1], m[2])
}

func TestDeterminantsKeepToDetError(t *testing.T) {
	rng, signs, points := rand.New(rand.NewPCG(2, 2)), strain{t: t}, strain{t: t}
	for range 3000 {
		s, truth := strainedSystem(rng)
		value, bound := s.determinant()
		under := det(&truth, [3]int{0, 1, 2})
		signs.note(value, bound, under, one)
		if ball, sign, _ := s.solve(); sign != 0 {
			over := det(&truth, [3]int{3, 1, 2})
			points.note(ball.Centre.X, ball.Radius, over.Neg(over), under)
		}
	}
	signs.reached(0.7)
	points.reached(0.08)
}

func TestValuesKeepToDotError(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(3, 3)), [2]strain{{t: t}, {t: t}}
	for round := range 4000 {
		g, direction := row{awkward(rng), awkward(rng) / 64, awkward(rng) / 64, awkward(rng) / 64}, rng.Float64()-0.5
		ball := Ball{Centre: r3.Vec{X: awkward(rng), Y: awkward(rng), Z: awkward(rng)}}
		point := [4]float64{ball.Centre.X, ball.Centre.Y, ball.Centre.Z, 1}
		if round%2 == 1 { // all the error comes from the radius
			r := math.Abs(awkward(rng))
			g.e, ball, direction = 0, Ball{Radius: r}, 1
			point = [4]float64{math.Copysign(r, g.x), math.Copysign(r, g.y), math.Copysign(r, g.z), 1}
		}
		truth := exact.Widen(0)
		for c, x := range entries(g) {
			truth = exact.Add(truth, exact.Mul(off(x, direction*point[c]), exact.Widen(point[c])))
		}
		value, bound := ball.value(g, g.abs())
		s[round%2].note(value, bound, truth, one)
	}
	s[0].reached(0.7)
	s[1].reached(0.99)
}

func TestShiftsOfEventsKeepToTheirBound(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(4, 4)), strain{t: t}
	for range 400 {
		k, e := tiedPlanes(rng, 0.01, false), new(Event)
		for range 5 {
			if q := pick(rng); k.Meet(e, q[0], q[1], q[2], q[3]) {
				shift := k.refine(e).shift
				k.scratch()
				k.load(q[:4]...)
				k.shift(q[:4]...)
				point := k.meet()
				s.note(shift.value, shift.bound, fresh().SetRat(point[colTime].rat()), fresh().SetRat(point[colConst].rat()))
			}
		}
	}
	s.reached(0.2)
}

// Planes that all but share a direction, or all but lie round a cone, have signs that
// rounding alone would get wrong half of the time.
func TestNearlyDegenerateSigns(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for round := range 600 {
		k := NewKernel(new(Planes))
		k.planes.Grow(5)
		axis := r3.Unit(r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()})
		tilt := []float64{0, 0.3, 0, 40}[round%4]
		var (
			normals [5][3]exact.Wide
			speeds  [5]exact.Wide
			star    Star
			inStar  StarCorner
		)
		for i := range int32(5) {
			across := r3.Unit(r3.Cross(axis, r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}))
			k.Define(i, r3.Vec{}, r3.Scale(1./128, across), r3.Scale((1+rng.Float64())/256, r3.Add(axis, r3.Scale(tilt, r3.Cross(axis, across)))), 1)
			r, speed := exactRow(k, i)
			normals[i], speeds[i] = [3]exact.Wide(r[:3]), speed
		}
		k.Survey(&star, []int32{0, 1, 2, 3, 4})
		span := func(a, b, c int) exact.Wide { return exact.Det(normals[a], normals[b], normals[c]) }
		want := span(1, 2, 3).Sign()
		corner := k.Corner(1, 2, 3)
		star.Corner(&inStar, 1, 2, 3)
		if k.Span(1, 2, 3) != want || int(corner.Span) != want || int(inStar.Span) != want {
			t.Fatalf("round %d: a span is wrong", round)
		}
		closing := exact.Sub(exact.Minor(speeds[1], span(2, 3, 4), speeds[2], span(1, 3, 4)), exact.Minor(speeds[4], span(1, 2, 3), speeds[3], span(1, 2, 4))).Sign()
		if k.Closing(1, 2, 3, 4) != closing || k.SideAtStart(&corner, 4) != closing*want || int(star.Side(&inStar, 4)) != closing*want {
			t.Fatalf("round %d: a side is wrong", round)
		}
		if negative, sure := k.Signs([]int32{1, 2, 3, 4}); sure && (1-2*int(negative>>0b0111&1) != want || 1-2*int(negative>>0b1111&1) != closing) {
			t.Fatalf("round %d: the signs found at once are wrong", round)
		}
	}
}

// Faint slopes leave every plane the same speed along an axis, so only the shifts decide.
func TestLevelCornersAgreeWithARealPerturbation(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	levels := 0
	for round := range 60 {
		k, slope := NewKernel(new(Planes)), []float64{0x1p-50, 0x1p-28}[round%2]
		k.planes.Grow(4)
		for i := range int32(4) {
			k.Define(i, r3.Vec{}, Snap(r3.Vec{X: 0.25, Z: slope * rng.Float64()}), Snap(r3.Vec{Y: 0.25, Z: slope * rng.Float64()}), 1)
		}
		o, c := newOracle(k.planes), k.Corner(0, 1, 2)
		if got, want := k.SideAtStart(&c, 3), o.side(3, o.vertex(c.Planes, instant(0))); got != want {
			t.Fatalf("round %d: SideAtStart is %d, want %d", round, got, want)
		}
		if c.level {
			levels++
		}
	}
	if levels < 30 || levels == 60 {
		t.Errorf("%d corners of 60 are level, want both sorts", levels)
	}
}
