//go:build !amd64 || purego

package kinetic

func (*Planes) vectorMeet(*Event) bool { return false }

func (*Planes) vectorVertex(*[3]int32, float64, *Ball) (sign int) { return 0 }
