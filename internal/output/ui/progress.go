package ui

import (
	"fmt"
	"io"
	"time"
)

const (
	progressDelay = time.Second
	progressTick  = 100 * time.Millisecond
	eraseLine     = "\r\x1b[K"
)

type progress struct {
	stop, stopped chan struct{}
}

// Progress shows what is being done, on a terminal, once it has taken a second.
// It lasts until the next call, or until anything is printed.
func (p *Printer) Progress(doing string) {
	p.StopProgress()
	if !obeysEscapes(p.Err) {
		return
	}
	p.progress = &progress{make(chan struct{}), make(chan struct{})}
	go p.progress.spin(p.Err, Clean(doing))
}

// StopProgress takes the progress line away.
func (p *Printer) StopProgress() {
	if p.progress != nil {
		close(p.progress.stop)
		<-p.progress.stopped
		p.progress = nil
	}
}

func (s *progress) spin(out io.Writer, doing string) {
	defer close(s.stopped)
	frames := []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")
	started := time.Now()
	for frame, wait := 0, progressDelay; ; frame, wait = frame+1, progressTick {
		select {
		case <-s.stop:
			if frame > 0 {
				_, _ = fmt.Fprint(out, eraseLine)
			}
			return
		case <-time.After(wait):
			seconds := time.Since(started).Seconds()
			_, _ = fmt.Fprintf(out, "%s%c %s… %.0fs", eraseLine, frames[frame%len(frames)], doing, seconds)
		}
	}
}
