package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/miter/miter"
	"github.com/miter/miter/internal/cli"
	"github.com/miter/miter/internal/textfile"
	"github.com/miter/miter/mesh"
)

func init() { commands = append(commands, newOffsetCommand) }

func newOffsetCommand(app *cli.App) *cobra.Command {
	var (
		input     solidInput
		output    meshOutput
		distances []string
	)
	cmd := &cobra.Command{
		Use:   "offset IN -d D[,D…] -o OUT",
		Short: "Shrink or grow a solid, keeping its corners sharp",
		Long: `Moves every facet of a solid parallel to itself. Negative distances shrink the
solid and positive ones grow it, in the file's units.

Several distances make a node each in glTF, and in other formats a file each:
OUT-1, OUT-2 and so on.

` + weightsHelp,
		Example: "  miter offset part.stl -d -0.2 -o smaller.stl\n  miter offset part.stl -d -1,-2,-3 -o insets.glb",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			input.path = args[0]
			return offset(cmd.Context(), app, input, output, distances)
		},
	}
	cmd.Flags().StringSliceVarP(&distances, "distance", "d", nil, "the `distances`: negative inward, positive outward")
	output.addFlags(cmd)
	input.addFlags(cmd)
	return cmd
}

type offsetSummary struct {
	Distance   float64 `json:"distance"`
	Volume     float64 `json:"volume"`
	Area       float64 `json:"area"`
	Triangles  int     `json:"triangles"`
	Components int     `json:"components"`
	File       string  `json:"file"`
}

func offset(ctx context.Context, app *cli.App, input solidInput, output meshOutput, typed []string) error {
	distances, err := parseDistances(typed)
	if err != nil {
		return err
	}
	if err := output.check(app, input.files(), len(distances)); err != nil {
		return err
	}
	solid, err := input.read(ctx, app)
	if err != nil {
		return err
	}
	result, err := miter.Offsets(ctx, solid.Mesh, distances, solid.options(output, app.Progress("offsetting")))
	if err != nil {
		return fmt.Errorf("%s: %w", input.path, err)
	}

	scenes := []mesh.Scene{miter.OffsetScene(result.Offsets...)}
	if len(output.paths) > 1 {
		scenes = nil
		for _, o := range result.Offsets {
			scenes = append(scenes, miter.OffsetScene(o))
		}
	}
	if err := output.write(app, solid.unit, scenes...); err != nil {
		return err
	}

	var (
		summaries []offsetSummary
		text      strings.Builder
	)
	for i, o := range result.Offsets {
		s := offsetSummary{o.Distance, o.Mesh.Volume(), o.Mesh.Area(), len(o.Mesh.Triangles), o.Mesh.Components(), output.paths[i%len(output.paths)]}
		if s.Triangles == 0 {
			app.Warnf("%s has vanished at %g, so that offset is empty; %s", input.path, o.Distance, solid.size())
		}
		summaries = append(summaries, s)
		fmt.Fprintf(&text, "%s: offset %+g, volume %.7g, area %.7g, %s, %s\n", s.File, s.Distance, s.Volume, s.Area, counted(s.Triangles, "triangle"), counted(s.Components, "shell"))
	}
	if slices.Min(distances) > 0 && !strings.Contains(typed[0], "+") {
		fmt.Fprintf(&text, "The solid has grown. To shrink it, give -d %g.", -distances[0])
	}
	return app.Report(map[string]any{"offsets": summaries, "events": result.Events}, "%s", text.String())
}

func parseDistances(typed []string) ([]float64, error) {
	if len(typed) == 0 {
		return nil, cli.Usagef("give a distance, as in -d -0.2 to shrink or -d 0.2 to grow")
	}
	distances := make([]float64, len(typed))
	for i, word := range typed {
		var err error
		if distances[i], err = textfile.Number(strings.TrimSpace(word)); err != nil {
			return nil, cli.Usagef("-d: %v; distances are plain numbers, in the file's units", err)
		}
		if word == "-0" && i+1 < len(typed) {
			return nil, cli.Usagef("-d: commas part distances; write -0.%s with a point", typed[i+1])
		}
	}
	return distances, nil
}
