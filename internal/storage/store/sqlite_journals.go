package store

import (
	"bytes"
	"encoding/binary"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"permctl/internal/base/fault"
)

// journals keeps a store from being mixed with another file's -wal or -journal. SQLite
// finds these by name alone, and would write their pages into whatever file has that name now.
type journals struct {
	path string // of the store

	mu       sync.Mutex
	accepted fs.FileInfo // the store, when it last passed the check

	// file stays open as long as the store, because closing a file drops every POSIX lock that the process holds on it.
	file *os.File
}

const (
	walSuffix     = "-wal"
	journalSuffix = "-journal"
)

// foreignSuffix returns the suffix of a file beside the store that is not the store's own, or "".
func (j *journals) foreignSuffix() string {
	j.mu.Lock()
	defer j.mu.Unlock()
	path := j.path
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // SQLite keeps its journals beside the link's target
	}
	for _, suffix := range []string{walSuffix, journalSuffix} {
		// A running writer can make its own journal look foreign for a moment. The journal is gone afterwards, so check
		// again that it exists.
		if beside := path + suffix; hasContent(beside) && !j.owns(suffix, beside) && hasContent(beside) {
			return suffix
		}
	}
	if info, err := os.Stat(j.path); err == nil {
		j.accepted = info
	}
	return ""
}

func hasContent(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() > 0
}

// owns reports whether a journal belongs to the store. It says yes if a file cannot be read, and leaves SQLite to
// report that error.
func (j *journals) owns(suffix, beside string) bool {
	info, err := os.Stat(j.path)
	if err != nil {
		return !os.IsNotExist(err)
	}
	before, ok := j.header(info)
	if !ok {
		return true
	}
	if suffix == walSuffix {
		return before.isWAL() && (j.accepted == nil || os.SameFile(j.accepted, info))
	}
	saved, ok := savedHeader(beside)
	if after, _ := j.header(info); !ok || after != before { // a live writer is at work
		return true
	}
	// The writer stopped either before it wrote the first page, or after.
	return before.commitCount() == saved.commitCount() || before.commitCount() == saved.commitCount()+1
}

func (j *journals) header(current fs.FileInfo) (h fileHeader, ok bool) {
	if opened, err := j.file.Stat(); err != nil || !os.SameFile(opened, current) {
		_ = j.file.Close() // nil, or a file that is no longer the store
		j.file, _ = os.Open(j.path)
	}
	_, err := j.file.ReadAt(h[:], 0)
	return h, err == nil
}

func (j *journals) isInWALMode() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	info, err := os.Stat(j.path)
	if err != nil {
		return false
	}
	header, ok := j.header(info)
	return ok && header.isWAL()
}

func (j *journals) close() {
	j.mu.Lock()
	defer j.mu.Unlock()
	_ = j.file.Close() // it was only read
}

// savedHeader returns the store's header as a rollback journal has saved it, if SQLite would play that journal back.
// The layout is in section 3 of https://sqlite.org/fileformat.html.
func savedHeader(journal string) (h fileHeader, ok bool) {
	file, err := os.Open(journal)
	if err != nil {
		return h, false
	}
	defer file.Close()
	var head struct {
		Magic                                       [8]byte
		Records, Nonce, Pages, SectorSize, PageSize uint32
	}
	const magic = "\xd9\xd5\x05\xf9\x20\xa1\x63\xd7"
	if err := binary.Read(file, binary.BigEndian, &head); err != nil || string(head.Magic[:]) != magic {
		return h, false
	}
	const number, checksum = 4, 4 // the bytes before and after each page
	for i := range int64(head.Records) {
		at := int64(head.SectorSize) + i*(number+int64(head.PageSize)+checksum)
		var record struct {
			Page  uint32
			Start fileHeader
		}
		if binary.Read(io.NewSectionReader(file, at, int64(binary.Size(record))), binary.BigEndian, &record) != nil {
			break
		}
		if record.Page == 1 {
			return record.Start, true
		}
	}
	return h, false
}

// fileHeader is how a SQLite file starts.
type fileHeader [72]byte

func (h fileHeader) isStore() bool { return h.isOfApplication(applicationID) }

func (h fileHeader) isOfApplication(id uint32) bool {
	return bytes.HasPrefix(h[:], []byte("SQLite format 3\x00")) && binary.BigEndian.Uint32(h[68:]) == id
}

func (h fileHeader) isWAL() bool { return h[18] == 2 }

// commitCount goes up by one with each commit, except in WAL mode.
func (h fileHeader) commitCount() uint32 { return binary.BigEndian.Uint32(h[24:]) }

func (f sqliteFile) check() error {
	suffix := f.journals.foreignSuffix()
	if suffix == "" {
		return nil
	}
	return fault.New(fault.Unavailable, "%s%s belongs to a file that was at %s before", f, suffix, f).
		WithHint("Nothing was touched. It may hold that file's last writes, so stop whatever has it open, " +
			"and move it away with that file, or delete it.").
		WithPublic("another file's journal is beside it")
}

func (f sqliteFile) close() { f.journals.close() }
