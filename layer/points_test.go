package layer

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

var pointTables = []string{
	"1.5,2\n-3,4",
	"a,b\n1.5,2\n\n-3,4\n",
	"Wells of 2026\nX (m);Y (m)\n1,5;2\n-3;4",
	"id\tlat\tlon\n7\t2\t1.5\n8\t4\t-3",
	"1.5 2 church\n-3 4 mill",
}

func TestParsePoints(t *testing.T) {
	for _, text := range pointTables {
		if got, err := parsePoints([]byte(text)); err != nil || !slices.Equal(got, []r2.Vec{{X: 1.5, Y: 2}, {X: -3, Y: 4}}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"1,two\n3,4":   "line 1",
		"x,y\n1,2\n3,": "line 3",
		"7,1,2":        "add a header",
		"x,y\nNaN,1":   "line 2",
		"x,y\n#N/A,1":  "line 2",
		"":             "no row",
		"hello":        "no row",
	} {
		if _, err := parsePoints([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzPoints(f *testing.F) {
	for _, text := range pointTables {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if points, _ := parsePoints([]byte(text)); len(points) > 1+strings.Count(text, "\n") {
			t.Errorf("%d points", len(points))
		}
	})
}
