package section_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/miter/miter/mesh"
	"github.com/miter/miter/section"
	"github.com/miter/miter/skeleton3d"
)

func ExampleSlicer() {
	solid, err := mesh.ReadFile("../testdata/bracket.stl")
	if err != nil {
		log.Fatal(err)
	}
	sk, err := skeleton3d.Compute(context.Background(), solid, skeleton3d.Options{Limit: 1})
	if err != nil {
		log.Fatal(err)
	}
	inner, err := sk.Offset(1)
	if err != nil {
		log.Fatal(err)
	}
	slicer, err := section.NewSlicer(solid, section.Options{Offsets: []section.Offset{{Distance: -1, Mesh: inner}}})
	if err != nil {
		log.Fatal(err)
	}
	s, err := slicer.Cut(5)
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range []float64{0.5, 1.5} {
		label, _ := s.Label(s.Locate(r2.Vec{X: x, Y: 5}))
		fmt.Println(x, label)
	}
	// Output:
	// 0.5 solid
	// 1.5 offset -1
}

func ExampleFacets() {
	solid, err := mesh.ReadFile("../testdata/cube.stl")
	if err != nil {
		log.Fatal(err)
	}
	facets, err := section.Facets(context.Background(), solid, nil, section.Output{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(facets), "facets; the first has", facets[0].Stats().Edges, "edges")
	// Output: 6 facets; the first has 4 edges
}
