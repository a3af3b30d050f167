package parallel

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// patience is how long a core with nothing to do stays awake. Waking one takes longer
// than many a loop does, above all in a virtual machine, and loops come in runs.
// Waiting longer gains little, and loses on a busy machine.
const patience = 300 * time.Microsecond

// mostAwake is how many helpers may wait so, which bounds the waste on a large machine.
const mostAwake = 7

// offers holds the seats for helpers in the loops that are running, oldest first.
var offers struct {
	sync.Mutex
	seats []seat
	count atomic.Int32 // of those
	idle  atomic.Int32 // helpers that are looking for one
}

type seat struct {
	*loop
	worker int
}

// offer invites helpers, so that a loop may have so many workers in all.
func offer(l *loop, workers, cores int) {
	lock()
	for worker := 1; worker < workers; worker++ {
		offers.seats = append(offers.seats, seat{l, worker})
	}
	wanted := min(len(offers.seats), cores-1)
	unlock()
	for range wanted - int(offers.idle.Load()) {
		hire()
	}
}

func withdraw(l *loop) {
	lock()
	defer unlock()
	offers.seats = slices.DeleteFunc(offers.seats, func(s seat) bool { return s.loop == l })
}

// accept takes the oldest seat, whose ranges are likely the longest.
func accept() (s seat, ok bool) {
	lock()
	defer unlock()
	if len(offers.seats) == 0 {
		return s, false
	}
	s = offers.seats[0]
	offers.seats = slices.Delete(offers.seats, 0, 1)
	s.working.Add(1)
	return s, true
}

// lock takes that of offers, which is held for much less time than a sleep would take.
func lock() {
	for range 1024 {
		if offers.TryLock() {
			return
		}
	}
	offers.Lock()
}

func unlock() {
	offers.count.Store(int32(len(offers.seats)))
	offers.Unlock()
}

func hire() {
	offers.idle.Add(1)
	go help()
}

// help works on loops until none comes for a while, or a caller needs its core.
func help() {
	for {
		early := Spin(func() bool { return offers.count.Load() > 0 || offers.idle.Load() > mostAwake })
		// From here on a caller hires another, and what was offered before is seen below.
		offers.idle.Add(-1)
		if s, ok := accept(); ok {
			s.work(s.worker)
			if s.working.Add(-1) == 0 {
				close(s.done)
				return
			}
		} else if !early {
			return
		}
		if int(offers.idle.Load()) >= min(Cores()-1, mostAwake) {
			return
		}
		offers.idle.Add(1)
	}
}

// Spin reports whether something comes true before patience runs out. It gives way
// to other goroutines.
func Spin(ready func() bool) bool {
	var start time.Time
	for {
		for range 16384 {
			if ready() {
				return true
			}
		}
		if start.IsZero() {
			start = time.Now()
		} else if time.Since(start) > patience {
			return false
		}
		runtime.Gosched()
	}
}
