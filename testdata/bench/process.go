package main

import (
	"fmt"
	"log"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"permctl/internal/base/lists"
)

// process is a command to measure. Its next, if any, is called before each run, for arguments that must differ.
type process struct {
	bench
	dir  string
	argv []string
	next func() []string

	fails bool // it is meant to end in an error
}

func (b bench) run(t *team, program string, args ...string) process {
	return process{bench: b, dir: t.dir, argv: append([]string{b.program(program)}, args...)}
}

func (b bench) permctl(t *team, args ...string) process { return b.run(t, "permctl", args...) }

func (p process) with(args ...string) process {
	p.argv = slices.Concat(p.argv, args)
	return p
}

func (p process) failing() process {
	p.fails = true
	return p
}

// each adds arguments that are made anew for each run, from its number.
func (p process) each(args func(n int) []string) process {
	n := 0
	p.next = func() []string {
		n++
		return args(n)
	}
	return p
}

func (p process) command(prefix ...string) *exec.Cmd {
	argv := slices.Concat(prefix, p.argv)
	if p.next != nil {
		argv = append(argv, p.next()...)
	}
	cmd := exec.Command(argv[0], argv[1:]...)
	cmd.Dir, cmd.Env = p.dir, []string{"HOME=" + p.dir, "PERMCTL_STORE=team.db"}
	return cmd
}

// checkExit lets a negative answer pass.
func (p process) checkExit(cmd *exec.Cmd, err error) {
	if code := cmd.ProcessState.ExitCode(); code < 0 || (code > 1) != p.fails {
		log.Panicf("%q: %v", cmd.Args, err)
	}
}

func (p process) output() string {
	cmd := p.command()
	out, err := cmd.Output()
	p.checkExit(cmd, err)
	return string(out)
}

// peak returns the most memory that the process holds, in MiB.
func (p process) peak() float64 {
	return must(strconv.ParseFloat(strings.TrimSpace(string(must(p.command(p.program("peak")).Output()))), 64)) / 1024
}

// timed runs the processes in turn, round after round, and returns the median of each in milliseconds.
func timed(rounds int, processes ...process) []float64 {
	return inTurn(rounds, len(processes), func(i int) float64 { return processes[i].time() })
}

// inTurn takes each of some measures in turn, round after round, and returns the median of each.
func inTurn(rounds, measures int, measure func(i int) float64) []float64 {
	samples := make([][]float64, measures)
	for range rounds {
		for i := range samples {
			samples[i] = append(samples[i], measure(i))
		}
	}
	return lists.Map(samples, func(s []float64) float64 { return slices.Sorted(slices.Values(s))[rounds/2] })
}

// time runs the process once, and returns the milliseconds that it took.
func (p process) time() float64 {
	cmd := p.command()
	started := time.Now()
	err := cmd.Run()
	took := time.Since(started)
	p.checkExit(cmd, err)
	return float64(took.Microseconds()) / 1000
}

// cpuTime runs the process once, and returns the milliseconds of CPU time that it used.
func (p process) cpuTime() float64 {
	cmd := p.command()
	p.checkExit(cmd, cmd.Run())
	return float64((cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Microseconds()) / 1000
}

func ms(t float64) string {
	if t >= 100 {
		return fmt.Sprintf("%.0f ms", t)
	}
	return fmt.Sprintf("%.1f ms", t)
}
