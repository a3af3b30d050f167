package skeleton3d_test

import (
	"context"
	"fmt"
	"log"

	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d"
)

// One run gives the offset at any distance.
func Example() {
	solid, err := mesh.ReadFile("../testdata/bracket.stl")
	if err != nil {
		log.Fatal(err)
	}
	sk, err := skeleton3d.Compute(context.Background(), solid, skeleton3d.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, distance := range []float64{1, 3} {
		inner, err := sk.Offset(distance)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("volume at %g: %.0f\n", distance, inner.Volume())
	}
	fmt.Printf("gone at %.2f\n", sk.Depth())
	// Output:
	// volume at 1: 38941
	// volume at 3: 15768
	// gone at 5.00
}

func ExampleSkeleton_Graph() {
	cube, err := mesh.ReadFile("../testdata/cube.stl")
	if err != nil {
		log.Fatal(err)
	}
	sk, err := skeleton3d.Compute(context.Background(), cube, skeleton3d.Options{})
	if err != nil {
		log.Fatal(err)
	}
	g, err := sk.Graph(true)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(g.Nodes), "nodes,", len(g.Arcs), "arcs,", len(g.Sheets), "sheets,", len(g.Cells), "cells")
	// Output: 9 nodes, 8 arcs, 12 sheets, 6 cells
}
