//go:build !linux && !darwin

package store

import "os"

// tryLock never gets a lock on this system.
func tryLock(*os.File) bool { return false }
