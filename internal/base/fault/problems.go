package fault

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/english"
)

// Position is a line of a file, or a row of a table.
type Position struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
	Row  int    `json:"row,omitempty"`
}

func (p Position) String() string {
	switch {
	case p.Line > 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	case p.Row > 0:
		return fmt.Sprintf("%s, row %d", p.File, p.Row)
	}
	return p.File
}

// Problem is one error in a file.
type Problem struct {
	At   Position `json:"at"`
	Text string   `json:"text"`
}

func (p Problem) String() string {
	if p.At == (Position{}) {
		return p.Text
	}
	return p.At.String() + ": " + p.Text
}

// Problems gathers the errors in a file, so that they can be reported together.
type Problems []Problem

// MaxProblems is how many problems are kept.
// Without a limit, a file that is wrong throughout could fill the memory with them.
const MaxProblems = 100_000

// Full reports whether further problems would be dropped, so that a reader may as well stop.
func (ps Problems) Full() bool { return len(ps) >= MaxProblems }

// Add records err at a position, unless err is nil, and reports whether there was an error. If err already lists
// problems, those problems are added instead.
func (ps *Problems) Add(at Position, err error) bool {
	if err == nil || ps.Full() {
		return err != nil
	}
	e := From(err)
	switch {
	case len(e.Problems) > 0:
		*ps = append(*ps, e.Problems...)
	case e.Hint != "" && e.Command == nil:
		*ps = append(*ps, Problem{at, e.Message + ". " + e.Hint})
	default:
		*ps = append(*ps, Problem{at, e.Message})
	}
	return true
}

// Err returns the problems as one error, in the file's order, or nil if there are none.
func (ps Problems) Err() error {
	if len(ps) == 0 {
		return nil
	}
	slices.SortStableFunc(ps, func(a, b Problem) int {
		return cmp.Compare(a.At.Line+a.At.Row, b.At.Line+b.At.Row)
	})
	seen := map[Problem]bool{}
	e := &Error{Code: Invalid}
	for _, p := range ps {
		if !seen[p] {
			seen[p] = true
			e.Problems = append(e.Problems, p)
		}
	}
	e.Message = fmt.Sprintf("%s has %s", cmp.Or(ps[0].At.File, "the input"), english.Count(len(e.Problems), "error"))
	if ps.Full() {
		e.Message += ", and the rest of it was not checked"
	}
	return e.WithHint("Correct the file and run the command again.")
}
