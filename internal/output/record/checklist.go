package record

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
	"permctl/internal/xano/steps"
)

// Checklist is a checklist as scripts get it.
type Checklist struct {
	Mark   string    `json:"mark"`
	Steps  []Step    `json:"steps"`
	Next   *DueSteps `json:"next"`
	Checks []Step    `json:"checks"`
}

// DueSteps are steps that are not to be done before a time.
type DueSteps struct {
	Time  time.Time `json:"time"`
	Steps []Step    `json:"steps"`
}

// Step is one operation in Xano, with the arguments of the permctl command that does the same.
type Step struct {
	Screen  steps.Screen  `json:"screen"`
	Text    string        `json:"text"`
	Done    bool          `json:"done"`
	Command fault.Command `json:"command"`
}

// StepRow is a step or a check in CSV.
type StepRow struct {
	Step
	Check bool `json:"check"`
}

// StepCautions lists the warnings about a step, given its number in the checklist.
func StepCautions(s steps.Step, number int) (sentences []string) {
	if s.ClosedBy > 0 {
		sentences = append(sentences,
			fmt.Sprintf("Until step %d is done, this may open more than is meant.", number+s.ClosedBy))
	}
	if s.Caution != "" {
		sentences = append(sentences, s.Caution)
	}
	return sentences
}

// StepText gives a step with its values, as sentences.
func StepText(s steps.Step) string {
	if len(s.Values) == 0 {
		return s.Text
	}
	values := lists.Map(s.Values, func(v steps.Value) string { return v.Title + " to " + v.Value })
	return s.Text + " " + strings.Join(values, "; ") + "."
}

// stepsOf describes some steps. The argument earlier counts the steps that come before them in the checklist.
func stepsOf(list []steps.Step, earlier int) []Step {
	records := make([]Step, len(list))
	for i, s := range list {
		text := strings.Join(slices.Insert(StepCautions(s, earlier+i+1), 0, StepText(s)), " ")
		records[i] = Step{s.Screen, text, s.Done, s.Command}
	}
	return records
}

// ChecklistOf describes the steps that make Xano match a state, and the next steps that will be due after them.
func ChecklistOf(list steps.List, s *rbac.State, mark backend.Mark) Checklist {
	c := Checklist{Mark: mark.String(), Steps: stepsOf(list.Steps, 0), Checks: stepsOf(list.Checks, len(list.Steps))}
	if due := steps.Upcoming(s); len(due) > 0 {
		c.Next = &DueSteps{due[0].Time, stepsOf(steps.Between(s, s.Stored().At(due[0].Time)), 0)}
	}
	return c
}

// StepRows gives a row for each step, and then for each check.
func StepRows(list steps.List) (rows []StepRow) {
	for i, step := range stepsOf(slices.Concat(list.Steps, list.Checks), 0) {
		rows = append(rows, StepRow{step, i >= len(list.Steps)})
	}
	return rows
}

// Mark is a mark that was made.
type Mark struct {
	Text string `json:"mark"`
	backend.Mark
	Closed []Step `json:"closed"` // the steps that "done now" closed; those that take access away come first
}

// MarkOf describes a new mark, with the steps that it counts as done.
func MarkOf(mark backend.Mark, closed steps.List) Mark {
	taking, others := ClosedSteps(closed)
	return Mark{mark.String(), mark, stepsOf(slices.Concat(taking, others), 0)}
}

// ClosedSteps splits the open steps and checks of a list into those that take access away, and the others.
// It drops their cautions, which are only for someone who has yet to do the steps.
func ClosedSteps(closed steps.List) (taking, others []steps.Step) {
	for _, s := range slices.Concat(closed.Steps, closed.Checks) {
		s.ClosedBy, s.Caution = 0, ""
		switch {
		case s.Done:
		case s.TakesAway():
			taking = append(taking, s)
		default:
			others = append(others, s)
		}
	}
	return taking, others
}
