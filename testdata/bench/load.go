package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"permctl/internal/model/rbac"
)

// load asks servers on loopback as fast as they answer.
func (b bench) load(t *team) {
	t.writeForPeers()
	type engine struct {
		name, store string
		target      float64
	}
	engines := []engine{{"SQLite", "team.db", 0.5}}
	if database := os.Getenv("PERMCTL_TEST_POSTGRES"); database != "" {
		b.permctl(t, "apply", "-f", "team.yaml", "--store", database).output()
		engines = append(engines, engine{"PostgreSQL", database, 0.25})
	}
	cedar := start(b.run(t, "cedar", "serve", "."), "")
	defer cedar.stop()
	table(fmt.Sprintf("`/v1/can` with %d clients", clients),
		"Store", "A second", "cedar-go", "Ratio", "Target", "Met", "A second, with a writer", "Writes", "Errors", "Wrong or stale")
	for _, e := range engines {
		s := b.serve(t, e.store)
		quiet := rates(t, s, cedar)
		busy, writes := b.rateWithWriter(t, s, e.store)
		ratio := quiet[0] / quiet[1]
		row(e.name, whole(quiet[0]), whole(quiet[1]), fmt.Sprintf("%.2f", ratio), fmt.Sprint("at least ", e.target), verdict(ratio >= e.target),
			whole(busy), fmt.Sprint(writes), fmt.Sprint(s.errors.Load()+cedar.errors.Load()), fmt.Sprint(s.wrong.Load()+cedar.wrong.Load()))
		s.stop()
	}
	b.manyLogs(t)
}

// rateWithWriter loads a server while a writer goes through it and directly to the store in turn.
// The writer checks the very next answer. No other question is about what it changes.
func (b bench) rateWithWriter(t *team, s *server, store string) (rate float64, writes int) {
	const duration = 5 * time.Second
	probe := rbac.Question{Member: t.state.FindMember("m0@example.com"), Place: t.state.Places()[1], Topic: rbac.PermTenantDeploy.Topics()[0]}
	var group sync.WaitGroup
	group.Go(func() { rate = s.rate(t, duration) })
	for started := time.Now(); time.Since(started) < duration; writes++ {
		value, target := []string{"off", "on"}[writes%2], []string{s.url, store}[writes/2%2]
		s.run(b.permctl(t, "perms", "set", "m0", "tenant-deploy="+value, "-w", "w0", "--store", target))
		s.ask(probe, value == "on")
	}
	group.Wait()
	return rate, writes
}

// manyLogs has twenty clients read the largest revision at once.
func (b bench) manyLogs(t *team) {
	s := b.serve(t, "team.db")
	defer s.stop()
	s.rate(t, time.Second) // so that the team is in memory too
	var group sync.WaitGroup
	for range 20 {
		group.Go(func() { s.run(b.permctl(t, "log", "1", "--store", s.url)) })
	}
	group.Wait()
	targetTable("A server's memory")
	atMost("peak under 20 `log 1` at once", fmt.Sprint(s.errors.Load(), " errors"), s.peak(), "MiB", 600)
}

func whole(n float64) string { return fmt.Sprintf("%.0f", n) }
