package mesh_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/mesh"
)

func ExampleMesh_Check() {
	tetrahedron := &mesh.Mesh{
		Vertices:  []r3.Vec{{}, {X: 1}, {Y: 1}, {Z: 1}},
		Triangles: [][3]int32{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}},
	}
	fmt.Println(tetrahedron.Check())
	tetrahedron.Triangles = append(tetrahedron.Triangles, [3]int32{1, 2, 3})
	fmt.Println(tetrahedron.Check())
	// Output:
	// not a valid solid: 3 open edges, the first at (0.5, 0.5, 0)
	// <nil>
}

func ExampleMesh_Repair() {
	damaged, err := mesh.ReadFile("../testdata/damaged.obj")
	if err != nil {
		log.Fatal(err)
	}
	solid, repairs, err := damaged.Repair(context.Background(), mesh.Float64)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: volume %.0f\n", repairs, solid.Volume())
	// Output: flipped 2 triangles, closed 1 hole, resolved 18 crossings: volume 15000
}
