package server

import (
	"cmp"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"permctl/internal/remote/api"
)

// latencyBuckets are upper bounds, in seconds.
var latencyBuckets = [...]float64{0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60}

// metrics counts requests. Its zero value is ready to use.
//
// The text format is written by hand. The few series do not repay a library,
// whose start-up every command would pay for.
type metrics struct {
	mu        sync.Mutex
	requests  map[routeAndStatus]uint64
	latencies map[api.Route]*histogram

	fromMemory, fromStore atomic.Uint64
}

type routeAndStatus struct {
	route  api.Route
	status int
}

type histogram struct {
	atMost  [len(latencyBuckets)]uint64
	count   uint64
	seconds float64
}

func (m *metrics) observe(route api.Route, status int, took time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.requests == nil {
		m.requests, m.latencies = map[routeAndStatus]uint64{}, map[api.Route]*histogram{}
	}
	m.requests[routeAndStatus{route, status}]++
	h := m.latencies[route]
	if h == nil {
		h = &histogram{}
		m.latencies[route] = h
	}
	h.count++
	h.seconds += took.Seconds()
	for i, bound := range latencyBuckets {
		if took.Seconds() <= bound {
			h.atMost[i]++
		}
	}
}

// exposition is Prometheus's text format.
type exposition struct{ strings.Builder }

func (e *exposition) family(name, kind, help string) {
	fmt.Fprintf(e, "# HELP %[1]s %[3]s\n# TYPE %[1]s %[2]s\n", name, kind, help)
}

func (e *exposition) gauge(name, help string, value int64) {
	e.family(name, "gauge", help)
	fmt.Fprintln(e, name, value)
}

func (m *metrics) write(e *exposition) {
	m.mu.Lock()
	defer m.mu.Unlock()
	e.family("permctl_http_requests_total", "counter", "Requests answered.")
	byRouteAndStatus := func(a, b routeAndStatus) int {
		return cmp.Or(cmp.Compare(a.route, b.route), a.status-b.status)
	}
	for _, o := range slices.SortedFunc(maps.Keys(m.requests), byRouteAndStatus) {
		fmt.Fprintf(e, "permctl_http_requests_total{route=%q,status=\"%d\"} %d\n", o.route, o.status, m.requests[o])
	}
	const latency = "permctl_http_request_duration_seconds"
	e.family(latency, "histogram", "Time taken to answer a request.")
	for _, route := range slices.Sorted(maps.Keys(m.latencies)) {
		h := m.latencies[route]
		for i, bound := range latencyBuckets {
			fmt.Fprintf(e, "%s_bucket{route=%q,le=\"%g\"} %d\n", latency, route, bound, h.atMost[i])
		}
		fmt.Fprintf(e, "%s_bucket{route=%q,le=\"+Inf\"} %d\n", latency, route, h.count)
		fmt.Fprintf(e, "%s_sum{route=%q} %g\n", latency, route, h.seconds)
		fmt.Fprintf(e, "%s_count{route=%q} %d\n", latency, route, h.count)
	}
	e.family("permctl_team_reads_total", "counter", "Reads of the present team, by where they were answered from.")
	fmt.Fprintf(e, "permctl_team_reads_total{from=\"memory\"} %d\n", m.fromMemory.Load())
	fmt.Fprintf(e, "permctl_team_reads_total{from=\"store\"} %d\n", m.fromStore.Load())
}

func (h *Handler) serveMetrics(c *call) (any, error) {
	var e exposition
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	h.metrics.write(&e)
	e.gauge("permctl_store_revision", "The store's revision.", int64(c.view.Revision()))
	e.gauge("permctl_heavy_reads_waiting", "Reads of a whole team or revision that wait for their turn.",
		h.heavyReads.waiting.Load())
	e.gauge("go_goroutines", "Goroutines that exist.", int64(runtime.NumGoroutine()))
	e.gauge("go_memstats_heap_inuse_bytes", "Bytes of heap in use.", int64(memory.HeapInuse))
	return rawReply{"text/plain; version=0.0.4; charset=utf-8", e.String()}, nil
}
