package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"permctl/internal/model/rbac"
)

const clients = 8

// server is a running server, with counts of what went wrong in its answers.
type server struct {
	cmd           *exec.Cmd
	client        http.Client
	url, token    string
	errors, wrong atomic.Int64
}

// start runs a process whose first line says where it listens.
func start(p process, token string) *server {
	s := &server{cmd: p.command(), token: token}
	s.client = http.Client{Timeout: 5 * time.Minute, Transport: &http.Transport{MaxIdleConnsPerHost: 2 * clients}}
	logs := bufio.NewReader(must(s.cmd.StderrPipe()))
	check(s.cmd.Start())
	s.url = strings.TrimSpace(strings.TrimPrefix(must(logs.ReadString('\n')), "listening on "))
	go func() { _, _ = io.Copy(io.Discard, logs) }()
	return s
}

func (b bench) serve(t *team, store string) *server {
	token := strings.TrimSpace(b.permctl(t, "token", "create", "m0", "--scope", "write", "--store", store).output())
	return start(b.permctl(t, "serve", "--listen", "127.0.0.1:0", "--store", store), token)
}

func (s *server) stop() { _, _ = s.cmd.Process.Signal(syscall.SIGTERM), s.cmd.Wait() }

// peak returns the most memory that the server has held, in MiB. It needs Linux.
func (s *server) peak() (mib float64) {
	_, rest, _ := strings.Cut(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/status", s.cmd.Process.Pid)))), "VmHWM:")
	must(fmt.Sscan(rest, &mib))
	return mib / 1024
}

// run runs a command of permctl with the server's token.
func (s *server) run(p process) {
	cmd := p.command()
	if cmd.Env = append(cmd.Env, "PERMCTL_TOKEN="+s.token); cmd.Run() != nil {
		s.errors.Add(1)
	}
}

func (s *server) ask(q rbac.Question, want bool) {
	query := url.Values{"member": {string(q.Member.Email)}, "question": {q.Topic.String()}, "workspace": {string(q.Place.Workspace.Name)}}
	req := must(http.NewRequest(http.MethodGet, s.url+"/v1/can?"+query.Encode(), nil))
	req.Header.Set("Authorization", "Bearer "+s.token)
	res, err := s.client.Do(req)
	if err != nil {
		s.errors.Add(1)
		return
	}
	defer res.Body.Close()
	var answer struct{ Allowed *bool }
	body, err := io.ReadAll(res.Body)
	switch {
	case err != nil || res.StatusCode != http.StatusOK:
		s.errors.Add(1)
	case json.Unmarshal(body, &answer) != nil || answer.Allowed == nil || *answer.Allowed != want:
		s.wrong.Add(1)
	}
}

// rate asks the team's questions as fast as they are answered, checks each answer, and returns the answers a second.
func (s *server) rate(t *team, duration time.Duration) float64 {
	var group sync.WaitGroup
	var asked atomic.Int64
	started := time.Now()
	for range clients {
		group.Go(func() {
			for time.Since(started) < duration {
				q := t.questions[int(asked.Add(1))%len(t.questions)]
				s.ask(q, t.state.Allows(q))
			}
		})
	}
	group.Wait()
	return float64(asked.Load()) / time.Since(started).Seconds()
}

// rates loads the servers in turn, a second at a time, and returns the median rate of each.
func rates(t *team, servers ...*server) []float64 {
	return inTurn(*rounds/3|1, len(servers), func(i int) float64 { return servers[i].rate(t, time.Second) })
}
