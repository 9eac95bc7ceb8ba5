package store

import (
	"context"
	"database/sql"
	"io/fs"
	"os"
	"runtime"
	"time"
)

// fileWatcher tells whether a SQLite file has changed in any way. SQLite itself reports
// each commit, and the file's identity, size and time show a file that was replaced or copied over.
type fileWatcher struct {
	store *Store
	path  string

	conn    *sql.Conn // nil until the first look, and after an error
	version int64     // SQLite's data_version, on that connection
	info    fs.FileInfo
	settled bool
	asked   time.Time // when SQLite was last asked for the version
}

func (f sqliteFile) watch(s *Store) watcher { return &fileWatcher{store: s, path: f.path} }

func (w *fileWatcher) close() {
	if w.conn != nil {
		_ = w.conn.Close() // it has only read
		w.conn = nil
	}
}

func (w *fileWatcher) look(ctx context.Context, _ fingerprint) (sighting, error) {
	now := time.Now()
	info, err := os.Stat(w.path)
	if err != nil {
		w.close()
		return touched, nil // reading the store properly says what is wrong with it
	}
	sameFile := w.conn != nil && os.SameFile(info, w.info) && info.Size() == w.info.Size() && info.ModTime().Equal(w.info.ModTime()) && info.Mode() == w.info.Mode()
	if sameFile && w.settled && now.Sub(w.asked) < trustFileTime() {
		return unchanged, nil
	}
	if w.asked = now; !sameFile {
		w.close()
		if w.conn, err = w.store.db.Conn(ctx); err != nil {
			return touched, nil
		}
	}
	var version int64
	err = untilFree(ctx, now.Add(lockWait), func() error {
		return w.conn.QueryRowContext(context.WithoutCancel(ctx), "PRAGMA data_version").Scan(&version)
	})
	if err != nil {
		w.close()
		return touched, w.store.explain(ctx, err)
	}
	sameData, wasSettled := sameFile && version == w.version, w.settled
	w.info, w.version, w.settled = info, version, isSettled(info.ModTime(), now)
	switch {
	case !sameData:
		return touched, nil
	case !wasSettled:
		return changed, nil
	}
	return unchanged, nil
}

// trustFileTime is for how long the file's time alone shows that nothing was committed, before SQLite is asked
// again, which also finds a lock. Asking costs a busy server a quarter of its work. Only Linux is known to set the time with every write.
func trustFileTime() time.Duration {
	if runtime.GOOS == "linux" {
		return time.Millisecond
	}
	return 0
}

// isSettled reports whether another change to a file would give it another time. File times move in ticks, so two changes can share one.
func isSettled(modified, now time.Time) bool {
	tick := 20 * time.Millisecond
	if modified.Nanosecond() == 0 { // the file system keeps whole seconds, or even ones
		tick = 2 * time.Second
	}
	return now.Sub(modified).Abs() > tick
}
