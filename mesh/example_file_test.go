package mesh_test

import (
	"fmt"
	"log"
	"os"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/mesh"
)

func ExampleReadFile() {
	bracket, err := mesh.ReadFile("../testdata/bracket.stl")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d triangles, volume %.0f\n", len(bracket.Triangles), bracket.Volume())
	// Output: 436 triangles, volume 52578
}

func ExampleScene_Write() {
	scene := mesh.Scene{Objects: []mesh.Object{{
		Name:  "sail",
		Mesh:  &mesh.Mesh{Vertices: []r3.Vec{{}, {X: 2}, {Z: 3}}, Triangles: [][3]int32{{0, 1, 2}}},
		Lines: [][2]r3.Vec{{{}, {Z: -0.5}}},
	}}}
	if err := scene.Write(os.Stdout, mesh.OBJ); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # Wavefront OBJ by Miter
	// o sail
	// v 0 0 0
	// v 2 0 0
	// v 0 0 3
	// f 1 2 3
	// v 0 0 0
	// v 0 0 -0.5
	// l 4 5
}
