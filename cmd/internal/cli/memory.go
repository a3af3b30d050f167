package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"sync/atomic"
	"time"

	"github.com/miter/miter/cmd/internal/hugepage"
	"github.com/miter/miter/internal/memory"
)

const (
	// memoryPerByte is a generous guess at a job's memory for a byte of its input.
	memoryPerByte = 100

	// packing is about how many times larger a compressed input is once inflated.
	packing = 4

	// From largeInput on, memory is scarcer than time, and the heap is mostly large
	// arrays without pointers, which cost a collection little.
	largeInput, largePercent = 32 << 20, 15

	// No garbage is collected until the heap fills an allowance. That is the least,
	// unless a command asks for more.
	leastAllowance, mostAllowance = 32 << 20, 400 << 20

	// runtimeMinimum is the runtime's own allowance at a GOGC of 100. It grows with that.
	runtimeMinimum = 4 << 20
)

// asked is what a command has asked of the collector, or zeros.
var asked struct{ allowance, percent atomic.Int64 }

// FavorSpeed puts off collections until the heap is about as large as the work on a
// solid in some file needs, within bounds.
func FavorSpeed(path string) {
	asked.allowance.Store(min(hugepage.Ready*3/4+memoryPerByte/4*inputSize(path), mostAllowance))
}

// FavorMemory has garbage collected once it is so many percent of a large heap.
func FavorMemory(percent int64) { asked.percent.Store(percent) }

// inputSize guesses the size of a file once it is inflated. It is 0 if there is none.
func inputSize(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	if ext := strings.ToLower(filepath.Ext(path)); ext == ".gz" || ext == ".3mf" {
		return packing * info.Size()
	}
	return info.Size()
}

// prepareMemory fits the heap to a job on the files that args name.
// Setting GOGC turns that off.
func prepareMemory(args []string) {
	if os.Getenv("GOGC") != "" {
		return
	}
	var size int64
	for _, arg := range args {
		size += inputSize(arg)
	}
	if need := memoryPerByte * size; need > hugepage.Ready {
		hugepage.Reserve(min(need+hugepage.Ready, memory.InForce().Bytes/3))
	}
	if size >= largeInput {
		FavorMemory(largePercent)
	}
	go tendHeap()
}

// tendHeap keeps the collector to what has been asked. It does not return.
func tendHeap() {
	ceiling := memory.InForce().Bytes / 4
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/unused:bytes"}}
	var percent, touched, last int64
	for pause := time.Duration(0); ; time.Sleep(pause) {
		metrics.Read(samples)
		live, used := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64()+samples[2].Value.Uint64())
		allowance := min(max(leastAllowance, asked.allowance.Load()), ceiling)
		if p := max(cmp.Or(asked.percent.Load(), 100), min(100*allowance/runtimeMinimum, 100*allowance/(live+1)-100)); p != percent {
			percent = p
			debug.SetGCPercent(int(p))
		}
		// A core that has nothing to do clears the pages that will be wanted next.
		if ahead := min(used+min(used/2+2<<20, used/8+8<<20), max(allowance, live+live*percent/100)); ahead > touched && runtime.GOMAXPROCS(0) > 1 {
			hugepage.Touch(max(touched, used), ahead)
			touched = ahead
		}
		if pause = min(pause+time.Millisecond, 100*time.Millisecond); used != last {
			pause, last = time.Millisecond, used
		}
	}
}
