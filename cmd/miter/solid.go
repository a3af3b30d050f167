package main

import (
	"github.com/miter/miter/internal/cli"
	"github.com/miter/miter/mesh"
)

// readModel reads a mesh file, and warns of what was odd about it.
func readModel(app *cli.App, path string) (*mesh.Model, error) {
	file, err := mesh.ReadModel(path)
	if err != nil {
		return nil, err
	}
	for _, warning := range file.Warnings {
		app.Warnf("%s: %s", path, warning)
	}
	return file, nil
}
