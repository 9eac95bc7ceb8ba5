package server

import (
	"net"
	"sync"
	"time"
)

const (
	brakeWindow   = time.Minute
	brakeFailures = 20     // from one address in one window
	brakeHosts    = 10_000 // bounds the memory; further addresses share one count
)

// brake counts failed sign-ins by address. Its zero value is ready to use.
type brake struct {
	mu       sync.Mutex
	until    time.Time
	failures map[string]int
}

// fail records a failure, and reports whether there have been too many.
func (b *brake) fail(address string, now time.Time) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if now.After(b.until) {
		b.until, b.failures = now.Add(brakeWindow), map[string]int{}
	}
	host, _, _ := net.SplitHostPort(address)
	if b.failures[host] == 0 && len(b.failures) >= brakeHosts {
		host = ""
	}
	b.failures[host]++
	return b.failures[host] > brakeFailures
}
