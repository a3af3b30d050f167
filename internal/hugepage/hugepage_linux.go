package hugepage

import (
	"syscall"
	"unsafe"
)

const (
	pageSize     = 2 << 20
	firstMapping = 4 << 20 // of the runtime's heap; also its alignment
	madvCollapse = 25      // since Linux 6.1
)

var probe *byte

// This package imports only syscall, so it starts before those that fill the heap.
func init() {
	probe = new(byte)
	at := uintptr(unsafe.Pointer(probe))
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, at&^(firstMapping-1), firstMapping, syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, at&^(pageSize-1), pageSize, madvCollapse)
}

// Reserve has the runtime map up to size more bytes, and asks for huge pages
// there; the request holds only for memory that is mapped already. Allocations use
// it after the next collection. Until then it is untouched, and takes no memory.
func Reserve(size int64) {
	var (
		info  syscall.Sysinfo_t
		limit syscall.Rlimit
	)
	if syscall.Sysinfo(&info) != nil || syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur < 1<<40 {
		return
	}
	size = min(size, int64(info.Totalram)*int64(info.Unit)/4, 1<<31-1)
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
}
