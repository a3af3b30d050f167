package layer_test

import (
	"fmt"
	"log"
	"os"

	"github.com/miter/miter/layer"
)

func Example() {
	l, err := layer.ParseWKT([]byte("POLYGON ((0 0, 0 3, 4 0, 0 0))"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("area", l.Area())
	if err := layer.WriteGeoJSON(os.Stdout, l); err != nil {
		log.Fatal(err)
	}
	// Output:
	// area 6
	// {"type":"FeatureCollection","features":[
	// {"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3],[0,0]]]}}
	// ]}
}
