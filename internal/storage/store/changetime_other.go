//go:build !linux && !darwin

package store

import (
	"io/fs"
	"time"
)

// changeTime is not known here, and the modification time stands in for it.
func changeTime(info fs.FileInfo) (_ time.Time, known bool) { return info.ModTime(), false }
