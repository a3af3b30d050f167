package isocontour

import (
	"math"
	"slices"
)

// A mask lists, for each row of a grid, the columns at which runs of no-data
// cells start and stop: start, stop, start, stop… It is nil if there is none.
type mask [][]int32

func maskOf[T Sample](width int, values []T) mask {
	rows, found := make(mask, len(values)/width), false
	for y := range rows {
		hidden := false
		for x, value := range values[y*width:][:width] {
			if math.IsNaN(float64(value)) != hidden {
				rows[y], hidden, found = append(rows[y], int32(x)), !hidden, true
			}
		}
		if hidden {
			rows[y] = append(rows[y], int32(width))
		}
	}
	if !found {
		return nil
	}
	return rows
}

func (m mask) hides(p point) bool {
	before, _ := slices.BinarySearch(m[p.y], int32(p.x)+1)
	return before%2 == 1
}

// frontier visits boxes that hold every cell with corners both hidden and not.
func (m mask) frontier(visit func(from, to point)) {
	var changes []int32
	for i, row := range m {
		y := int64(i)
		for _, x := range row {
			visit(point{int64(x) - 1, y - 1}, point{int64(x), y + 1})
		}
		if i == 0 {
			continue
		}
		// Two rows differ between every second pair of their merged ends.
		changes = append(append(changes[:0], m[i-1]...), row...)
		slices.Sort(changes)
		for pair := range slices.Chunk(changes, 2) {
			if pair[0] < pair[1] {
				visit(point{int64(pair[0]) - 1, y - 1}, point{int64(pair[1]), y})
			}
		}
	}
}
