package main

import (
	"fmt"
	"log"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// process is a command to measure. Its next, if any, is called before each run, for arguments that must differ.
type process struct {
	bench
	dir  string
	argv []string
	next func() []string
}

func (b bench) run(t *team, program string, args ...string) process {
	return process{bench: b, dir: t.dir, argv: append([]string{b.program(program)}, args...)}
}

func (b bench) permctl(t *team, args ...string) process { return b.run(t, "permctl", args...) }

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
func checkExit(cmd *exec.Cmd, err error) {
	if cmd.ProcessState == nil || cmd.ProcessState.ExitCode() > 1 || cmd.ProcessState.ExitCode() < 0 {
		log.Panicf("%q: %v", cmd.Args, err)
	}
}

func (p process) output() string {
	cmd := p.command()
	out, err := cmd.Output()
	checkExit(cmd, err)
	return string(out)
}

// peak returns the most memory that the process holds, in MiB.
func (p process) peak() float64 {
	return must(strconv.ParseFloat(strings.TrimSpace(string(must(p.command(p.program("peak")).Output()))), 64)) / 1024
}

// timed runs the processes in turn, round after round, and returns the median of each in milliseconds.
func timed(rounds int, processes ...process) []float64 {
	samples := make([][]float64, len(processes))
	for range rounds {
		for i, p := range processes {
			cmd := p.command()
			started := time.Now()
			err := cmd.Run()
			samples[i] = append(samples[i], float64(time.Since(started).Microseconds())/1000)
			checkExit(cmd, err)
		}
	}
	medians := make([]float64, len(processes))
	for i := range samples {
		slices.Sort(samples[i])
		medians[i] = samples[i][rounds/2]
	}
	return medians
}

func ms(t float64) string {
	if t >= 100 {
		return fmt.Sprintf("%.0f ms", t)
	}
	return fmt.Sprintf("%.1f ms", t)
}
