package review_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

const reviewedFile = "decisions"

func dayOf2027(n int) time.Time { return teamtest.NewClock().Now().AddDate(0, 0, n) }

// reviewedStore has revisions 1 to 4 on the days 0, 10, 20 and 30. Revision 3 applies a review of shop as of
// revision 2, and revision 4 applies a review of payroll. Marks are made on the days 11 and 31.
func reviewedStore(t *testing.T) (sourceOn func(day int) review.Source) {
	t.Helper()
	clock := teamtest.NewClock()
	s := teamtest.Must(store.OpenFile(filepath.Join(t.TempDir(), "s.db"), store.Options{Clock: clock.Now}))(t)
	t.Cleanup(func() { _ = s.Close() })
	commit := func(day int, e edit.Edit, record *signoff.Record) {
		clock.Set(dayOf2027(day))
		teamtest.Must(s.Commit(t.Context(), backend.Request{Edit: e, Review: record}))(t)
	}
	mark := func(day int) {
		clock.Set(dayOf2027(day))
		teamtest.Must(s.AddMark(t.Context(), backend.Moment{}, "ops"))(t)
	}
	sourceOn = func(day int) review.Source {
		team := teamtest.Must(s.Load(t.Context(), rbac.Everything(), backend.Moment{Time: new(dayOf2027(day))}))(t)
		return review.Source{Backend: s, Team: team, IsPast: true}
	}
	record := func(name rbac.Name, revision rbac.Revision) *signoff.Record {
		scope := []signoff.Workspace{{ID: teamtest.Must(sourceOn(0).Team.Workspace(name))(t).ID, Name: name}}
		return &signoff.Record{SHA256: signoff.Digest([]byte(reviewedFile)), Revision: &revision, Scope: scope}
	}
	commit(0, edit.Apply{Team: teamtest.Sample(t).Team}, nil)
	commit(10, teamtest.Assign("Billing", "dev", edit.Term{}), nil)
	mark(11)
	commit(20, teamtest.Assign("Readonly", "dev", edit.Term{}), record("shop", 2))
	commit(30, teamtest.Assign("Admin", "dev", edit.Term{}), record("payroll", 3))
	mark(31)
	clock.Set(dayOf2027(200))
	return sourceOn
}

func TestAReviewReadsOnlyWhatHadHappenedByItsTime(t *testing.T) {
	sourceOn := reviewedStore(t)
	type read struct {
		start, mark      rbac.Revision
		changes, earlier int
	}
	for day, want := range map[int]read{
		10:  {start: 0, mark: 0, changes: 1, earlier: 0},
		25:  {start: 2, mark: 2, changes: 1, earlier: 1},
		30:  {start: 2, mark: 2, changes: 2, earlier: 1}, // younger than 90 days, so the first review is the start
		99:  {start: 1, mark: 4, changes: 3, earlier: 1},
		100: {start: 2, mark: 4, changes: 2, earlier: 1},
		120: {start: 4, mark: 4, changes: 0, earlier: 1},
	} {
		source := sourceOn(day)
		r := teamtest.Must(source.Review(t.Context(), backend.Moment{}, []rbac.Name{"shop"}))(t)
		background := teamtest.Must(source.Background(t.Context(), r))(t)
		got := read{start: r.Then.Revision, changes: len(r.MemberHistory), earlier: len(background.Earlier)}
		if r.Mark != nil {
			got.mark = r.InXano.Revision
		}
		if got != want || background.History[0].Revision > source.Team.Revision {
			t.Errorf("day %d: got %+v and history to revision %d, want %+v", day, got, background.History[0].Revision, want)
		}
	}
}

func TestAPeriodStartsWhereItIsToldButNotAfterTheTeam(t *testing.T) {
	source := reviewedStore(t)(25)
	since := func(revision rbac.Revision) (*review.Review, error) {
		return source.Review(t.Context(), backend.Moment{Revision: &revision}, nil)
	}
	if got := teamtest.Must(since(3))(t).Then.Revision; got != 3 {
		t.Errorf("the period starts at revision %d", got)
	}
	if _, err := since(4); !fault.Is(err, fault.Invalid) {
		t.Errorf("a later revision: got %v", err)
	}
	source.IsFile = true
	if _, err := since(1); !fault.Is(err, fault.Invalid) {
		t.Errorf("an access file: got %v", err)
	}
}

func TestAFileThatWasAppliedBeforeIsWarnedOf(t *testing.T) {
	source := reviewedStore(t)(25)
	dev := teamtest.Must(source.Team.Member("dev"))(t)
	keep := signoff.Decided{Subject: signoff.Subject{ID: dev.ID, Email: dev.Email}, Decision: signoff.Keep}
	for file, want := range map[string]bool{reviewedFile: true, "other": false} {
		action := teamtest.Must(source.Act(t.Context(), []byte(file), []review.Verdict{{Decided: keep}}, "HR"))(t)
		if strings.Contains(strings.Join(action.Warnings, "\n"), "applied before, on 2027-01-21") != want {
			t.Errorf("%s: got %q", file, action.Warnings)
		}
	}
}
