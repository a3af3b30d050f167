//go:build !purego

package kinetic

import "golang.org/x/sys/cpu"

// constants are those of the assembly, in its order.
var constants = [...]float64{inherited, detError, dotError, roundUp, loosest, 0x1p49, 1, spare} //nolint:unused // the assembly reads it

//go:noescape
func meetAVX2(planes *rounded, e *Event) bool

//go:noescape
func vertexAVX2(planes *rounded, v *[3]int32, t float64, ball *Ball) (sign int)

// vectorMeet is the common case of Meet, for an event that has its planes. It
// reports whether that was enough.
func (p *Planes) vectorMeet(e *Event) bool {
	return cpu.X86.HasAVX2 && meetAVX2(&p.rounded[0], e)
}

// vectorVertex is the common case of vertex.
func (p *Planes) vectorVertex(v *[3]int32, t float64, ball *Ball) (sign int) {
	if cpu.X86.HasAVX2 {
		return vertexAVX2(&p.rounded[0], v, t, ball)
	}
	return 0
}
