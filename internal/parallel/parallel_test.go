package parallel_test

import (
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/miter/miter/internal/parallel"
)

func TestScratchSpaceOutlastsARiseOfGOMAXPROCS(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	counts := make([]int, parallel.Workers())
	runtime.GOMAXPROCS(2 * len(counts))
	const n = 10000
	parallel.For(n, 3, func(worker, lo, hi int) {
		counts[worker] += hi - lo
		runtime.Gosched()
	})
	total := 0
	for _, count := range counts {
		total += count
	}
	if total != n {
		t.Errorf("%d items were done, want %d", total, n)
	}
}

func TestNestedLoopsCoverEachItemOnceWithWorkersOfTheirOwn(t *testing.T) {
	for round := range 200 {
		done := make([][]int, 1+round%7)
		parallel.For(len(done), 1, func(_, i, _ int) {
			done[i] = make([]int, round*i)
			busy := make([]atomic.Bool, parallel.Workers())
			parallel.For(len(done[i]), 5, func(worker, lo, hi int) {
				if busy[worker].Swap(true) {
					t.Errorf("worker %d is in two calls", worker)
				}
				runtime.Gosched()
				for k := lo; k < hi; k++ {
					done[i][k]++
				}
				busy[worker].Store(false)
			})
		})
		if slices.ContainsFunc(slices.Concat(done...), func(times int) bool { return times != 1 }) {
			t.Fatalf("items were done %v times", done)
		}
	}
}

// The two ranges wait for each other, so the test ends only if a helper comes.
func TestAHelperComesAndItsPanicReachesTheCaller(t *testing.T) {
	if parallel.Cores() < 2 {
		t.Skip("needs two cores")
	}
	for round := range 50 {
		time.Sleep(time.Duration(round) * 50 * time.Microsecond) // helpers leave meanwhile, or are just leaving
		var both sync.WaitGroup
		both.Add(2)
		func() {
			defer func() {
				if r := recover(); r != "helper" {
					t.Errorf("the panic is %v", r)
				}
			}()
			parallel.For(2, 1, func(worker, _, _ int) {
				both.Done()
				if both.Wait(); worker > 0 {
					panic("helper")
				}
			})
		}()
	}
}

func BenchmarkShortLoop(b *testing.B) {
	var sums [64]float64
	for b.Loop() {
		parallel.For(len(sums), 8, func(_, lo, hi int) {
			x := 0.0
			for i := lo * 100; i < hi*100; i++ {
				x = math.Sqrt(x + float64(i))
			}
			sums[lo] = x
		})
	}
}
