package hugepage

import (
	"runtime"
	"syscall"
	"unsafe"
)

const (
	pageSize    = 2 << 20
	mappingSize = 4 << 20  // the runtime maps its heap in aligned multiples of this
	fillerSize  = 40 << 10 // large enough to get fresh pages, which need no clearing

	populateWrite = 23 // MADV_POPULATE_WRITE
)

var (
	filler []byte
	start  uintptr // of the first huge page
)

// The runtime has touched the huge page that the heap starts in, so that one
// stays small. Fill it with objects that are never touched. This package imports
// only the runtime and syscall, so it starts before those that use the heap.
func init() {
	runtime.MemProfileRate = 0 // nothing reads that profile, and its table lies in small pages
	next := func() uintptr {
		filler = make([]byte, fillerSize)
		return uintptr(unsafe.Pointer(&filler[0])) &^ (pageSize - 1)
	}
	for first := next(); start == 0 || start == first; {
		start = next()
	}
	advise(start, mappingSize)
	go func() {
		Reserve(Ready)
		Touch(pageSize, 2*pageSize)
	}()
}

// Reserve has the runtime map about size more bytes, and asks for huge pages there;
// the request holds only for memory that is mapped already. They stay untouched, and
// take no memory, until they are allocated.
//
// It makes large stacks. Those come from the heap, are never cleared, and unlike
// objects go back with no collection, as soon as their goroutines end.
func Reserve(size int64) {
	var limit syscall.Rlimit
	for _, resource := range [...]int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur < 1<<40 {
			return // untouched memory counts against these
		}
	}
	size = min(size, 1<<(4*unsafe.Sizeof(uintptr(0))+14)) // 1 GiB where addresses have 32 bits
	grown, release := make(chan struct{}), make(chan struct{})
	defer close(release)
	for range size / Ready {
		go func() {
			var top byte
			growStack(nil)
			advise(uintptr(unsafe.Pointer(&top))-Ready, Ready+mappingSize)
			grown <- struct{}{}
			<-release
		}()
		<-grown
	}
}

// growStack needs a stack of Ready bytes, and touches only its top. Its frame holds
// the argument twice, and a stack's size is a power of two.
//
//go:noinline
func growStack(never *[Ready / 3]byte) {
	if never != nil {
		pass(*never)
	}
}

//go:noinline
func pass([Ready / 3]byte) {}

// Touch has the kernel clear the pages between two offsets in the heap, which spares
// their first user the wait. It changes no content, and gives way to other goroutines.
func Touch(from, to int64) {
	for at := from &^ (pageSize - 1); at < to; at += pageSize {
		// Not a raw call: where the host has taken the page back, it lasts for milliseconds,
		// and a collection would stop all others until it ends.
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start+uintptr(at), 1, populateWrite)
		runtime.Gosched()
	}
}

// advise asks for huge pages from the start of the mapping that holds an address, to
// length bytes past it. The kernel passes over what is not mapped.
func advise(at, length uintptr) {
	first := at &^ (mappingSize - 1)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, first, at+length-first, syscall.MADV_HUGEPAGE)
}
