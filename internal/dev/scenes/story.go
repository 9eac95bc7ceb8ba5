// Package scenes has the cases that the tests of view, record and reviewpage share. A scene does something to the
// sample team and prints the result, and a golden file holds exactly what it prints.
package scenes

import (
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
)

// Scene does something to the sample team, and prints a result as a command would, in the printer's format.
type Scene func(*Story, *ui.Printer) error

// Story is a teamtest.Story whose revisions have an actor.
type Story struct {
	*teamtest.Story
	t     *testing.T
	start *rbac.State
}

// NewStory starts a story from the sample team.
func NewStory(t *testing.T) *Story {
	s := teamtest.NewStory(t)
	return &Story{s, t, s.Now()}
}

// Write makes an edit, and returns its outcome as a store would.
func (s *Story) Write(e edit.Edit, reason string) edit.Outcome {
	s.t.Helper()
	o := s.Do(e).Outcome
	if len(o.Changes) > 0 {
		s.History[0].Actor, s.History[0].Reason = "alice", reason
	}
	o.Revision = s.Team.Revision
	return o
}

func (s *Story) member(ref rbac.MemberRef) *rbac.Member {
	return teamtest.Must(s.Now().Member(ref))(s.t)
}

func (s *Story) role(name rbac.Name) *rbac.Role { return teamtest.Must(s.Now().Role(name))(s.t) }

func (s *Story) ask(ref rbac.MemberRef, topic string, place rbac.PlaceName) rbac.Ask {
	return rbac.Ask{Member: ref, Topic: teamtest.Must(rbac.ParseTopic(topic))(s.t), PlaceName: place}
}

func (s *Story) question(ref rbac.MemberRef, topic string, place rbac.PlaceName) rbac.Question {
	return teamtest.Must(s.Now().Question(s.ask(ref, topic, place)))(s.t)
}

func (s *Story) explanations() view.Explanations {
	return view.Explanations{Explainer: &explain.Explainer{State: s.Now(), History: s.History, Now: s.Team.Time}}
}

// Mark says that Xano matched the team at the start.
func (s *Story) Mark() backend.Mark {
	return backend.Mark{Revision: s.start.Revision, Time: s.start.Time, Actor: "alice", Marked: s.start.Time}
}

const day = 24 * time.Hour

// The places that scenes ask about, and the term of a write that has no start or end.
var (
	Everywhere = rbac.PlaceName{}
	Shop       = rbac.PlaceName{Workspace: "shop"}
	Payroll    = rbac.PlaceName{Workspace: "payroll"}
	Acme       = rbac.PlaceName{Workspace: "shop", Tenant: "acme"}

	Lasting = edit.Term{}
)

// January is 09:00 UTC on a day of the month in which stories start.
func January(date int) *time.Time { return new(time.Date(2027, 1, date, 9, 0, 0, 0, time.UTC)) }

// AWeekLater plays a scene after a week that leaves lasting changes, and temporary values ended, in force and to come.
func AWeekLater(then Scene) Scene {
	return func(s *Story, p *ui.Printer) error {
		s.AWeekPasses()
		return then(s, p)
	}
}

// AWeekPasses makes the changes that AWeekLater describes.
func (s *Story) AWeekPasses() {
	s.Wait(time.Hour)
	s.Write(FromAndUntil, "Mend the orders")
	s.Wait(day)
	s.Write(SmallLoss, "Read only from now on")
	s.Write(edit.RemoveMembers{Members: []rbac.MemberRef{"finance"}}, "")
	s.Wait(6 * day)
	s.Write(teamtest.Assign("Admin", "dev", teamtest.For(day)), "On call")
	s.Write(Joiner, "")
	s.Wait(2 * time.Hour)
}
