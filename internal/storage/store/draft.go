package store

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"time"
)

// draft is the path of a file in which a new store is built, before it is linked into place.
//
// The process that builds a draft holds a lock on a second file beside it. The system lets go of the lock if the
// process is killed, which tells a stale draft from a draft that is being written. The lock is not on the draft itself,
// where on some systems it would clash with SQLite's own locks.
type draft string

const (
	draftPrefix = ".permctl-"
	lockSuffix  = "-lock"

	// staleAfter is how long a draft with no lock, as from an earlier release, must be unchanged to count as stale.
	staleAfter = 10 * time.Minute
)

var draftName = regexp.MustCompile("^" + regexp.QuoteMeta(draftPrefix) + `\d+$`)

// newDraft makes an empty draft, which is locked until it is discarded.
func newDraft(folder string) (_ draft, discard func(), _ error) {
	file, err := os.CreateTemp(folder, draftPrefix+"*")
	if err != nil {
		return "", nil, err
	}
	d := draft(file.Name())
	if err := file.Close(); err != nil {
		d.remove()
		return "", nil, err
	}
	lock, err := os.OpenFile(d.lockPath(), os.O_CREATE|os.O_EXCL|os.O_RDWR, 0o600)
	if err != nil {
		d.remove()
		return "", nil, err
	}
	if tryLock(lock) { // otherwise the file stays empty, and the draft is judged by its age
		_, _ = lock.WriteString("locked\n")
	}
	return d, func() {
		_ = lock.Close()
		d.remove()
	}, nil
}

func (d draft) lockPath() string { return string(d) + lockSuffix }

func (d draft) remove() {
	for _, suffix := range []string{journalSuffix, "", lockSuffix} {
		_ = os.Remove(string(d) + suffix) // it may never have been made
	}
}

// isStale reports whether permctl made the draft, and no process is still building it.
func (d draft) isStale(changed time.Time) bool {
	if !hasContent(d.lockPath()) {
		return time.Since(changed) > staleAfter && d.startsLikeAStore()
	}
	lock, err := os.OpenFile(d.lockPath(), os.O_RDWR, 0)
	if err != nil {
		return false
	}
	defer lock.Close()
	return tryLock(lock)
}

// startsLikeAStore is also true of a draft whose first page was never written.
func (d draft) startsLikeAStore() bool {
	file, err := os.Open(string(d))
	if err != nil {
		return false
	}
	defer file.Close()
	var header fileHeader
	_, _ = io.ReadFull(file, header[:]) // what is missing stays zero
	return header.isStore() || header == fileHeader{}
}

// removeStaleDrafts removes what killed processes have left in a folder, since a draft of a backup holds the hashes of
// the tokens. It spares the store itself, which may be a draft that someone is rescuing.
func (s *Store) removeStaleDrafts(folder string) {
	var own os.FileInfo
	if file, ok := s.engine.(sqliteFile); ok {
		own, _ = os.Stat(file.path)
	}
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed may still take a backup
	for _, entry := range entries {
		if !draftName.MatchString(entry.Name()) || !entry.Type().IsRegular() {
			continue
		}
		d := draft(filepath.Join(folder, entry.Name()))
		if info, err := entry.Info(); err == nil && !os.SameFile(own, info) && d.isStale(info.ModTime()) {
			d.remove()
		}
	}
}
