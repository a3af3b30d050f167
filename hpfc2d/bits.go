package hpfc2d

import "encoding/binary"

// padding is the number of bytes that must follow any bits that are read.
const padding = 8

// maxField is the widest field that one 64-bit load holds at any offset.
const maxField = 56

// bitString is read from the lowest bit of each byte to the highest.
type bitString []byte

// field returns the n ≤ maxField bits at pos.
func (b bitString) field(pos uint64, n uint) uint64 {
	return binary.LittleEndian.Uint64(b[pos>>3:]) >> (pos & 7) & (1<<n - 1)
}

// bitWriter appends fields to a bitString.
type bitWriter struct {
	bytes []byte
	size  uint64 // in bits
}

// write appends the n low bits of v, and zeros past the 64th.
func (w *bitWriter) write(v uint64, n uint) {
	for n > 0 {
		used := uint(w.size & 7)
		if used == 0 {
			w.bytes = append(w.bytes, 0)
		}
		take := min(n, 8-used)
		w.bytes[len(w.bytes)-1] |= byte(v&(1<<take-1)) << used
		v >>= take
		n -= take
		w.size += uint64(take)
	}
}

// bitReader reads fields in turn. Past its end it gives zeros.
type bitReader struct {
	bits     bitString
	pos, end uint64
}

// read returns the next n ≤ 64 bits.
func (r *bitReader) read(n uint) uint64 {
	if n > maxField {
		low := r.read(32)
		return low | r.read(n-32)<<32
	}
	if r.pos += uint64(n); r.overrun() {
		return 0
	}
	return r.bits.field(r.pos-uint64(n), n)
}

func (r *bitReader) overrun() bool { return r.pos > r.end }
