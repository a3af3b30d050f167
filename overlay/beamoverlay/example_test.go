package beamoverlay_test

import (
	"context"
	"fmt"
	"os"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/miter/miter/overlay"
	"github.com/miter/miter/overlay/beamoverlay"
)

func ExampleRun() {
	beam.Init()
	ctx := context.Background()
	result, err := beamoverlay.Run(ctx, beamoverlay.Job{
		A:      beamoverlay.Input{Pattern: "../../testdata/districts.geojson"},
		B:      beamoverlay.Input{Pattern: "../../testdata/floods*.geojsonl"},
		Folder: os.TempDir(),
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	for feature, err := range result.Features(ctx, overlay.BMinusA) {
		if err != nil {
			fmt.Println(err)
			break
		}
		fmt.Printf("%s %.4f\n", feature.Label, feature.Area())
	}
	if err := result.Close(ctx); err != nil {
		fmt.Println(err)
	}
	// Output:
	// river 2.1250
	// river 5.1875
	// marsh 5.0000
}
