package hpfc2d

import "math/bits"

// Level gives the figures of one level of the tree, as in §4 of the paper.
type Level struct {
	Words, Refined        int    // pixels of each kind
	WordBits, AddressBits uint   // the size of a pixel of each kind
	Bits                  uint64 // the size of the level's pool
}

// sizePools fills in AddressBits and Bits, from the deepest level up.
func sizePools(levels []Level) {
	below := uint64(1)
	for d := len(levels) - 1; d >= 0; d-- {
		l := &levels[d]
		l.AddressBits = uint(bits.Len64(below - 1))
		words, refined := uint64(l.Words), uint64(l.Refined)
		if d == 0 {
			l.Bits = (words + refined) * uint64(1+max(l.WordBits, l.AddressBits))
		} else {
			l.Bits = words + refined + words*uint64(l.WordBits) + refined*uint64(l.AddressBits)
		}
		below = l.Bits
	}
}

// pool holds the images of one level. Each pixel of the root is a bit that is
// set if it is refined, and a record of one size. Any other image is a mask of
// those bits, then records of two sizes. A refined pixel's record is the
// address of its image in the next pool. Pixels go by rows, from the bottom.
type pool struct {
	Level
	size Size
	root bool
	bits bitString

	// before counts what is numbered before each pixel of the root, or before
	// each image of another level, at its slot.
	before []tally
	stride uint64 // no image is shorter
}

// record is the place of a pixel's bits in its pool.
type record struct {
	pos     uint64
	refined bool
}

// record finds the k-th pixel of the image at an address.
func (p *pool) record(image uint64, k int) record {
	if p.root {
		pos := uint64(k) * uint64(1+max(p.WordBits, p.AddressBits))
		return record{pos + 1, p.bits.field(pos, 1) == 1}
	}
	refined, at, rest := 0, image, uint(k)
	for ; rest >= maxField; at, rest = at+maxField, rest-maxField {
		refined += bits.OnesCount64(p.bits.field(at, maxField))
	}
	mask := p.bits.field(at, rest+1)
	refined += bits.OnesCount64(mask &^ (1 << rest))
	pos := image + uint64(p.size.pixels()) + uint64(refined)*uint64(p.AddressBits) + uint64(k-refined)*uint64(p.WordBits)
	return record{pos, mask>>rest == 1}
}

// address returns the image of a refined pixel.
func (p *pool) address(r record) uint64 { return p.bits.field(r.pos, p.AddressBits) }

// slot returns the entry of before for the image at an address.
func (p *pool) slot(image uint64) *tally { return &p.before[image/p.stride] }

// node is a pixel that is not yet packed: the number of its word, or refinedNode.
// The images of a level are in the order of the pixels that they refine.
type node int32

const refinedNode node = -1

// pack writes the pools of a tree. A word pixel holds the code of its word if
// inline is set, and otherwise its number.
func pack(tree [][]node, split Size, words []string, inline bool) ([]Level, [][]byte, error) {
	levels := make([]Level, len(tree))
	for d, nodes := range tree {
		l := &levels[d]
		for _, n := range nodes {
			switch {
			case n == refinedNode:
				l.Refined++
			case inline:
				l.WordBits = max(l.WordBits, codeLength(words[n]))
			default:
				l.WordBits = max(l.WordBits, uint(bits.Len(uint(n))))
			}
		}
		l.Words = len(nodes) - l.Refined
	}
	sizePools(levels)

	pools := make([][]byte, len(tree))
	var below []uint64 // the addresses of the images of the next level
	for d := len(tree) - 1; d >= 0; d-- {
		l := levels[d]
		if l.Bits > maxPoolBits {
			return nil, nil, errTooLarge
		}
		w := bitWriter{bytes: make([]byte, 0, (l.Bits+7)/8)}
		var addresses []uint64
		masked := split.pixels()
		if d == 0 {
			masked = 1
			l.WordBits = max(l.WordBits, l.AddressBits)
			l.AddressBits = l.WordBits
		}
		for nodes := tree[d]; len(nodes) > 0; nodes = nodes[masked:] {
			if d > 0 {
				addresses = append(addresses, w.size)
			}
			for _, n := range nodes[:masked] {
				w.write(flag(n == refinedNode), 1)
			}
			for _, n := range nodes[:masked] {
				switch {
				case n == refinedNode:
					w.write(below[0], l.AddressBits)
					below = below[1:]
				case inline:
					w.writeWord(words[n])
					w.write(0, l.WordBits-codeLength(words[n]))
				default:
					w.write(uint64(n), l.WordBits)
				}
			}
		}
		pools[d], below = w.bytes, addresses
	}
	return levels, pools, nil
}

func flag(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}
