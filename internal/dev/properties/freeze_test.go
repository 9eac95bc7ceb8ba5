package properties_test

import (
	"fmt"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func TestWhoeverJoinsDuringAFreezeHasTheAnswersOfSomeoneWhoJoinedBeforeIt(t *testing.T) {
	everywhere(t, tally{"a frozen joiner": 1}, func(w *world) {
		for round := range teamtest.Scaled(4) {
			for range w.writes(teamtest.Scaled(10)) {
			}
			early, late := rbac.Email(fmt.Sprint("early@example.com", round)), rbac.Email(fmt.Sprint("late@example.com", round))
			join := w.wayToJoin()
			if !join(early) {
				continue
			}
			since, freeze := w.Team.Revision+1, w.Freeze()
			if _, err := w.try(freeze); err != nil {
				continue
			}
			w.changeFreezes(freeze, since, w.Team.Revision)
			undoable := w.Team.Revision
			if !join(late) {
				continue
			}
			for range 3 {
				before, during := w.Team.FindMember(early), w.Team.FindMember(late)
				if found := differences(w.Team, before, w.Team, during); len(found) > 0 {
					w.fail("%s as %s has\nearly %v\nlate %v", found[0].what, early, before.Temporary, during.Temporary)
				}
				if len(during.Unfinished(w.Team.Time)) > len(during.UnfinishedOn(rbac.OwnRole(), w.Team.Time)) {
					w.cases["a frozen joiner"]++
				}
				w.changeFreezes(freeze, since, undoable)
			}
			w.do(edit.RemoveMembers{Members: []rbac.MemberRef{early.Ref(), late.Ref()}})
		}
	})
}

// wayToJoin returns one of the ways to bring someone into a role, with some dates. It reports whether they joined.
func (w *world) wayToJoin() func(rbac.Email) bool {
	role, now := w.Role(), w.Team.Time.Truncate(time.Hour)
	var term edit.Term
	var start, end edit.Date
	if w.Chance(3) {
		start = edit.On(now.Add(2 * time.Hour))
		term.Starting = &start.At
	}
	if w.Chance(3) {
		end = edit.On(now.Add(4 * time.Hour))
		term.Until = &end.At
	}
	return func(email rbac.Email) bool {
		invite := edit.Invite{Emails: []rbac.Email{email}, Role: role, Term: term}
		spec := edit.MemberSpec{Email: email, Role: edit.Mention{Name: role}, Starting: start, Until: end}
		_, err := w.try(teamtest.Pick[edit.Edit](w.Generator, invite,
			edit.Apply{Team: edit.Team{Members: []edit.MemberSpec{spec}}},
			edit.Import{Rows: []edit.ImportRow{{Row: 2, Email: email, Role: role, Start: start, End: end}}}))
		return err == nil && role != "Admin" // an import gives no end to an Admin
	}
}

// changeFreezes makes a few writes that reach all the holders of a role alike. It may undo a revision in a range.
func (w *world) changeFreezes(freeze edit.SetOverrides, from, to rbac.Revision) {
	for range w.IntN(3) {
		w.pass(10)
		freeze.Term = w.Term(w.Team.Time)
		undo := edit.Undo{Revision: from + rbac.Revision(w.IntN(int(max(0, to-from))+1))}
		if undo.Revision > to {
			continue
		}
		_, _ = w.try(teamtest.Pick[edit.Edit](w.Generator, freeze, w.Freeze(), undo, edit.CreateWorkspace{Name: w.Workspace()}))
	}
}
