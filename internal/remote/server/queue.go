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
	slots   chan struct{}
	waiting *atomic.Int64
}

func newQueue() queue { return queue{make(chan struct{}, heavyAtOnce), new(atomic.Int64)} }

// enter waits for a slot, which the call keeps until its reply is sent.
func (q queue) enter(c *call) error {
	q.waiting.Add(1)
	defer q.waiting.Add(-1)
	select {
	case q.slots <- struct{}{}:
		c.queued = true
		return nil
	case <-c.Context().Done():
		return c.Context().Err()
	}
}

func (q queue) leave(c *call) {
	if c.queued {
		<-q.slots
	}
}

// deadlineWriter sets a deadline for each piece of a reply. Without the deadline, a client that stops reading would
// keep its slot in the queue.
type deadlineWriter struct{ w http.ResponseWriter }

func (d deadlineWriter) Write(p []byte) (written int, _ error) {
	const piece, wait = 256 << 10, 15 * time.Second
	for chunk := range slices.Chunk(p, piece) {
		// This fails only for a test's recorder, which has no deadline.
		_ = http.NewResponseController(d.w).SetWriteDeadline(time.Now().Add(wait))
		n, err := d.w.Write(chunk)
		written += n
		if err != nil {
			return written, err
		}
	}
	return written, nil
}
