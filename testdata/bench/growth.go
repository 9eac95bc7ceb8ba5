package main

import (
	"fmt"

	"permctl/internal/dev/teamtest"
)

// growth compares the large team with one that has ten times as much of everything.
func (b bench) growth() {
	size := teamtest.Large()
	large := b.team("fresh", size)
	tenfold := b.team("tenfold", teamtest.Size{Members: 10 * size.Members, Workspaces: 10 * size.Workspaces, Roles: 10 * size.Roles, Overrides: 10 * size.Overrides})
	table("Growth", "Command", "Large team", "Peak", "Time × at ten times", "Memory ×")
	measure := func(name string, build func(*team) process) {
		small, big := build(large), build(tenfold)
		times, peak := timed(3, small, big), small.peak()
		row("`"+name+"`", ms(times[0]), fmt.Sprintf("%.0f MiB", peak), fmt.Sprintf("%.1f", times[1]/times[0]), fmt.Sprintf("%.1f", big.peak()/peak))
	}
	plain := func(name string, args ...string) {
		measure(name, func(t *team) process { return b.permctl(t, args...) })
	}
	write := func(name string, args ...string) { plain(name, append(args, "--dry-run")...) }
	measure("can", b.can)
	measure("can --batch", b.batch)
	measure("who-can", b.whoCan)
	plain("explain MEMBER", "explain", "m77")
	plain("matrix -m", "matrix", "-m", "m77")
	plain("matrix -w", "matrix", "-w", "w7", "-o", "csv")
	plain("diff", "diff", "m77", "m78")
	plain("member list", "member", "list")
	plain("perms list", "perms", "list")
	plain("export", "export")
	plain("plan", "plan", "-f", "team.yaml")
	plain("test", "test", "-f", "expect.yaml")
	plain("lint", "lint")
	plain("review", "review", "-o", "csv")
	plain("log 1", "log", "1")
	write("role set", "role", "set", "r1", "all=none")
	write("instance set", "instance", "set", "--tenant-slots", "0")
	write("assign --holders-of", "assign", "Readonly", "--holders-of", "r1")
	write("perms bulk-edit", "perms", "bulk-edit", "export=off", "--all-members", "-w", "w7")
	write("workspace delete", "workspace", "delete", "w7")
	write("member import", "member", "import", "people.csv")
	for _, t := range []*team{large, tenfold} {
		b.permctl(t, "workspace", "create", "spare").output()
	}
	plain("member list --at", "member", "list", "--at", "1")
	write("undo", "undo", "2")
	measure("perms set", b.set)
	measure("apply", b.apply)
	measure("backup", func(t *team) process {
		return b.permctl(t, "backup").each(func(n int) []string { return []string{fmt.Sprint("backup", n, ".db")} })
	})
}
