//go:build (amd64 || arm64) && !purego

package prefetch

//go:noescape
func send(at *uintptr, count uint)
