package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"permctl/internal/rbac"
)

const (
	loadClients  = 8
	loadDuration = 5 * time.Second
	loadRequests = 200_000 // for each client, at most
)

// load asks a server on loopback as fast as it answers, with a writer going.
func (b bench) load(t *team) {
	table(fmt.Sprintf("Load: %d clients for %s on each route", loadClients, loadDuration),
		"Store", "`/healthz` a second", "`/v1/can` a second", "Writes", "Errors", "Wrong or stale")
	b.loadOn(t, "SQLite", "team.db")
	if database := os.Getenv("PERMCTL_TEST_POSTGRES"); database != "" {
		b.permctl(t, "apply", "-f", "team.yaml", "--store", database).output()
		b.loadOn(t, "PostgreSQL", database)
	}
}

type loadRun struct {
	client        http.Client
	url, token    string
	errors, wrong atomic.Int64
}

func (b bench) loadOn(t *team, name, store string) {
	run := &loadRun{client: http.Client{Timeout: time.Minute, Transport: &http.Transport{MaxIdleConnsPerHost: 2 * loadClients}}}
	run.token = strings.TrimSpace(b.permctl(t, "token", "create", "m0", "--scope", "write", "--store", store).output())
	server := b.permctl(t, "serve", "--listen", "127.0.0.1:0", "--store", store).command()
	logs := bufio.NewReader(must(server.StderrPipe()))
	check(server.Start())
	defer func() { _, _ = server.Process.Signal(syscall.SIGTERM), server.Wait() }()
	run.url = strings.TrimSpace(strings.TrimPrefix(must(logs.ReadString('\n')), "listening on "))
	go func() { _, _ = io.Copy(io.Discard, logs) }()

	// The writer goes through the server and directly to the store in turn, and
	// checks the very next answer. No other question is about what it changes.
	probe := rbac.Question{Member: t.state.FindMember("m0@example.com"), Place: t.state.Places()[1], Topic: rbac.PermTenantDeploy.Topics()[0]}
	var writes atomic.Int64
	write := func(n int) {
		cmd := b.permctl(t, "perms", "set", "m0", "tenant-deploy="+[]string{"off", "on"}[n%2], "-w", "w0", "--store", []string{run.url, store}[n/2%2]).command()
		if cmd.Env = append(cmd.Env, "PERMCTL_TOKEN="+run.token); cmd.Run() != nil {
			run.errors.Add(1)
		}
		run.ask(probe, n%2 == 1)
		writes.Add(1)
	}
	rate := func(request func(n int)) string {
		var group sync.WaitGroup
		var next atomic.Int64
		started := time.Now()
		repeat := func(step func(n int)) {
			for n := 0; n < loadRequests && time.Since(started) < loadDuration; n++ {
				step(n)
			}
		}
		group.Go(func() { repeat(write) })
		for range loadClients {
			group.Go(func() { repeat(func(int) { request(int(next.Add(1))) }) })
		}
		group.Wait()
		return fmt.Sprintf("%.0f", float64(next.Load())/loadDuration.Seconds())
	}
	health := rate(func(int) { run.get("/healthz") })
	writes.Store(0)
	can := rate(func(n int) {
		q := t.questions[n%len(t.questions)]
		run.ask(q, t.state.Allows(q))
	})
	row(name, health, can, fmt.Sprint(writes.Load()), fmt.Sprint(run.errors.Load()), fmt.Sprint(run.wrong.Load()))
}

func (run *loadRun) get(path string) []byte {
	req := must(http.NewRequest(http.MethodGet, run.url+path, nil))
	req.Header.Set("Authorization", "Bearer "+run.token)
	res, err := run.client.Do(req)
	if err != nil {
		run.errors.Add(1)
		return nil
	}
	defer res.Body.Close()
	body, err := io.ReadAll(res.Body)
	if err != nil || res.StatusCode != http.StatusOK {
		run.errors.Add(1)
	}
	return body
}

func (run *loadRun) ask(q rbac.Question, want bool) {
	query := url.Values{"member": {string(q.Member.Email)}, "question": {q.Topic.String()}, "workspace": {string(q.Place.Workspace.Name)}}
	var answer struct{ Allowed *bool }
	if json.Unmarshal(run.get("/v1/can?"+query.Encode()), &answer) != nil || answer.Allowed == nil || *answer.Allowed != want {
		run.wrong.Add(1)
	}
}
