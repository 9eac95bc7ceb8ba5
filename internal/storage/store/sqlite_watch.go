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
// each commit, and the file's identity, size and times show a file that was replaced or copied over.
type fileWatcher struct {
	store *Store
	path  string

	conn           *sql.Conn // nil until the first look, after an error, and in WAL mode
	version        int64     // SQLite's data_version, on that connection
	info           fs.FileInfo
	isWAL          bool
	timeIsReliable bool
	asked          time.Time // when SQLite was last asked for the version
}

func (f sqliteFile) watch(s *Store) watcher { return &fileWatcher{store: s, path: f.path} }

func (w *fileWatcher) close() {
	if w.conn != nil {
		_ = w.conn.Close() // it has only read
		w.conn = nil
	}
}

func (w *fileWatcher) poll(ctx context.Context, _ fingerprint) (changeStatus, error) {
	now := time.Now()
	info, err := os.Stat(w.path)
	if err != nil {
		w.close()
		return written, nil // reading the store properly says what is wrong with it
	}
	sameFile := (w.conn != nil || w.isWAL) && isUntouched(w.info, info)
	if sameFile && w.isWAL { // in WAL mode a commit does not change the main file
		return maybeChanged, nil
	}
	if sameFile && w.timeIsReliable && now.Sub(w.asked) < trustFileTime() {
		return unchanged, nil
	}
	w.asked = now
	if !sameFile {
		if err := w.reconnect(ctx); err != nil {
			return written, nil //nolint:nilerr // as above
		}
	}
	var version int64
	var mode string
	err = retryWhileLocked(ctx, now.Add(lockWait), func() error {
		err := w.conn.QueryRowContext(context.WithoutCancel(ctx), "PRAGMA data_version").Scan(&version)
		if err != nil || sameFile {
			return err
		}
		return w.conn.QueryRowContext(context.WithoutCancel(ctx), "PRAGMA journal_mode").Scan(&mode)
	})
	if err != nil {
		w.close()
		return written, w.store.explain(ctx, err)
	}
	w.isWAL = mode == "wal"
	if w.isWAL {
		w.close() // an open connection would keep the -wal in place, even if another file replaced the store
	}
	sameData, wasReliable := sameFile && version == w.version, w.timeIsReliable
	w.info, w.version, w.timeIsReliable = info, version, isTimeReliable(info, now)
	switch {
	case !sameData:
		return written, nil
	case !wasReliable:
		return maybeChanged, nil
	}
	return unchanged, nil
}

func (w *fileWatcher) reconnect(ctx context.Context) (err error) {
	w.close()
	w.isWAL = false
	if err := w.store.engine.check(); err != nil {
		return err
	}
	w.conn, err = w.store.db.Conn(ctx)
	return err
}

func isUntouched(before, now fs.FileInfo) bool {
	changedBefore, _ := changeTime(before)
	changedNow, _ := changeTime(now)
	return os.SameFile(before, now) && before.Size() == now.Size() && before.Mode() == now.Mode() &&
		changedBefore.Equal(changedNow)
}

// trustFileTime is for how long the file's time alone shows that nothing was committed, before SQLite is asked
// again, which also finds a lock. Asking costs a busy server a quarter of its work.
// Only Linux is known to set the time with every write.
func trustFileTime() time.Duration {
	if runtime.GOOS == "linux" {
		return time.Millisecond
	}
	return 0
}

// isTimeReliable reports whether a further change to a file would give the file a different time. File times move in
// ticks, so two changes in the same tick get the same time.
func isTimeReliable(info fs.FileInfo, now time.Time) bool {
	last, known := changeTime(info)
	tick := 20 * time.Millisecond
	if last.Nanosecond() == 0 { // the file system keeps whole seconds, or steps of two seconds
		tick = 2 * time.Second
	}
	return known && now.Sub(last).Abs() > tick
}
