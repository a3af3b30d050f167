package main

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/miter/miter"
	"github.com/miter/miter/cmd/internal/cli"
	"github.com/miter/miter/cmd/internal/solidcmd"
	"github.com/miter/miter/layer"
	"github.com/miter/miter/mesh"
)

// writeSolids writes a solid for each feature.
func (j *roofJob) writeSolids(ctx context.Context, target *solidcmd.Target) (err error) {
	origin, scene := j.chooseOrigin(target.Precision()), mesh.Scene{Unit: j.shape.unit}
	for object, err := range raise(ctx, j, func(f *layer.Feature, roof *miter.RoofResult) (mesh.Object, error) {
		solid, err := roof.Solid(ctx, origin, target.Precision())
		return mesh.Object{Name: f.Label, Mesh: solid}, err
	}) {
		if err != nil {
			return err
		}
		scene.Objects = append(scene.Objects, object)
	}
	// The solids are most of a large job's memory, and writing them makes much garbage.
	if j.layer = nil; len(scene.Objects) > 10_000 {
		cli.FavorMemory(25)
	}
	if scene.Objects, err = target.Fuse(ctx, scene.Objects); err != nil {
		return fmt.Errorf("%s: %w", j.input, err)
	}
	j.results["origin"] = [2]float64{origin.X, origin.Y}
	return target.Write(ctx, scene)
}

// chooseOrigin returns the user's, or else zero, unless float32 needs one near the layer.
func (j *roofJob) chooseOrigin(p mesh.Precision) (origin r2.Vec) {
	b := j.layer.Bounds()
	extent := max(b.Size().X, b.Size().Y)
	reach := func() float64 { return max(origin.X-b.Min.X, origin.Y-b.Min.Y, b.Max.X-origin.X, b.Max.Y-origin.Y) }
	switch {
	case j.origin != nil:
		origin = r2.Vec{X: j.origin[0], Y: j.origin[1]}
	case p == mesh.Float32 && extent > 0 && (reach() > 256*extent || reach() > max(1e4, 2*extent)):
		step := math.Pow(10, math.Floor(math.Log10(extent)))
		origin = r2.Vec{X: math.Round(b.Center().X/step)*step + 0, Y: math.Round(b.Center().Y/step)*step + 0}
		j.app.Warnf("%s holds 7 digits, too few for these coordinates, so its origin is the layer's point %.12g,%.12g; "+
			"--origin chooses another, and a .obj or .3mf file keeps the coordinates", j.Output, origin.X, origin.Y)
	}
	typical := math.Sqrt(j.layer.Area() / float64(len(j.layer.Features)))
	if step := 0x1p-23 * reach(); p == mesh.Float32 && step > typical/1000 {
		j.app.Warnf("the features are small and far from the origin, so %s rounds them by up to %.2g; a .obj or .3mf file keeps their detail", j.Output, step)
	}
	return origin
}
