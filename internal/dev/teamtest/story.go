package teamtest

import (
	"iter"
	"slices"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Story is a team in memory with its history, for tests of the pure packages.
type Story struct {
	tb      testing.TB
	Team    *rbac.Stored
	History []rbac.Entry // newest first
}

// NewStory starts from the sample team, at the time of a new Clock.
func NewStory(tb testing.TB) *Story {
	tb.Helper()
	return &Story{tb: tb, Team: Sample(tb).Stored.AsOf(NewClock().Now())}
}

// EmptyStory starts from a store that was never written to, at the time of a new Clock.
func EmptyStory(tb testing.TB) *Story {
	return &Story{tb: tb, Team: rbac.Empty().AsOf(NewClock().Now())}
}

// Try makes an edit the next revision, unless it is refused or changes nothing.
func (s *Story) Try(e edit.Edit) (edit.Result, error) {
	result, err := edit.Run(s.Team, e, s.Past)
	if err != nil || result.IsEmpty() {
		return result, err
	}
	next := *result.After
	next.Revision++
	entry := rbac.Entry{
		Revision: next.Revision, Time: next.Time, Summary: result.Summary, Undoes: result.Undoes,
		Edit: edit.KindOf(e), Changes: result.Changes,
	}
	s.Team, s.History = &next, slices.Insert(s.History, 0, entry)
	return result, nil
}

// Past is an edit.Past for the story. It returns whole revisions, whatever subjects are given.
func (s *Story) Past(from, to rbac.Revision, _ ...rbac.ID) ([]rbac.Entry, error) {
	isOutside := func(e rbac.Entry) bool { return e.Revision < from || e.Revision > to }
	return slices.DeleteFunc(slices.Clone(s.History), isOutside), nil
}

// Do makes edits that must not be refused, and returns the result of the last.
func (s *Story) Do(edits ...edit.Edit) (result edit.Result) {
	s.tb.Helper()
	for _, e := range edits {
		result = Must(s.Try(e))(s.tb)
	}
	return result
}

// Wait lets time pass.
func (s *Story) Wait(length time.Duration) { s.Team = s.Team.AsOf(s.Team.Time.Add(length)) }

// Now returns the team in force.
func (s *Story) Now() *rbac.State { return s.Team.InForce() }

// Role returns the name of a member's role in force.
func (s *Story) Role(member rbac.MemberRef) rbac.Name {
	s.tb.Helper()
	now := s.Now()
	return now.RoleByID(Must(now.Member(member))(s.tb).Role).Name
}

// Can answers a question about a member in a workspace.
func (s *Story) Can(member rbac.MemberRef, question string, workspace rbac.Name) bool {
	s.tb.Helper()
	now := s.Now()
	topic := Must(rbac.ParseTopic(question))(s.tb)
	ask := rbac.Ask{Member: member, Topic: topic, PlaceName: rbac.PlaceName{Workspace: workspace}}
	return now.Allows(Must(now.Question(ask))(s.tb))
}

// Step is a write in a random story that was not refused.
type Step struct {
	Before *rbac.Stored
	Edit   edit.Edit
	edit.Result
}

// RandomStory starts from a random team.
func (g Generator) RandomStory(tb testing.TB) *Story {
	return &Story{tb: tb, Team: g.Team().Stored().AsOf(NewClock().Now())}
}

// Mix tries some lasting writes, temporary writes and undos as time passes, and yields those that are not refused.
func (s *Story) Mix(g Generator, tries int) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		for range tries {
			s.Wait(time.Duration(g.IntN(400_000)) * time.Millisecond)
			before := s.Team
			undo := edit.Undo{Revision: before.Revision - rbac.Revision(g.IntN(6))}
			now := before.Time
			e := Pick(g, g.Edit(), g.Edit(), g.Timed(now), g.Timed(now), g.Timed(now), edit.Edit(undo))
			result, err := s.Try(e)
			if fault.Is(err, fault.Internal) {
				s.tb.Fatalf("%#v: %v", e, err)
			}
			if err == nil && !yield(Step{before, e, result}) {
				return
			}
		}
	}
}
