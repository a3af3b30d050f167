package events

import (
	"math/bits"
	"testing"
)

func TestThereAre168Functions(t *testing.T) {
	if n := len(monotone(4)); n != 168 {
		t.Errorf("got %d", n)
	}
}

func TestEveryKindOccursAndKeepsItsName(t *testing.T) {
	seen := map[Kind]bool{}
	for row := range Rows() {
		seen[row.Kind] = true
	}
	for k := Collapse; k <= EdgeEdgeTouch; k++ {
		var back Kind
		if err := back.UnmarshalText([]byte(k.String())); !seen[k] || err != nil || back != k {
			t.Errorf("%v: in the table %t, read back as %v, %v", k, seen[k], back, err)
		}
	}
}

// degree counts the rays, which an event must leave as they are.
func degree(t *testing.T, row Row, after State) (n int) {
	t.Helper()
	for _, l := range Lines() {
		for _, ray := range []Cell{row.Dying ^ 1<<l[2], row.Dying ^ 1<<l[3]} {
			e := row.Before.Piece(l[0], l[1], ray)
			if e != after.Piece(l[0], l[1], ray) {
				t.Fatalf("%+v changes a ray", row)
			}
			if e != Absent {
				n++
			}
		}
	}
	return n
}

// The paper finds that only the saddle of degree 4 leaves a choice.
func TestOnlySaddlesLeaveAChoice(t *testing.T) {
	saddles := 0
	for row := range Rows() {
		rays := degree(t, row, row.Convex.Edges)
		if degree(t, row, row.Reflex.Edges); row.Convex == row.Reflex {
			continue
		}
		saddles++
		if rays != 4 || row.Kind != VertexTouch || bits.OnesCount8(row.Convex.Vertices) != 2 {
			t.Errorf("%+v leaves a choice", row)
		}
		for _, l := range Lines() {
			if row.Convex.Vertices == 1<<l[2]|1<<l[3] && row.Convex.Edges.Piece(l[0], l[1], row.Dying.Opposite()) != Convex ||
				row.Reflex.Vertices == 1<<l[2]|1<<l[3] && row.Reflex.Edges.Piece(l[0], l[1], row.Dying.Opposite()) != Reflex {
				t.Errorf("%+v makes the wrong edge", row)
			}
		}
	}
	if saddles == 0 {
		t.Error("no saddle")
	}
}

// The search in skeleton3d looks for four things only. This is why that is enough.
func TestFourSignsShowEveryEvent(t *testing.T) {
	for row := range Rows() {
		if !shows(row) {
			t.Errorf("nothing shows %+v", row)
		}
	}
}

func shows(row Row) bool {
	solidAt := func(plane int) bool { return row.Dying>>plane&1 == 1 }
	// at returns the edges on the line of i and j that end at the corner off plane d.
	at := func(i, j, d int) (kinds []Edge) {
		inner, outer := row.Before.Piece(i, j, row.Dying), row.Before.Piece(i, j, row.Dying^1<<(6-i-j-d))
		for _, e := range []Edge{inner, outer} {
			if e != Absent && inner != outer {
				kinds = append(kinds, e)
			}
		}
		return kinds
	}
	has := func(i, j int, kind Edge) bool {
		for c := range Cell(16) {
			if row.Before.Piece(i, j, c) == kind {
				return true
			}
		}
		return false
	}
	for _, l := range Lines() {
		a, b := l[0], l[1]
		if e := row.Before.Piece(a, b, row.Dying); e != Absent && len(at(a, b, l[2])) > 0 && len(at(a, b, l[3])) > 0 {
			return true // an edge collapses
		}
		if row.Dying == 15 && has(a, b, Reflex) && has(l[2], l[3], Reflex) {
			return true // two reflex edges face each other
		}
		for _, rest := range [][2]int{{l[2], l[3]}, {l[3], l[2]}} {
			x, d := rest[0], rest[1]
			xa, xb, ab := at(x, a, d), at(x, b, d), at(a, b, d)
			if len(xa) != 1 || len(xb) != 1 || len(ab) != 1 || xa[0] != xb[0] {
				continue
			}
			if xa[0] == Reflex && ab[0] == Reflex && row.Dying == 15 {
				return true // a tip faces a facet
			}
			facing := solidAt(a) == (xa[0] == Convex) && solidAt(b) == solidAt(a)
			if xa[0] != ab[0] && facing && (solidAt(d) && has(x, d, Convex) || !solidAt(d) && has(x, d, Reflex)) {
				return true // a notch points at an edge of its facet
			}
		}
	}
	return false
}
