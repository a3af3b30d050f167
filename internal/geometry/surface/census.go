package surface

// A census counts hashes, up to two, in so little memory that some share a count. It
// shows most vertices to be alone, with no branch that waits for memory, and leaves
// only the rest to a [table].
type census []uint32 // each has 16 places: a low bit for once, and a high one for twice

func newCensus(hashes []uint32, chosen []bool) census {
	c := make(census, len(hashes)+1)
	for v, hash := range hashes {
		if chosen[v] {
			word, bit := c.place(hash)
			*word |= bit | *word&bit<<16
		}
	}
	return c
}

func (c census) place(hash uint32) (word *uint32, bit uint32) {
	return &c[uint64(hash)*uint64(len(c))>>32], 1 << (hash & 15)
}

// once reports whether a hash may have been counted, and twice whether more than once.
func (c census) once(hash uint32) bool {
	word, bit := c.place(hash)
	return *word&bit != 0
}

func (c census) twice(hash uint32) bool {
	word, bit := c.place(hash)
	return *word>>16&bit != 0
}

// Bit returns 1 for true and 0 for false, with no branch.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
