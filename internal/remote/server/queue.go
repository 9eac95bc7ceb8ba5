package server

import (
	"net/http"
	"slices"
	"sync/atomic"
	"time"
)

// heavyAtOnce is how many reads of a whole team or a whole revision run together. Each takes a core and much memory.
const heavyAtOnce = 1

// queue makes heavy reads take turns, so that they cannot fill the memory or slow the questions down.
type queue struct {
	places  chan struct{}
	waiting *atomic.Int64
}

func newQueue() queue { return queue{make(chan struct{}, heavyAtOnce), new(atomic.Int64)} }

// enter waits for a place, which the call keeps until its reply is sent.
func (q queue) enter(c *call) error {
	q.waiting.Add(1)
	defer q.waiting.Add(-1)
	select {
	case q.places <- struct{}{}:
		c.queued = true
		return nil
	case <-c.Context().Done():
		return c.Context().Err()
	}
}

func (q queue) leave(c *call) {
	if c.queued {
		<-q.places
	}
}

// impatient gives up on a client that stops reading, which would otherwise keep its place in the queue.
type impatient struct{ w http.ResponseWriter }

func (i impatient) Write(p []byte) (written int, _ error) {
	const piece, wait = 256 << 10, 15 * time.Second
	for chunk := range slices.Chunk(p, piece) {
		// This fails only for a test's recorder, which has no deadline.
		_ = http.NewResponseController(i.w).SetWriteDeadline(time.Now().Add(wait))
		n, err := i.w.Write(chunk)
		written += n
		if err != nil {
			return written, err
		}
	}
	return written, nil
}
