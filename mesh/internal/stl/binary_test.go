package stl

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// A file of several parts has its vertices in the order in which they first appear, and
// its first fault is the one reported.
func TestPartsAreJoinedInOrder(t *testing.T) {
	const triangles = 9000
	data := make([]byte, headerSize+recordSize*triangles)
	binary.LittleEndian.PutUint32(data[countAt:], triangles)
	place := func(corner int) []byte { return data[headerSize+recordSize*(corner/3)+vectorSize*(1+corner%3):] }
	var corners []int32
	var vertices []r3.Vec
	numbers := map[r3.Vec]int32{}
	for corner := range 3 * triangles {
		p := r3.Vec{X: float64(corner * corner % 20011)}
		if _, known := numbers[p]; !known {
			numbers[p], vertices = int32(len(vertices)), append(vertices, p)
		}
		corners = append(corners, numbers[p])
		putVector(place(corner), p)
	}
	if m, err := ReadBinary(data); err != nil || !slices.Equal(m.Corners, corners) || !slices.Equal(m.Vertices, vertices) || len(m.Ends) != triangles {
		t.Fatalf("the mesh differs; error %v", err)
	}
	putVector(place(3*4095+1), r3.Vec{X: math.NaN()})
	putVector(place(3*4096), r3.Vec{X: math.Inf(1)})
	if _, err := ReadBinary(data); err == nil || !strings.HasPrefix(err.Error(), "triangle 4095,") {
		t.Errorf("the error is %v", err)
	}
}
