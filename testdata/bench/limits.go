package main

import (
	"fmt"
	"time"
)

// weekends plans a freeze of the whole team for each of twenty weekends, and compares the last write with the first.
func (b bench) weekends(usual *team) {
	const last = 20
	now := time.Now().UTC()
	freeze := func(t *team, week int) process {
		start := now.AddDate(0, 0, 7*week)
		return b.permctl(t, "perms", "bulk-edit", "live-datasource-=CUD", "--all-members", "--all-workspaces", "--yes",
			"--starting", start.Format(time.RFC3339), "--until", start.AddDate(0, 0, 2).Format(time.RFC3339))
	}
	planned := b.copyOf(usual, "weekends")
	for week := 1; week < last; week++ {
		freeze(planned, week).output()
	}
	times := inTurn(*rounds/5|1, 2, func(i int) float64 {
		if i == 0 {
			return freeze(b.copyOf(usual, "first"), 1).cpuTime()
		}
		return freeze(b.copyOf(planned, "last"), last).cpuTime()
	})
	atMost("the twentieth planned freeze of the usual team", ms(times[1]), times[1]/times[0], "× the first", 15)
}

// contractor times a question about a member who has an end. The target leaves a twentieth for noise.
func (b bench) contractor(usual *team) {
	t := b.copyOf(usual, "contractor")
	b.permctl(t, "member", "invite", "agency@example.com", "--role", "Developer", "--for", "30d").output()
	programs := []string{"third-release", "permctl"}
	times := inTurn(*rounds*5|1, len(programs), func(i int) float64 {
		return b.run(t, programs[i], "can", "agency", question[1], "-w", question[2]).cpuTime()
	})
	atMost("`can`, about a contractor", ms(times[1]), times[1]/times[0], "× the third release", 1.05)
}

// period times who could during a period with 1,000 revisions: overrides and roles, lasting and temporary, and names.
func (b bench) period(usual *team) {
	t := b.copyOf(usual, "period")
	b.permctl(t, "xano", "done", "now").output()
	for n := range 200 {
		member, workspace := fmt.Sprint("m", n%198+2), fmt.Sprint("w", n%20)
		b.permctl(t, "perms", "set", member, "live-datasource=CD", "tenant-logs=on", "-w", workspace).output()
		b.permctl(t, "assign", "Admin", member, "--for", "1s").output()
		b.permctl(t, "perms", "set", member, "content-=D", "-w", workspace, "--for", "1d").output()
		b.permctl(t, "role", "set", "r1", "files="+[]string{"CD", "RU"}[n%2]).output()
		b.permctl(t, "member", "set", member, "--name", fmt.Sprint("Name ", n)).output()
	}
	whoCan := []string{"who-can", "record.delete", "-w", "w7"}
	times := timed(*rounds, b.permctl(usual, whoCan...), b.permctl(t, append(whoCan, "--since", "1")...))
	atMost("`who-can --since`, over 1,000 revisions of the usual team", ms(times[1]), times[1]/times[0], "× `who-can`", 30)
}
