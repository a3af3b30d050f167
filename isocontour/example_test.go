package isocontour_test

import (
	"context"
	"fmt"
	"log"

	"github.com/miter/miter/isocontour"
)

func ExampleExtract() {
	field, err := isocontour.NewGrid(3, 2, []float64{
		0, 4, 8,
		0, 4, 8,
	})
	if err != nil {
		log.Fatal(err)
	}
	contours, err := isocontour.Extract(context.Background(), field, []float64{1, 6}, isocontour.Reduction{})
	if err != nil {
		log.Fatal(err)
	}
	for _, curve := range contours.Curves {
		fmt.Println(curve.Level, curve.Points)
	}
	// Output:
	// 1 [{0.25 1} {0.25 0.25} {0.25 0}]
	// 6 [{1.5 1} {1.5 0.5} {1.5 0}]
}

// A coarse version with all the curves arrives first.
func ExampleEncode() {
	ctx := context.Background()
	field, err := isocontour.ReadFile("../testdata/terrain.png")
	if err != nil {
		log.Fatal(err)
	}
	e, err := isocontour.Encode(ctx, field, []float64{400.5}, isocontour.EncodeOptions{
		Progressive: true, GeometryBits: 4, Reduction: isocontour.Reduction{KeepTopology: true},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, data := range [][]byte{e.Data[:len(e.Data)/4], e.Data} {
		contours, err := isocontour.Decode(ctx, data)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(len(contours.Curves), "curves, partial:", contours.Partial)
	}
	// Output:
	// 4 curves, partial: true
	// 4 curves, partial: false
}

func ExampleContours_Bands() {
	field, err := isocontour.NewGrid(3, 2, []uint8{0, 4, 8, 0, 4, 8})
	if err != nil {
		log.Fatal(err)
	}
	contours, err := isocontour.Extract(context.Background(), field, []float64{1, 6}, isocontour.Reduction{})
	if err != nil {
		log.Fatal(err)
	}
	bands, err := contours.Bands()
	if err != nil {
		log.Fatal(err)
	}
	for _, band := range bands.Features {
		fmt.Println(band.Label, band.Area())
	}
	// Output:
	// ..1 0.25
	// 1..6 1.25
	// 6.. 0.5
}
