package beamjob

import (
	"os"
	"strconv"
	"syscall"
)

// keepToLoopback ties this process's listener on a port to the loopback device.
// Prism listens on every interface, takes jobs from anyone, and has no option
// against either. Kernels before 5.7 allow this only to root.
func keepToLoopback(port int) {
	open, _ := os.ReadDir("/proc/self/fd")
	for _, entry := range open {
		fd, _ := strconv.Atoi(entry.Name())
		bound := 0
		switch address, _ := syscall.Getsockname(fd); address := address.(type) {
		case *syscall.SockaddrInet4:
			bound = address.Port
		case *syscall.SockaddrInet6:
			bound = address.Port
		}
		if bound == port {
			_ = syscall.BindToDevice(fd, "lo") // otherwise Prism is as Beam ships it
		}
	}
}
