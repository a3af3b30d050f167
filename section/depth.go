package section

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/hpfc2d"
	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/mesh"
	"github.com/miter/miter/skeleton3d"
)

// maxDepthPixels is the size of the largest depth image.
const maxDepthPixels = 1 << 28

// DepthOptions says how to make a depth image.
type DepthOptions struct {
	// Normal is that of the plane, of any length. Zero means the z axis.
	Normal r3.Vec

	// Pixel is the distance between samples. Zero means a round distance that puts
	// from 400 to 1,000 across the solid.
	Pixel float64

	// Shrink says how the solid shrinks: inward, and without a limit.
	Shrink skeleton3d.Options
}

// DepthImage is the skeleton's depth over a section: at each point, the distance
// of the inward offset that passes through it, or 0 outside the solid. So its
// contour at d × Scale is the section of the offset at −d.
type DepthImage struct {
	Image *image.Gray16
	Plane Plane

	// Origin is where the top left pixel lies in the plane. Columns run along U
	// and rows against V, Pixel apart.
	Origin r2.Vec
	Pixel  float64

	// Scale, a round number, is the value of a pixel at depth 1.
	Scale float64
}

// Point returns the plane's coordinates of a (column, row) of the image.
func (d *DepthImage) Point(p r2.Vec) r2.Vec {
	return r2.Vec{X: d.Origin.X + p.X*d.Pixel, Y: d.Origin.Y - p.Y*d.Pixel}
}

// Depth samples the depth of a valid solid in the plane at height z. The image
// covers the solid as seen along the normal, with a margin. All heights share its
// frame and its scale.
func Depth(ctx context.Context, solid *mesh.Mesh, z float64, opts DepthOptions) (*DepthImage, error) {
	if opts.Shrink.Outward || opts.Shrink.Limit != 0 {
		return nil, errors.New("a depth image needs the whole inward skeleton")
	}
	if opts.Pixel < 0 || !finite(opts.Pixel) {
		return nil, errors.New("the pixel size must be above 0")
	}
	sk, err := skeleton3d.Compute(ctx, solid, opts.Shrink)
	if err != nil {
		return nil, err
	}
	cells, err := sk.Cells()
	if err != nil {
		return nil, err
	}
	slicer, err := NewSlicer(solid, Options{Normal: opts.Normal, Cells: cells})
	if err != nil {
		return nil, err
	}
	cut, err := slicer.Cut(z)
	if err != nil {
		return nil, err
	}
	d := &DepthImage{Plane: cut.Plane, Pixel: opts.Pixel, Scale: roundDown(math.MaxUint16 / sk.Depth())}
	if err := d.frame(solid); err != nil {
		return nil, err
	}
	d.paint(ctx, cut, facetRamps(solid, sk, opts.Shrink.Weights))
	return d, ctx.Err()
}

// roundDown returns the greatest 1, 2 or 5 times a power of ten that is at most x.
func roundDown(x float64) float64 {
	for exponent := int(math.Log10(x)) + 1; ; exponent-- {
		for _, digit := range []int{5, 2, 1} {
			if round, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", digit, exponent), 64); round <= x {
				return round
			}
		}
	}
}

// frame makes the image, with its samples at whole multiples of the pixel size.
func (d *DepthImage) frame(solid *mesh.Mesh) error {
	low, high := r2.Vec{X: math.Inf(1), Y: math.Inf(1)}, r2.Vec{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, v := range solid.Vertices {
		p := d.Plane.Project(v)
		low, high = r2.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, r2.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	d.Pixel = cmp.Or(d.Pixel, roundDown(max(high.X-low.X, high.Y-low.Y)/400))
	left, right := math.Floor(low.X/d.Pixel)-1, math.Ceil(high.X/d.Pixel)+1
	bottom, top := math.Floor(low.Y/d.Pixel)-1, math.Ceil(high.Y/d.Pixel)+1
	width, height := right-left+1, top-bottom+1
	if !(width*height <= maxDepthPixels) {
		return fmt.Errorf("a pixel size of %g makes an image of %.0f × %.0f, above the limit of %d pixels", d.Pixel, width, height, maxDepthPixels)
	}
	d.Origin = r2.Vec{X: left * d.Pixel, Y: top * d.Pixel}
	d.Image = image.NewGray16(image.Rect(0, 0, int(width), int(height)))
	return nil
}

// A ramp is the depth in a facet's cell: the time that its plane takes to arrive.
type ramp struct{ origin, gradient r3.Vec }

func facetRamps(solid *mesh.Mesh, sk *skeleton3d.Skeleton, weights []float64) []ramp {
	ramps, speeds := make([]ramp, sk.Facets()), make([]float64, sk.Facets())
	for t := range solid.Triangles {
		a, b, c := solid.Corners(t)
		facet := sk.FacetOf(t)
		ramps[facet] = ramp{a, r3.Add(ramps[facet].gradient, r3.Cross(r3.Sub(c, a), r3.Sub(b, a)))}
		if weights != nil && weights[t] != 1 {
			speeds[facet] = weights[t]
		}
	}
	for facet, r := range ramps {
		ramps[facet].gradient = r3.Scale(1/cmp.Or(speeds[facet], 1), unit(r.gradient))
	}
	return ramps
}

func (d *DepthImage) paint(ctx context.Context, cut *Section, ramps []ramp) {
	size := d.Image.Rect.Size()
	parallel.For(size.Y, 16, func(_, lo, hi int) {
		var current *ramp
		last := hpfc2d.Exterior
		for row := lo; row < hi && ctx.Err() == nil; row++ {
			for column := range size.X {
				p := d.Point(r2.Vec{X: float64(column), Y: float64(row)})
				if face := cut.Locate(p); face != last {
					label, _ := cut.Label(face)
					last, current = face, nil
					if facet, err := strconv.Atoi(label); err == nil {
						current = &ramps[facet]
					}
				}
				if current != nil {
					depth := dot(current.gradient, r3.Sub(d.Plane.Point(p), current.origin))
					d.Image.SetGray16(column, row, color.Gray16{Y: uint16(min(max(math.Round(depth*d.Scale), 0), math.MaxUint16))})
				}
			}
		}
	})
}
