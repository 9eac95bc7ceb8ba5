package properties_test

import (
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
)

// The checks share one run, because the writes take most of the time.
func TestEveryWriteKeepsTheRulesOnLimits(t *testing.T) {
	least := tally{
		"a write that only takes away": 3, "a suspension that is kept": 3, "levels that are kept away": 3,
		"a write that is run again": 8, "an export with dates": 1,
	}
	everywhere(t, least, func(w *world) {
		for s := range w.writes(max(teamtest.Scaled(80), 25)) {
			w.checkGivesNothing(s)
			w.checkKeepsLimits(s)
			w.checkSecondRun(s)
			if w.Chance(6) {
				w.checkExport()
			}
		}
	})
}

// checkSecondRun checks that a lasting write changes nothing the second time.
func (w *world) checkSecondRun(s step) {
	if edit.IsTemporary(s.edit) || s.IsEmpty() {
		return
	}
	if again, err := w.try(s.edit); err == nil && !again.IsEmpty() {
		w.fail("the second time, it changes %+v", again.Changes)
	}
	w.cases["a write that is run again"]++
}

// checkExport checks that applying what export printed changes no answer at any time, even after some of its dates.
func (w *world) checkExport() {
	e := teamtest.ApplyExport(w.t, w.Team)
	for _, m := range e.Members {
		if !m.Starting.IsZero() || !m.Until.IsZero() {
			w.cases["an export with dates"]++
		}
	}
	if e.Prune = w.Chance(2); w.Chance(4) {
		w.pass(60)
	}
	s := w.do(e)
	for old, m := range s.stayers() {
		if found := differences(s.before, old, s.after, m); len(found) > 0 {
			w.fail("%s", found[0].what)
		}
		if was, is := old.Dates(s.Time), m.Dates(s.Time); was != is {
			w.fail("%s has the dates %v, and not %v", m.Email, is, was)
		}
	}
}
