package main

import (
	"fmt"
	"log"
	"strconv"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/testdata/bench/peer"
)

var question = []string{"m77@example.com", "update content", "w7"}

func (b bench) can(t *team) process {
	return b.permctl(t, "can", question[0], question[1], "-w", question[2])
}

func (b bench) explain(t *team) process {
	return b.permctl(t, "explain", "m77", "record.edit", "-w", "w7")
}

func (b bench) whoCan(t *team) process { return b.permctl(t, "who-can", "read content", "-w", "w7") }

func (b bench) batch(t *team) process {
	return b.permctl(t, "can", "--batch", "questions.csv", "-o", "csv")
}

// set changes the value each time, so that every run is a real write.
func (b bench) set(t *team) process {
	return b.permctl(t, "perms", "set", "m78", "-w", "w7").each(func(n int) []string { return []string{"tenant-logs=" + []string{"on", "off"}[n%2]} })
}

func (b bench) apply(t *team) process {
	return b.permctl(t, "apply", "-f", "team.yaml").each(func(n int) []string { return []string{"--store", fmt.Sprint("applied", n, ".db")} })
}

func (b bench) peer(t *team, name, mode string) process {
	if mode == "batch" || mode == "loaded" {
		return b.run(t, name, mode, ".", "questions.csv")
	}
	return b.run(t, name, append([]string{mode, "."}, question...)...)
}

func (b bench) targets(usual, large *team) {
	for _, t := range []*team{usual, large} {
		t.writeForPeers()
		b.compareAnswers(t)
	}
	// Writes go to copies: the later parts count on the teams being at revision 1.
	short := timed(*rounds, b.permctl(large, "version"), b.can(large), b.can(usual), b.explain(large),
		b.set(b.copyOf(large, "set")), b.set(b.copyOf(usual, "set")), b.whoCan(large),
		b.peer(large, "cedar", "indexed"), b.peer(large, "casbin", "indexed"),
		b.permctl(large, "can", "m77x@example.com", question[1], "-w", question[2]).failing())
	version, can, canUsual, explain, set, setUsual, whoCan := short[0], short[1], short[2], short[3], short[4], short[5], short[6]
	apply := b.apply(large)
	long := timed(*rounds/5|1, b.batch(large), b.peer(large, "cedar", "batch"), b.peer(large, "casbin", "batch"),
		b.peer(large, "cedar", "one"), b.peer(large, "casbin", "one"), apply)
	loaded := func(name string) float64 {
		return must(strconv.ParseFloat(strings.TrimSpace(b.peer(large, name, "loaded").output()), 64))
	}
	decision := float64(peer.Each(lists.Map(large.questions, func(q rbac.Question) func() bool {
		return func() bool { return large.state.Allows(q) }
	})).Nanoseconds())
	cedar, casbin := loaded("cedar"), loaded("casbin")

	targetTable("Targets; version takes " + ms(version))
	atMost("`can`", ms(can), can/version, "× `version`", 1.5)
	atMost("`can`", "", can/canUsual, "× the usual team", 1.1)
	atMost("`can`, with a mistyped member", ms(short[9]), short[9]/can, "× `can`", 3)
	atMost("`explain`", ms(explain), explain/version, "× `version`", 2)
	atMost("`perms set`", ms(set), set/setUsual, "× the usual team", 1.5)
	atMost("`who-can`", ms(whoCan), whoCan/version, "× `version`", 15)
	atLeast("`can --batch`", ms(long[0]), long[1]/long[0], "× as fast as cedar-go", 2)
	atLeast("one loaded decision", fmt.Sprint(decision, " ns"), cedar/decision, "× as fast as cedar-go", 10)
	atMost("peak memory of `can`", "", b.can(large).peak(), "MiB", 30)
	atMost("peak memory of `apply`", ms(long[5]), apply.peak(), "MiB", 500)

	table("Peers", "Work", "permctl", "cedar-go", "Casbin")
	row("one question, from an index", ms(can), ms(short[7]), ms(short[8]))
	row("one question, loading the whole team", "", ms(long[3]), ms(long[4]))
	row("100,000 questions", ms(long[0]), ms(long[1]), ms(long[2]))
	row("one loaded decision", fmt.Sprint(decision, " ns"), fmt.Sprint(cedar, " ns"), fmt.Sprint(casbin, " ns"))
}

func (b bench) compareAnswers(t *team) {
	batch, one := b.batch(t).output(), b.can(t).output()
	for _, name := range []string{"cedar", "casbin"} {
		if b.peer(t, name, "batch").output() != batch || b.peer(t, name, "one").output() != one || b.peer(t, name, "indexed").output() != one {
			log.Panicf("%s and permctl disagree about the team in %s", name, t.dir)
		}
	}
	fmt.Printf("All three agree on %d answers, of which %d are yes.\n", len(t.questions), strings.Count(batch, ",true"))
}
