package hpfc2d_test

import (
	"bytes"
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/miter/miter/hpfc2d"
	"github.com/miter/miter/layer"
)

func Example() {
	l, err := layer.ReadFile("../testdata/town.geojson")
	if err != nil {
		log.Fatal(err)
	}
	c, err := hpfc2d.Build(l, hpfc2d.Options{})
	if err != nil {
		log.Fatal(err)
	}
	face := c.Locate(r2.Vec{X: 10, Y: 3})
	label, _ := c.Label(face)
	fmt.Println("in", label)
	for _, other := range c.Neighbours(face) {
		if label, ok := c.Label(other); ok {
			fmt.Println("next to", label)
		}
	}
	// Output:
	// in Old Town
	// next to Harbour
	// next to Heights
	// next to Abbey
}

func ExampleComplex_Cycle() {
	l, err := layer.ParseWKT([]byte("POLYGON ((0 0, 4 0, 0 3, 0 0))"))
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := hpfc2d.WriteLayers(&file, l); err != nil {
		log.Fatal(err)
	}
	f, err := hpfc2d.NewFile(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil {
		log.Fatal(err)
	}
	c, err := f.Complex(0)
	if err != nil {
		log.Fatal(err)
	}
	for d := range c.Cycle(c.Boundary(c.Locate(r2.Vec{X: 1, Y: 1}))[0]) {
		fmt.Println(c.Path(d))
	}
	// Unordered output:
	// [{0 0} {4 0}]
	// [{4 0} {0 3}]
	// [{0 3} {0 0}]
}
