//go:build linux || darwin

package store

import (
	"os"
	"syscall"
)

// tryLock takes a lock that lasts until the file is closed, and reports whether it got the lock.
func tryLock(file *os.File) bool {
	return syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil
}
