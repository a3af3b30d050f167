//go:build !purego

package boxtree

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

//go:noescape
func scanAVX2(nodes *node, q *Query, head int, packing *[1 << width][width]uint8) int

//go:noescape
func costsAVX(l *lanes, b *Box, share float32, costs *[width]float32)

// packing lists the lanes of each set.
var packing = func() (lanes [1 << width][width]uint8) {
	for set := 1; set < len(lanes); set++ {
		lanes[set][0] = uint8(bits.TrailingZeros(uint(set)))
		copy(lanes[set][1:], lanes[set&(set-1)][:])
	}
	return lanes
}()

func scan(nodes []node, q *Query, head int) int {
	if cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT {
		return scanAVX2(&nodes[0], q, head, &packing)
	}
	return scanPortable(nodes, q, head)
}

func costs(l *lanes, b *Box, costs *[width]float32) {
	if cpu.X86.HasAVX {
		costsAVX(l, b, sizeShare, costs)
	} else {
		costsPortable(l, b, costs)
	}
}
