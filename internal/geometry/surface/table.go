package surface

import (
	"math"
	"math/bits"
	"runtime"

	"gonum.org/v1/gonum/spatial/r3"
)

func hash(x, y, z uint64) uint64 {
	h := (x ^ x>>32) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32 ^ y ^ y>>32) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>32 ^ z ^ z>>32) * 0x94d049bb133111eb
	return h ^ h>>32
}

// Adding zero turns −0 into 0.
func hashOfPoint(p r3.Vec) uint32 {
	return uint32(hash(math.Float64bits(p.X+0), math.Float64bits(p.Y+0), math.Float64bits(p.Z+0)))
}

// A table is a hash table of vertices that is made for meshes too large for the
// processor's cache. An entry is a vertex plus one, and in its spare upper bits some
// of the hash, so that other vertices are seldom looked at.
type table struct {
	entries []uint32
	spare   uint32
}

// newTable has room for so many of the numbers below a limit.
func newTable(room, limit int) table {
	return table{make([]uint32, 2*room+1), ^uint32(0) << bits.Len(uint(limit))}
}

// A probe is a search for the vertices that may have a hash.
type probe struct {
	place int
	mark  uint32
}

func (t table) probe(hash uint32) probe {
	return probe{int(uint64(hash) * uint64(len(t.entries)) >> 32), bits.ReverseBytes32(hash) & t.spare}
}

// next returns the next vertex that a probe finds, or −1 once it is at a free place.
func (t table) next(p *probe) int32 {
	for e := t.entries[p.place]; e != 0; e = t.entries[p.place] {
		if p.place++; p.place == len(t.entries) {
			p.place = 0
		}
		if e&t.spare == p.mark {
			return int32(e&^t.spare) - 1
		}
	}
	return -1
}

// put adds a vertex at the end of a probe that has found all that it can.
func (t table) put(p probe, v int) { t.entries[p.place] = p.mark | uint32(v+1) }

// A hashed is a vertex and its hash.
type hashed struct {
	vertex int32
	hash   uint32
}

// warm is called before all[i] is sought. Now and then it reads the places of
// the next few, so that the waits for memory overlap.
func (t table) warm(all []hashed, i int) {
	const batch = 32
	if i%batch == 0 {
		var sum uint32
		for _, h := range all[i:min(i+batch, len(all))] {
			sum += t.entries[t.probe(h.hash).place]
		}
		runtime.KeepAlive(sum)
	}
}
