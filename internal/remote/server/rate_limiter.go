package server

import (
	"net"
	"sync"
	"time"
)

const (
	failureWindow   = time.Minute
	maxFailures     = 20     // from one address in one window
	maxTrackedHosts = 10_000 // bounds the memory; further addresses share one count
)

// rateLimiter counts failed sign-ins by address. Its zero value is ready to use.
type rateLimiter struct {
	mu       sync.Mutex
	until    time.Time
	failures map[string]int
}

// recordFailure records a failure, and reports whether there have been too many.
func (l *rateLimiter) recordFailure(address string, now time.Time) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if now.After(l.until) {
		l.until, l.failures = now.Add(failureWindow), map[string]int{}
	}
	host, _, _ := net.SplitHostPort(address)
	if l.failures[host] == 0 && len(l.failures) >= maxTrackedHosts {
		host = ""
	}
	l.failures[host]++
	return l.failures[host] > maxFailures
}
