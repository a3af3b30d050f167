package overlay_test

import (
	"context"
	"fmt"
	"log"

	"github.com/miter/miter/layer"
	"github.com/miter/miter/overlay"
)

func Example() {
	districts, err := layer.ReadFile("../testdata/districts.geojson")
	if err != nil {
		log.Fatal(err)
	}
	floods, err := layer.ReadFile("../testdata/floods.geojsonl")
	if err != nil {
		log.Fatal(err)
	}
	merged, err := overlay.Merge(context.Background(), districts, floods, overlay.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("flooded %.4f, dry %.4f\n", merged.Area(overlay.Intersection), merged.Area(overlay.AMinusB))
	fmt.Printf("%s\n", merged.Layer(overlay.Intersection).Features[0].Properties)
	// Output:
	// flooded 38.6875, dry 59.3125
	// {"a":"west","a_name":"West End","a_people":5200,"b":"river","b_name":"river","b_depth":1.5}
}

func ExampleDCEL_Neighbours() {
	a, _ := layer.ParseWKT([]byte("POLYGON((0 0,2 0,2 2,0 2,0 0))"))
	b, _ := layer.ParseWKT([]byte("POLYGON((1 1,3 1,3 3,1 3,1 1))"))
	merged, err := overlay.Merge(context.Background(), a, b, overlay.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, face := range merged.Faces(overlay.Union) {
		neighbours, err := merged.Neighbours(i)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("face", i, "in", face.A, face.B, "is next to", neighbours)
	}
	// Output:
	// face 0 in [0] [] is next to [1]
	// face 1 in [0] [0] is next to [0 2]
	// face 2 in [] [0] is next to [1]
}
