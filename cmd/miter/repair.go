package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/miter/miter/internal/cli"
	"github.com/miter/miter/mesh"
)

func init() { commands = append(commands, newRepairCommand) }

func newRepairCommand(app *cli.App) *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "repair IN -o OUT",
		Short: "Make a valid solid of a damaged mesh",
		Long: `Writes the solid that the other commands would work on. It welds cracks, drops
duplicates and slivers, turns triangles outward, closes holes, unites shells that
overlap and parts those that only touch. A valid solid is written as it is.
A sheet or a heap of loose triangles is refused.`,
		Example: "  miter repair scan.stl -o solid.stl",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return repairMesh(cmd.Context(), app, args[0], output) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write")
	return cmd
}

type repairSummary struct {
	Kind  mesh.RepairKind `json:"kind"`
	Count int             `json:"count"`
}

func repairMesh(ctx context.Context, app *cli.App, input, output string) error {
	if output == "" {
		return cli.Usagef("name the file to write with -o")
	}
	if err := app.CheckOutput(output, mesh.Extensions(), input); err != nil {
		return err
	}
	format, err := mesh.FormatOf(output)
	if err != nil {
		return err
	}
	model, err := readModel(app, input)
	if err != nil {
		return err
	}
	precision := mesh.Float64
	if format.Float32() {
		precision = mesh.Float32
	}
	solid, repairs, err := model.Mesh.Repair(ctx, precision)
	if err != nil {
		return fmt.Errorf("%s: %w", input, err)
	}
	if err := (mesh.Scene{Objects: []mesh.Object{{Name: "solid", Mesh: solid}}, Unit: model.Unit}).WriteFile(output); err != nil {
		return err
	}
	result := struct {
		Volume    float64         `json:"volume"`
		Triangles int             `json:"triangles"`
		Repairs   []repairSummary `json:"repairs"`
	}{solid.Volume(), len(solid.Triangles), []repairSummary{}}
	done := "nothing to repair"
	for _, r := range repairs {
		result.Repairs, done = append(result.Repairs, repairSummary(r)), repairs.String()
	}
	return app.Report(result, "%s: %s\n%s: %d triangles, volume %.7g", input, done, output, result.Triangles, result.Volume)
}
