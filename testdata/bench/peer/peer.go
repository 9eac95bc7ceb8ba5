// Package peer is the program around another engine: it loads a team and answers
// the benchmark's questions under a reduced model of role, workspace override
// and workspace gate.
package peer

import (
	"encoding/csv"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Team is a team as rows of text. Levels are letters, with O for a toggle that is on.
type Team struct {
	Roles     [][]string // role, permission, levels
	Members   [][]string // email, role
	Overrides [][]string // email, workspace, permission, levels
}

// Question asks about one level of a permission in a workspace.
type Question struct{ Member, Workspace, Permission, Level string }

// Engine loads a team. What it returns turns a question into a call that decides
// it, so that building a request is not counted as deciding.
type Engine func(Team) func(Question) func() bool

// Main runs one of these, where DIR holds the team:
//
//	one DIR MEMBER QUESTION WORKSPACE      loads the whole team
//	indexed DIR MEMBER QUESTION WORKSPACE  loads only the member's own file
//	batch DIR FILE                         prints what permctl can --batch -o csv does
//	loaded DIR FILE                        prints the nanoseconds of one decision
//	serve DIR                              answers over HTTP, from memory
func Main(engine Engine) {
	mode, dir, args := os.Args[1], os.Args[2], os.Args[3:]
	file := "team.csv"
	if mode == "indexed" {
		file = filepath.Join("members", args[0])
	}
	team := Team{Roles: Read(filepath.Join(dir, "roles.csv"))}
	for _, row := range Read(filepath.Join(dir, file)) {
		if len(row) == 2 {
			team.Members = append(team.Members, row)
		} else {
			team.Overrides = append(team.Overrides, row)
		}
	}
	prepare := engine(team)
	switch mode {
	case "one", "indexed":
		fmt.Println(map[bool]string{true: "yes", false: "no"}[prepare(parse(args))()])
	case "serve":
		serve(prepare)
	case "batch":
		out := csv.NewWriter(os.Stdout)
		_ = out.Write([]string{"member", "question", "workspace", "tenant", "allowed"})
		for _, row := range Read(args[0])[1:] {
			_ = out.Write([]string{row[0], row[1], row[2], "", strconv.FormatBool(prepare(parse(row))())})
		}
		out.Flush()
	case "loaded":
		var calls []func() bool
		for _, row := range Read(args[0])[1:] {
			calls = append(calls, prepare(parse(row)))
		}
		fmt.Println(Each(calls).Nanoseconds())
	}
}

// Each returns the mean time of a call: the median of as many passes over them all as start within two seconds.
func Each(calls []func() bool) time.Duration {
	runtime.GC() // of what loading left
	var passes []time.Duration
	for first := time.Now(); time.Since(first) < 2*time.Second; {
		started := time.Now()
		for _, call := range calls {
			call()
		}
		passes = append(passes, time.Since(started)/time.Duration(len(calls)))
	}
	slices.Sort(passes)
	return passes[len(passes)/2]
}

func parse(row []string) Question {
	q := Question{Member: row[0], Workspace: row[2], Permission: row[1], Level: "O"}
	if level, permission, ok := strings.Cut(row[1], " "); ok {
		q.Permission, q.Level = permission, strings.ToUpper(level[:1])
	}
	return q
}

// Read returns the rows of a CSV file.
func Read(path string) [][]string {
	file, err := os.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	if err != nil {
		log.Fatal(err)
	}
	return rows
}
