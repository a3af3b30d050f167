package main

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/miter/miter/cmd/internal/cli"
	"github.com/miter/miter/internal/files/textfile"
	"github.com/miter/miter/isocontour"
)

const contourInputs = `IN is PNG, JPEG, TIFF, PGM, an ESRI ASCII grid, or CSV with x, y and value.
Coordinates are (column, row) in an image unless --georeferenced is given, and
the file's own otherwise.`

// contourRequest holds the flags that extract and encode share.
type contourRequest struct {
	output    string
	levels    []float64
	depth     int
	reduction isocontour.Reduction
	interval  float64
	noData    string
	reading   isocontour.ReadOptions
}

func (r *contourRequest) addFlags(cmd *cobra.Command, outputs string) {
	flags := cmd.Flags()
	flags.StringVarP(&r.output, "output", "o", "", "the `file` to write: "+outputs)
	flags.Float64SliceVar(&r.levels, "level", nil, "the `values` to contour, separated by commas")
	flags.Float64Var(&r.interval, "interval", 0, "contour at every multiple of `N`")
	flags.BoolVar(&r.reading.Georeferenced, "georeferenced", false, "use the coordinates and the system of a GeoTIFF, or of an image with a world file")
	flags.IntVar(&r.reading.Band, "band", 0, "contour band `N` of a TIFF, from 1 (default: the first, or a colour picture's brightness)")
	flags.StringVar(&r.noData, "nodata", "", "take this `value` to mean no data, in place of the file's own; none keeps every number")
	flags.StringSliceVar(&r.reading.Columns, "columns", nil, "a table's columns `X,Y,VALUE`, by heading or by number from 1")
	flags.BoolVar(&r.reading.AverageDuplicates, "average-duplicates", false, "take the mean where a table gives one point several values")
	flags.Float64Var(&r.reduction.Tolerance, "tolerance", 0, "simplify, staying within this `distance` of the full contour")
	flags.Float64Var(&r.reduction.Curvature, "curvature", 0, "simplify where the `curvature` (1/radius) is below this")
	flags.IntVar(&r.depth, "depth", 0, "simplify below this `level` of the triangulation; two levels halve the triangles")
	flags.BoolVar(&r.reduction.KeepTopology, "keep-topology", false, "keep every curve and how the curves nest")
}

func (r *contourRequest) checkReading(cmd *cobra.Command) error {
	switch {
	case cmd.Flags().Changed("interval") && (!(r.interval > 0) || math.IsInf(r.interval, 0)):
		return cli.Usagef("--interval must be a number above 0, not %g", r.interval)
	case len(r.levels) == 0 && r.interval == 0:
		return cli.Usagef("give the values to contour, as in --level 100,200 or --interval 50")
	case cmd.Flags().Changed("band") && r.reading.Band < 1:
		return cli.Usagef("bands count from 1")
	case r.reading.Columns != nil && len(r.reading.Columns) != 3:
		return cli.Usagef("--columns takes three headings or numbers, as in lon,lat,depth")
	case strings.EqualFold(r.noData, "none") || strings.EqualFold(r.noData, "nan"):
		r.reading.NoData = new(math.NaN())
	case r.noData != "":
		marker, err := textfile.Number(r.noData)
		if r.reading.NoData = &marker; err != nil {
			return cli.Usagef("--nodata takes a number or none, not %q", r.noData)
		}
	}
	return nil
}

// read checks the flags, and reads the field.
func (r *contourRequest) read(app *cli.App, cmd *cobra.Command, input string, extensions []string) (*isocontour.Field, error) {
	if err := r.checkReading(cmd); err != nil {
		return nil, err
	}
	for _, level := range r.levels {
		if math.IsNaN(level) || math.IsInf(level, 0) {
			return nil, cli.Usagef("--level %g is not a finite number", level)
		}
	}
	for _, x := range []float64{r.reduction.Tolerance, r.reduction.Curvature, float64(r.depth)} {
		if x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, cli.Usagef("--tolerance, --curvature and --depth must be finite and not negative; one is %g", x)
		}
	}
	if cmd.Flags().Changed("depth") {
		r.reduction.Depth = &r.depth
	}
	if err := app.CheckOutput(r.output, extensions, input); err != nil {
		return nil, err
	}
	field, err := r.reading.ReadFile(input)
	if err != nil {
		return nil, err
	}
	collectSooner()
	for _, warning := range field.Warnings {
		app.Warnf("%s: %s", input, warning)
	}
	if r.interval > 0 {
		multiples, err := field.Multiples(r.interval)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", input, err)
		}
		if r.levels = append(r.levels, multiples...); r.levels == nil {
			r.levels = []float64{0} // a multiple too, so it gives the same empty result
		}
	}
	return field, nil
}

// collectSooner stops a large image from earning as much room again for garbage.
// Its samples hold no pointers, so collections stay cheap.
func collectSooner() {
	var heap runtime.MemStats
	if runtime.ReadMemStats(&heap); heap.HeapAlloc > 64<<20 {
		cli.FavorMemory(10)
		debug.FreeOSMemory() // that of the file's bytes
	}
}
