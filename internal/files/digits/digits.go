// Package digits prints the numbers of large text files. It gives the same text as
// strconv, several times faster for numbers of everyday size.
//
// Its functions may overwrite the spare capacity of the slice that they append to.
package digits

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

const zeros = 0x3030303030303030

// eight returns the digits of a number below 1e8, a byte each, the first one lowest.
// It halves them three times, dividing all the parts with one multiplication.
func eight(n uint64) uint64 {
	n = n/1e4 | n%1e4<<32
	high := n * 10486 >> 20 & 0x7f0000007f
	n = high | (n-100*high)<<16
	high = n * 103 >> 10 & 0xf000f000f000f
	return high | (n-10*high)<<8
}

// AppendInt is strconv.AppendInt in base 10.
func AppendInt(b []byte, n int) []byte {
	if uint(n) >= 1e8 {
		return strconv.AppendInt(b, int64(n), 10)
	}
	word := eight(uint64(n))
	leading := bits.TrailingZeros64(word|1<<56) / 8
	return binary.LittleEndian.AppendUint64(b, (word|zeros)>>(8*leading&63))[:len(b)+8-leading]
}

var powersOfFive = func() (powers [21]uint64) {
	powers[0] = 1
	for i := range powers[1:] {
		powers[i+1] = 5 * powers[i]
	}
	return powers
}()

// AppendFloat is strconv.AppendFloat in the format 'g', with the fewest digits that
// read back exactly.
func AppendFloat(b []byte, x float64) []byte {
	size := math.Abs(x)
	if !(0x1p-13 <= size && size < 0x1p19) {
		return strconv.AppendFloat(b, x, 'g', -1, 64)
	}
	b = append(b, '-')[:len(b)+int(math.Float64bits(x)>>63)]
	// No integer rounds to another float, so the shortest form has the same whole part.
	whole := int(size)
	if b = AppendInt(b, whole); float64(whole) == size {
		return b
	}
	n, places := shortest(size)
	var text [24]byte
	binary.LittleEndian.PutUint64(text[:], n/1e16<<56|zeros)
	binary.LittleEndian.PutUint64(text[8:], eight(n/1e8%1e8)|zeros)
	binary.LittleEndian.PutUint64(text[16:], eight(n%1e8)|zeros)
	end := len(text)
	for text[end-1] == '0' {
		end--
	}
	return append(append(b, '.'), text[len(text)-places:end]...)
}

// shortest returns the shortest decimal that rounds to x, as n / 10^places.
//
// With so many places, floats are 1 to 10 units of n apart. So what rounds to x holds
// the integer nearest to it, and at most one multiple of 10, which is shorter. The ends
// of that range are not integers. A power of two has a narrower range, but is itself a
// multiple of 10 units.
func shortest(x float64) (n uint64, places int) {
	raw := math.Float64bits(x)
	mantissa, fraction := raw&(1<<52-1)|1<<52, 1075-int(raw>>52) // x has that many bits after the point
	places = fraction*1233>>12 + 1                               // 1233/4096 is log₁₀ 2
	// In units of n, x is 2·mantissa·half / 2^shift, and half a step is half / 2^shift.
	half, shift := powersOfFive[places], uint(fraction-places+1)&63
	hi, lo := bits.Mul64(2*mantissa, half)
	n, rest := hi<<(64-shift)|lo>>shift, lo&(1<<shift-1)
	first, last := n+uint64(int64(rest-half)>>shift)+1, n+(rest+half)>>shift
	n += (rest + 1<<shift/2 - 1 + n&1) >> shift // to the nearest, and ties to even
	if round := last / 10 * 10; round >= first {
		n = round
	}
	return n, places
}
