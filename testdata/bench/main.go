// Command bench times permctl beside cedar-go and Casbin, and prints the tables
// of docs/speed.md. Run it from the repository's root:
//
//	go -C testdata/bench run .
//
// With PERMCTL_TEST_POSTGRES naming an empty database, the load run also uses that.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"permctl/internal/dev/teamtest"
)

var (
	rounds = flag.Int("rounds", 31, "how often a short process is timed; a long one gets a fifth of that")
	only   = flag.String("only", "targets,features,time,limits,load,growth", "the parts to run")
	keep   = flag.String("dir", "", "work in this folder and keep it, to profile on its teams")
)

func main() {
	flag.Parse()
	dir := *keep
	if dir == "" {
		dir = must(os.MkdirTemp("", "permctl-bench"))
		defer os.RemoveAll(dir)
	}
	b := bench{dir}
	for name, source := range map[string]string{"permctl": "../..", "cedar": "cedar", "casbin": "casbin", "peak": "peak"} {
		build := exec.Command("go", "build", "-o", b.program(name), ".")
		build.Dir, build.Env, build.Stderr = source, append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
		check(build.Run())
	}
	check(teamtest.SecondRelease.Build("../..", b.program("second-release"), "CGO_ENABLED=0"))
	check(teamtest.ThirdRelease.Build("../..", b.program("third-release"), "CGO_ENABLED=0"))
	fmt.Printf("%s %s/%s, %d cores\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	usual, large := b.team("usual", teamtest.Usual()), b.team("large", teamtest.Large())
	if strings.Contains(*only, "targets") {
		b.targets(usual, large)
	}
	if strings.Contains(*only, "features") {
		targetTable("Features")
		b.past(large)
		b.readerDuringBackup(large)
		b.ticket(large)
		b.indirect(large)
		b.review(usual, large)
		b.timeline(large)
	}
	if strings.Contains(*only, "time") {
		targetTable("Temporary values and the checklist")
		b.temporary(large)
		b.manyEnds(large)
		b.inStep(large)
		b.longAfterTheMark(large)
	}
	if strings.Contains(*only, "limits") {
		targetTable("Dates and freezes, in CPU time")
		b.weekends(usual)
		b.contractor(usual)
		b.period(usual)
	}
	if strings.Contains(*only, "load") {
		b.load(large)
	}
	if strings.Contains(*only, "growth") {
		b.growth()
	}
}

// bench is the folder that holds the programs and the teams.
type bench struct{ dir string }

func (b bench) program(name string) string { return filepath.Join(b.dir, "bin", name) }

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
