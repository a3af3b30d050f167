//go:build !linux

package beamjob

func keepToLoopback(int) {}
