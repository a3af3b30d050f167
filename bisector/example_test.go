package bisector_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/bisector"
)

// A saddle can open into a ridge or a valley.
func Example() {
	saddle, err := bisector.NewVertex(r3.Vec{}, []r3.Vec{{X: 2, Z: 1}, {Y: 2, Z: -1}, {X: -3, Z: 1}, {Y: -3, Z: -2}})
	if err != nil {
		log.Fatal(err)
	}
	for tree := range bisector.Trees(saddle.Degree()) {
		g, err := saddle.Graph(tree)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(tree, "valid:", g.Valid, "convex edges:", g.ConvexEdges())
	}
	best, err := saddle.Split(context.Background(), bisector.Convex)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("chosen:", best.ConvexEdges())
	// Output:
	// [[0 1 3] [1 2 3]] valid: true convex edges: 3
	// [[0 2 3] [0 1 2]] valid: true convex edges: 2
	// chosen: 3
}
