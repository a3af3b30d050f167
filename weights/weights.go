package weights

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/mesh"
)

// Rules is the content of a weights file.
type Rules struct {
	prefix string // of errors: the file's name
	rules  []rule
}

type rule struct {
	line     int
	selector selector
	weight   float64
}

// A selector sets chosen[i] for each triangle i that it selects.
type selector interface {
	choose(chosen []bool, file *mesh.Model, solid *mesh.Mesh) error
}

// Apply returns a weight for each triangle of solid, which is file.Mesh or a
// repaired copy of it. A line that names what the file lacks, or a direction in
// which nothing faces, is an error.
func (r *Rules) Apply(file *mesh.Model, solid *mesh.Mesh) ([]float64, error) {
	weights := slices.Repeat([]float64{1}, len(solid.Triangles))
	chosen := make([]bool, len(weights))
	for _, rule := range r.rules {
		clear(chosen)
		if err := rule.selector.choose(chosen, file, solid); err != nil {
			return nil, fmt.Errorf("%sline %d: %w", r.prefix, rule.line, err)
		}
		for i, yes := range chosen {
			if yes {
				weights[i] = rule.weight
			}
		}
	}
	return weights, nil
}

type everything struct{}

func (everything) choose(chosen []bool, _ *mesh.Model, _ *mesh.Mesh) error {
	for i := range chosen {
		chosen[i] = true
	}
	return nil
}

// byAngle selects facets whose outward normal makes an angle of about degrees with axis.
type byAngle struct {
	axis            r3.Vec
	degrees, within float64
}

func (s byAngle) choose(chosen []bool, _ *mesh.Model, solid *mesh.Mesh) error {
	nearest := math.Inf(1)
	for i := range chosen {
		a, b, c := solid.Corners(i)
		normal := r3.Triangle{a, b, c}.Normal()
		off := math.Abs(math.Atan2(r3.Norm(r3.Cross(normal, s.axis)), r3.Dot(normal, s.axis))*180/math.Pi - s.degrees)
		// The slack keeps a 45° chamfer whole under "within 45".
		chosen[i], nearest = off <= s.within+0.01, min(nearest, off)
	}
	if !slices.Contains(chosen, true) {
		return fmt.Errorf(`no facet lies that way to within %g°; the nearest is %.3g° off, so put "within %g" before the weight`, s.within, nearest, math.Ceil(nearest))
	}
	return nil
}

// byNumber selects the file's faces in ranges that include both ends.
type byNumber [][2]int

func (s byNumber) choose(chosen []bool, file *mesh.Model, solid *mesh.Mesh) error {
	faces := make([]bool, file.Faces)
	for _, r := range s {
		if r[1] >= file.Faces {
			return fmt.Errorf("there is no triangle %d; the mesh has %d faces, numbered from 0", r[1], file.Faces)
		}
		for face := r[0]; face <= r[1]; face++ {
			faces[face] = true
		}
	}
	if len(solid.Tags) != len(chosen) {
		return errors.New("the mesh has no Tags to say which face each triangle came from")
	}
	for i, face := range solid.Tags {
		chosen[i] = face >= 0 && int(face) < len(faces) && faces[face]
	}
	return nil
}

// byName selects a group or a material. Letter case counts only if it must.
type byName struct {
	name     string
	material bool
}

func (s byName) choose(chosen []bool, file *mesh.Model, solid *mesh.Mesh) error {
	var exact, folded byNumber
	var names []string
	for _, g := range file.Groups {
		switch {
		case g.Material != s.material:
		case g.Name == s.name:
			exact = append(exact, [2]int{g.First, g.End - 1})
		case strings.EqualFold(g.Name, s.name):
			folded = append(folded, [2]int{g.First, g.End - 1})
		case len(names) < 10 && !slices.Contains(names, g.Name):
			names = append(names, g.Name)
		}
	}
	if exact == nil {
		exact = folded
	}
	if exact != nil {
		return exact.choose(chosen, file, solid)
	}
	kind := "group"
	if s.material {
		kind = "material"
	}
	return fmt.Errorf("the mesh has no %s %q; it has %s", kind, s.name, cmp.Or(strings.Join(names, ", "), "none, so select by direction or triangle"))
}
