package main

import (
	"fmt"
	"os"
	"slices"
	"sync"
	"time"
)

// past asks about an old revision, after a bulk edit of everyone.
func (b bench) past(large *team) {
	t := b.copyOf(large, "edited")
	b.permctl(t, "perms", "bulk-edit", "export=off", "logs=none", "--all-members", "-w", "w7", "--yes").output()
	times := timed(*rounds, b.can(t), b.can(t).with("--at", "1"))
	atMost("`can --at`, after a bulk edit of everyone", ms(times[1]), times[1]/times[0], "× `can`", 2)
}

// readerDuringBackup times can for as long as a backup runs and a write goes with it. It takes the slowest run of each round.
func (b bench) readerDuringBackup(large *team) {
	t := b.copyOf(large, "busy")
	set, can := b.set(t), b.can(t)
	times := inTurn(*rounds/3|1, 2, func(busy int) float64 {
		if busy == 0 {
			return timed(5, can)[0]
		}
		var group sync.WaitGroup
		group.Go(func() { b.permctl(t, "backup", "copy.db").output() })
		group.Go(func() {
			time.Sleep(50 * time.Millisecond) // until the backup has begun
			set.output()
		})
		done := make(chan struct{})
		go func() { group.Wait(); close(done) }()
		for runs := []float64{can.time()}; ; runs = append(runs, can.time()) {
			select {
			case <-done:
				check(os.Remove(t.file("copy.db")))
				return slices.Max(runs)
			default:
			}
		}
	})
	atMost("the slowest `can` during a backup and a write", ms(times[1]), times[1]/times[0], "× `can`", 5)
}

// copyOf returns the team with a store of its own, to write to.
func (b bench) copyOf(t *team, name string) *team {
	c := *t
	c.dir = fmt.Sprint(t.dir, "-", name)
	check(os.RemoveAll(c.dir))
	check(os.Mkdir(c.dir, 0o700))
	b.permctl(t, "backup", c.file("team.db")).output()
	return &c
}

// inStep times the steps to Xano, and what a mark adds to explain.
func (b bench) inStep(large *team) {
	t := b.copyOf(large, "marked")
	b.permctl(t, "xano", "done", "now").output()
	b.permctl(t, "perms", "bulk-edit", "export=off", "logs=none", "--all-members", "-w", "w7", "--yes").output()
	long := timed(*rounds/5|1, b.permctl(large, "plan", "-f", "team.yaml"), b.permctl(t, "xano", "steps"), b.permctl(t, "xano", "steps", "--since", "0"))
	atMost("`xano steps`, after a bulk edit of everyone", ms(long[1]), long[1]/long[0], "× `plan`", 2)
	atMost("`xano steps --since 0`", ms(long[2]), long[2]/long[0], "× `plan`", 2)
	short := timed(*rounds, b.explain(large), b.explain(t))
	atMost("`explain` with a mark", ms(short[1]), short[1]/short[0], "× without", 1.5)
}

// ticket times the guessing of a question, and checks that the words for it cost other commands nothing.
func (b bench) ticket(t *team) {
	const text = "Hi, when I change a cell in the orders table it jumps back, and the row is read only for me. Thanks"
	times := timed(*rounds, b.explain(t), b.permctl(t, "explain", "m77", "-w", "w7", "--ticket", text), b.permctl(t, "version"), b.run(t, "second-release", "version"))
	atMost("`explain --ticket`", ms(times[1]), times[1]/times[0], "× `explain`", 1.5)
	atMost("`version`", ms(times[2]), times[2]/times[3], "× the second release", 1.1)
}

// withTemporary returns the team with a temporary value for each member, which changes no answer that the benchmark asks for.
func (b bench) withTemporary(large *team) *team {
	t := b.copyOf(large, "temporary")
	b.permctl(t, "perms", "bulk-edit", "tenant-backups+=CD", "--all-members", "-w", "w7", "--for", "1d", "--yes").output()
	return t
}

// temporary times questions about a team with 10,000 temporary values.
func (b bench) temporary(large *team) {
	plain, t := b.copyOf(large, "plain"), b.withTemporary(large)
	times := timed(*rounds*3, b.can(plain), b.can(t))
	atLeast("`can`, with 10,000 temporary values", ms(times[1]), times[0]/times[1], "× its speed without", 0.9)
	servers := []*server{b.serve(plain, "team.db"), b.serve(t, "team.db")}
	rate := rates(large, servers...)
	atLeast("`/v1/can`, the same", fmt.Sprint(whole(rate[1]), " a second, ", servers[1].wrong.Load()+servers[1].errors.Load(), " wrong"), rate[1]/rate[0], "× its rate without", 0.9)
	for _, s := range servers {
		s.stop()
	}
}

// manyEnds times a change to a role, when 1,000 members each have a temporary value with an end of its own.
// Every other one is that role, so those members gain or lose by the change too.
func (b bench) manyEnds(large *team) {
	t := b.copyOf(large, "ends")
	for n := range 1000 {
		member, length := fmt.Sprint("m", n+2), fmt.Sprint(600+n, "m")
		if n%2 == 0 {
			b.permctl(t, "assign", "r1", member, "--for", length).output()
		} else {
			b.permctl(t, "perms", "set", member, "content-=D", "-w", "w7", "--for", length).output()
		}
	}
	set := func(t *team) process {
		return b.permctl(t, "role", "set", "r1").each(func(n int) []string { return []string{"content=" + []string{"CRUD", "none"}[n%2]} })
	}
	times := timed(*rounds/3|1, set(b.copyOf(large, "no-ends")), set(t))
	atMost("`role set`, with 1,000 different end times", ms(times[1]), times[1]/times[0], "× without", 3)
}

// longAfterTheMark times the steps after 1,000 revisions: overrides and roles, lasting and temporary, and undos.
func (b bench) longAfterTheMark(large *team) {
	t := b.copyOf(large, "behind")
	b.permctl(t, "xano", "done", "now").output()
	for n := range 200 {
		member, workspace := fmt.Sprint("m", n+2), fmt.Sprint("w", n)
		b.permctl(t, "perms", "set", member, "tenant-backups=CD", "tenant-logs=on", "-w", workspace).output()
		b.permctl(t, "assign", "Readonly", member, "--for", "1s").output()
		b.permctl(t, "perms", "set", member, "content-=D", "-w", workspace, "--for", "1d").output()
		b.permctl(t, "assign", "Billing", fmt.Sprint("m", n+1000)).output()
		b.permctl(t, "undo", fmt.Sprint(5*n+5), "--yes").output()
	}
	times := timed(*rounds/5|1, b.permctl(large, "plan", "-f", "team.yaml"), b.permctl(t, "xano", "steps"))
	atMost("`xano steps`, 1,000 revisions after the mark", ms(times[1]), times[1]/times[0], "× `plan`", 3)
}

// indirect times the questions that count every way, and the rule of lint that asks them.
func (b bench) indirect(t *team) {
	can, whoCan := b.permctl(t, "can", "m77", "record.edit", "-w", "w7", "-o", "json"), b.permctl(t, "who-can", "record.edit", "-w", "w7")
	times := timed(*rounds, can, can.with("--indirect"), whoCan, whoCan.with("--indirect"))
	atMost("`can --indirect`", ms(times[1]), times[1]/times[0], "× `can`", 1.3)
	atMost("`who-can --indirect`", ms(times[3]), times[3]/times[2], "× `who-can`", 3)
	long := timed(*rounds/5|1, b.permctl(t, "lint", "--skip", "restriction-bypassed"), b.permctl(t, "lint"))
	atMost("`lint`", ms(long[1]), long[1]/long[0], "× without `restriction-bypassed`", 2)
}

// review times the page and the spreadsheet, and acting on decisions whose rows are of one revision or of many.
func (b bench) review(usual, large *team) {
	before := func(t *team, args ...string) process { return b.run(t, "second-release", args...) }
	short := timed(*rounds, before(usual, "review", "-o", "html"), b.permctl(usual, "review", "-o", "html"))
	atMost("`review -o html`, the usual team", ms(short[1]), short[1]/short[0], "× the second release", 2)
	long := timed(*rounds/5|1,
		before(large, "review", "-o", "csv"), b.permctl(large, "lint"), b.permctl(large, "review", "-o", "csv"))
	atMost("`review -o csv`", ms(long[2]), long[2]/long[0], "× the second release", 2)
	atMost("the same", ms(long[2]), long[2]/long[1], "× `lint`", 2)

	const revisions = 100
	t := b.copyOf(large, "reviewed")
	one, many := "member,decision,revision\n", "member,decision,revision\n"
	for n := range revisions {
		b.permctl(t, "perms", "set", fmt.Sprint("m", n+2), "content-=D", "-w", "w7", "--for", "1d").output()
	}
	for n := range len(large.state.Members()) {
		one += fmt.Sprintf("m%d@example.com,keep,1\n", n)
		many += fmt.Sprintf("m%d@example.com,keep,%d\n", n, 1+n%revisions)
	}
	t.write("one.csv", one)
	t.write("many.csv", many)
	apply := b.permctl(t, "review", "apply", "--yes")
	times := timed(*rounds/5|1, apply.with("one.csv"), apply.with("many.csv"))
	atMost("`review apply`, with rows of 100 revisions", ms(times[1]), times[1]/times[0], "× with rows of one", 3)
}

// timeline times the log with and without what happened outside the revisions, after 100 temporary writes and 20 tokens.
func (b bench) timeline(large *team) {
	t := b.copyOf(large, "logged")
	for n := range 100 {
		member := fmt.Sprint("m", n+2)
		b.permctl(t, "perms", "set", member, "content-=D", "-w", "w7", "--for", []string{"1s", "1d"}[n%2]).output()
		if n%5 == 0 {
			b.permctl(t, "token", "create", member, "--scope", "read").output()
			b.permctl(t, "xano", "done", "1@"+time.Now().UTC().Format(time.RFC3339)).output()
		}
	}
	measure := func(name string, t *team) {
		log := b.permctl(t, "log", "--limit", "50")
		times := timed(*rounds, log, log.with("--all"))
		atMost("`log --all --limit 50`, "+name, ms(times[1]), times[1]/times[0], "× without `--all`", 2)
	}
	measure("after 100 temporary writes", t)
	measure("with 10,000 temporary values", b.withTemporary(large))
}
