package boxtree

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func randomBox(rng *rand.Rand) *Box {
	extent := func(size float64) (e Extent) {
		for i := range 3 {
			e[i] = float32(rng.IntN(8)) / 8
			e[i+3] = -e[i] - float32(size*rng.Float64())
		}
		return e
	}
	return &Box{extent(0.5), extent(1)}
}

func opposite(b *Box) *Box {
	return &Box{b.Place, Extent(slices.Concat(b.Direction[3:], b.Direction[:3]))}
}

func TestForestAgreesWithAScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var f Forest
	boxes := make([]*Box, 600) // item i belongs in tree i%2
	var entries []Entry
	for i := 0; i < 200; i += 2 {
		boxes[i] = randomBox(rng)
		entries = append(entries, Entry{*boxes[i], int32(i)})
	}
	trees, hits := [2]Tree{f.Plant(entries), f.Plant(nil)}, 0
	for range 6000 {
		switch i := rng.IntN(len(boxes)); {
		case boxes[i] == nil:
			boxes[i] = randomBox(rng)
			f.Insert(trees[i%2], int32(i), boxes[i])
		case rng.IntN(4) == 0:
			boxes[i].Place.Add(&randomBox(rng).Place)
			grown := Box{Place: boxes[i].Place}
			if f.Grow(int32(i), &grown); grown != *boxes[i] {
				t.Fatalf("the grown box is %v, want %v", grown, *boxes[i])
			}
		default:
			boxes[i] = nil
			f.Remove(int32(i))
		}
		query, tree := randomBox(rng), rng.IntN(2)
		var want []int32
		var q Query
		q.Reset(opposite(query))
		// The layer is x − y/2 from lo to hi, which floats hold exactly.
		lo, hi := math.Inf(-1), math.Inf(1)
		if rng.IntN(2) == 0 {
			lo, hi = 0.25, 0.3125
			q.Between(r3.Vec{X: 1, Y: -0.5}, lo, hi)
		}
		for i, b := range boxes {
			if b != nil && i%2 == tree && b.Place.Meets(&query.Place) && b.Direction.Meets(&query.Direction) &&
				float64(b.Place[0]+b.Place[4]/2) <= hi && float64(-b.Place[3]-b.Place[1]/2) >= lo {
				want = append(want, int32(i))
			}
		}
		got := f.Search(trees[tree], &q)
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("found %v, want %v", got, want)
		}
		hits += len(got)
	}
	var box Box
	listed := make([]*Box, len(boxes))
	for group := range int32(f.Groups()) {
		for item := range f.Group(group, &box) {
			listed[item] = new(box)
		}
	}
	if !reflect.DeepEqual(listed, boxes) {
		t.Error("the groups hold other boxes than were put in")
	}
	if hits < 6000 {
		t.Errorf("only %d hits", hits)
	}
}

func randomLanes(rng *rand.Rand) (l lanes) {
	for lane := range uint32(width) {
		l.set(lane, randomBox(rng))
	}
	return l
}

func TestVectorKernelsAgreeWithPortableOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 5000 {
		l, box := randomLanes(rng), randomBox(rng)
		nodes, q := []node{{boxes: l, kids: [width]int32{-1, -2, 1, -4, 2, 3, -7, -8}, used: uint8(rng.Uint32())}, {}, {}, {}}, new(Query)
		if q.Reset(opposite(box)); rng.IntN(2) == 0 {
			l.get(3, &q.ceiling)
		}
		for range rng.IntN(4) {
			q.Between(r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}, -rng.Float64(), rng.Float64())
		}
		fast, plain := *q, *q
		fast.nodes, fast.items = make([]int32, 1, 2*width), make([]int32, 0, 2*width)
		plain.nodes, plain.items = make([]int32, 1, 2*width), make([]int32, 0, 2*width)
		if scan(nodes, &fast, 0) != scanPortable(nodes, &plain, 0) || !slices.Equal(fast.nodes, plain.nodes) || !slices.Equal(fast.items, plain.items) {
			t.Fatalf("the scan finds %v and %v, want %v and %v", fast.nodes, fast.items, plain.nodes, plain.items)
		}
		var got, want [width]float32
		costs(&l, box, &got)
		if costsPortable(&l, box, &want); got != want {
			t.Fatalf("costs are %v, want %v", got, want)
		}
	}
}

func TestAroundRoundsOutward(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range 5000 {
		x := rng.NormFloat64() / float64(uint64(1)<<(i%64)) / float64(uint64(1)<<(i%61)) * float64(i%7)
		var e Extent
		radius := math.Exp2(-80*rng.Float64()) * float64(i%3)
		if e.Around(r3.Vec{Y: x}, radius); float64(e[1]) >= x-radius || -float64(e[4]) <= x+radius {
			t.Fatalf("%v does not hold %v ± %v", e, x, radius)
		}
	}
}

func BenchmarkScan(b *testing.B) {
	rng := rand.New(rand.NewPCG(4, 4))
	nodes, q := make([]node, 1024), &Query{nodes: make([]int32, 1024, 1024+width), items: make([]int32, 0, 1024*width)}
	q.Reset(opposite(randomBox(rng)))
	for i := range nodes {
		nodes[i], q.nodes[i] = node{boxes: randomLanes(rng), kids: [width]int32{-1, -1, -1, -1, -1, -1, -1, -1}, used: 255}, int32(i)
	}
	for name, kernel := range map[string]func([]node, *Query, int) int{"vector": scan, "portable": scanPortable} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				q.items = q.items[:0]
				kernel(nodes, q, 0)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(nodes)), "ns/node")
		})
	}
}
