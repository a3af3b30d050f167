//go:build !linux

package safefile

import "os"

func setDirect(*os.File, bool) bool { return false }
