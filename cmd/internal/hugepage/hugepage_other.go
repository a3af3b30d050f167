//go:build !linux

package hugepage

// Reserve does nothing on this system.
func Reserve(int64) {}

// Touch does nothing on this system.
func Touch(_, _ int64) {}
