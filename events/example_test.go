package events_test

import (
	"fmt"

	"github.com/miter/miter/events"
)

// Two reflex edges, on planes 0 and 1 and on planes 2 and 3, squeeze the solid
// between them to nothing.
func ExampleLookup() {
	const dying = events.Cell(0b1111)
	var before events.State
	for _, cell := range []events.Cell{0b1111, 0b1110, 0b1101} {
		before = before.With(2, 3, cell, events.Reflex)
	}
	for _, cell := range []events.Cell{0b1111, 0b1011, 0b0111} {
		before = before.With(0, 1, cell, events.Reflex)
	}
	row, _ := events.Lookup(dying, before)
	fmt.Printf("%v, with the vertices %04b", row.Kind, row.Convex.Vertices)
	// Output: kissing, with the vertices 1111
}
