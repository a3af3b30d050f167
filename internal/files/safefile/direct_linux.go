package safefile

import (
	"os"
	"syscall"
)

// setDirect has a file's writes go past the cache, or not, and reports whether that worked.
func setDirect(f *os.File, on bool) bool {
	flags := 0 // the file has none of the others that can be set
	if on {
		flags = syscall.O_DIRECT
	}
	_, _, errno := syscall.Syscall(syscall.SYS_FCNTL, f.Fd(), syscall.F_SETFL, uintptr(flags))
	return errno == 0
}
