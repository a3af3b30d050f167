// Package scramble turns numbers into ones that look random, the same on every
// machine. Skeletons break their ties with it, so its values must not change.
package scramble

// Bits is the output function of the SplitMix64 generator, for its step x.
func Bits(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
