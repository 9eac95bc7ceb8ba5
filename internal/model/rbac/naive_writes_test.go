package rbac_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// scribe makes one edit, and says what a diary makes of it. The edits crowd onto a few members and places.
type scribe struct {
	teamtest.Generator
	*diary
	story *teamtest.Story

	who   *rbac.Member
	place rbac.Place
	role  *rbac.Role
	term  edit.Term
	value *written
}

// note follows an edit that went ahead. The diary still has the lasting values from before the edit.
type note func()

// crowd returns the members and the places that are written to and asked about.
func crowd(s *rbac.Team) ([]*rbac.Member, []rbac.Place) {
	members, places := s.Members(), s.Places()[1:]
	return append(members[:1:1], members[len(members)-1]), append(slices.Clip(places[:min(2, len(places))]), places[len(places)-1])
}

func newScribe(g teamtest.Generator, d *diary, story *teamtest.Story) scribe {
	team := story.Team
	members, places := crowd(&team.Team)
	s := scribe{Generator: g, diary: d, story: story, who: teamtest.Pick(g, members...), place: teamtest.Pick(g, places...)}
	s.role = team.RoleByID(teamtest.Pick(g, d.people[s.who.ID].role, rbac.Suspended, rbac.Developer, teamtest.Pick(g, team.Roles()...).ID))
	s.term = g.Term(d.now)
	s.value = &written{member: s.who.ID, from: *cmp.Or(s.term.Starting, &d.now), revision: team.Revision + 1}
	s.value.until = s.value.from.Add(time.Duration(*s.term.Seconds) * time.Second)
	return s
}

// write returns a nil edit in place of an edit whose effect the rules leave open.
func (s scribe) write() (edit.Edit, note) {
	return teamtest.Pick(s.Generator,
		s.setRole, s.assignOwn, s.assignOwn, s.assignOwn, s.setDate, s.assignInTenant, s.freezeAll, s.grow, s.undoOne, s.undoOne,
		s.override, s.override, s.override, s.override, s.override, s.override, s.override)()
}

func (s scribe) setRole() (edit.Edit, note) {
	return edit.SetRole{Name: s.role.Name, Settings: s.Settings()}, func() {}
}

func (s scribe) assignOwn() (edit.Edit, note) {
	e, p, w := teamtest.Assign(s.role.Name, s.who.Email.Ref(), edit.Term{}), s.people[s.who.ID], s.value
	if s.Chance(3) {
		return e, func() { s.assign(s.who.ID, s.role.ID) }
	}
	e.Term, w.cell, w.role = s.term, rbac.OwnRole(), s.role.ID
	waitsPastEnd := w.role == rbac.Suspended && p.waits && !p.end.IsZero() && !w.until.Before(p.end)
	if waitsPastEnd || p.role == rbac.Suspended && len(s.on(w.member, w.cell)) > 0 {
		return nil, nil
	}
	return e, func() { s.assignFor(w) }
}

func (s scribe) setDate() (edit.Edit, note) {
	id, at := s.who.ID, s.value.until
	e, p := edit.SetMember{Member: s.who.Email.Ref()}, s.people[id]
	switch s.IntN(6) {
	case 0:
		e.Until.Never = true
		p.moveEnd(time.Time{})
	case 1:
		e.Until.Now = true
		return e, func() { s.assign(id, rbac.Suspended) }
	case 2:
		e.Starting = teamtest.Pick(s.Generator, edit.On(at), edit.Date{Now: true})
		p.moveStart(e.Starting.At)
	case 3:
		if p.role == rbac.Suspended || !at.After(p.start) || !p.end.IsZero() && !at.Before(p.end) {
			return nil, nil
		}
		return teamtest.Assign("Suspended", e.Member, edit.Term{Starting: &at}), func() { s.setEnd(id, at) }
	default:
		e.Until = edit.On(at)
		return e, func() { s.setEnd(id, at) }
	}
	return e, func() { s.people[id] = p }
}

func (s scribe) assignInTenant() (edit.Edit, note) {
	e, w := edit.AssignInTenant{Selection: teamtest.Who(s.who.Email.Ref()), Role: s.role.Name, PlaceName: s.place.Name()}, s.value
	w.cell, w.role = rbac.Cell{Place: s.place.ID(), IsRole: true}, s.role.ID
	if s.Chance(4) {
		return e, func() { s.endRoles(w.member, w.cell, func(*written) bool { return true }) }
	}
	e.Term = s.term
	return e, func() { s.lay(w) }
}

func (s scribe) content(settings ...string) edit.SetOverrides {
	e := teamtest.Set(s.who.Email.Ref(), "content"+teamtest.Pick(s.Generator, settings...), s.place.Workspace.Name, s.term)
	s.value.cell, s.value.setting = rbac.Cell{Place: s.place.ID(), Permission: rbac.PermContent}, e.Settings[0]
	return e
}

func (s scribe) override() (edit.Edit, note) {
	e, w := s.content("-=CUD", "+=U", "+=RD", "-=R", "=R", "=CRUD", "=none", "=inherit"), s.value
	if s.place.Tenant != nil {
		e.Tenants = []rbac.Name{s.place.Tenant.Name}
	}
	if s.Chance(5) {
		e.Term = edit.Term{}
		return e, func() { s.set(w.member, w.cell, w.setting) }
	}
	return e, func() { s.lay(w) }
}

func (s scribe) freezeAll() (edit.Edit, note) {
	e := s.content("-=CUD", "-=CUD", "=none")
	f := &freeze{written: *s.value, workspace: s.place.Workspace.ID}
	e.Selection, f.cell.Place = edit.Selection{AllMembers: true}, rbac.PlaceID{}
	if s.Chance(2) {
		e.Workspaces, e.AllWorkspaces, f.workspace = nil, true, 0
	}
	if len(s.coveredBy(f)) > 1 {
		return nil, nil // they get the same end, and it is then open which of them a value belongs to
	}
	for _, w := range s.valuesOf(f, everyone) {
		repeated := s.repeatedBy(w)
		if len(repeated) > 1 && slices.ContainsFunc(repeated, func(old *written) bool { return old.freeze == nil }) {
			return nil, nil // it is open which of them becomes the freeze's own value
		}
	}
	return e, func() { s.begin(f) }
}

// grow adds a member or a workspace, whose name sorts last.
func (s scribe) grow() (edit.Edit, note) {
	id, w := s.story.Team.NextID(), s.value
	name, p := fmt.Sprint("ž", id), person{role: rbac.Developer, start: w.from, end: w.until}
	var e edit.Edit = edit.CreateWorkspace{Name: rbac.Name(name)}
	if s.Chance(2) {
		if s.Chance(2) {
			p.end, p.waits, s.term.Seconds = time.Time{}, true, nil
		}
		e = edit.Invite{Emails: []rbac.Email{rbac.Email(name + "@example.com")}, Role: "Developer", Term: s.term}
	}
	return e, func() {
		s.people[id] = p
		s.turnTo(s.story.Team)
		s.welcome(id)
	}
}

func (s scribe) undoOne() (edit.Edit, note) {
	if len(s.values) == 0 {
		return nil, nil
	}
	w := teamtest.Pick(s.Generator, s.values...)
	for range 10 { // a freeze has many values, and would otherwise be undone at once
		if w.freeze != nil {
			w = teamtest.Pick(s.Generator, s.values...)
		}
	}
	revision := w.undoneBy()
	return edit.Undo{Revision: revision}, func() { s.undo(revision) }
}

func TestAnswersAtAnyTimeAgreeWithTheNaiveEvaluator(t *testing.T) {
	n, decided, deepest, made := newNaive(t), 0, 0, map[edit.Kind]int{}
	teamtest.Seeds(t, 40, func(t *testing.T, g teamtest.Generator) {
		s := g.RandomStory(t)
		d := newDiary(n, s.Team)
		for range 60 {
			s.Wait(time.Duration(g.IntN(400)) * time.Second)
			d.turnTo(s.Team)
			e, follow := newScribe(g, d, s).write()
			if e == nil {
				continue
			}
			if _, err := s.Try(e); err != nil {
				continue
			}
			t.Logf("%d at %s: %T %s", s.Team.Revision, d.now.Format(time.TimeOnly), e, teamtest.Must(json.Marshal(e))(t))
			made[edit.KindOf(e)]++
			before, originals := d.clone(), slices.Clone(d.values)
			follow()
			d.turnTo(s.Team)
			if _, isUndo := e.(edit.Undo); !isUndo && !edit.IsTemporary(e) {
				d.keepInherited(before, originals)
			}
			d.checkDates(t, s.Team)
			for _, at := range g.SomeTimes(s.Team, 3) {
				decided += d.checkAnswers(t, g, s.Team, at)
			}
			for _, w := range d.values[max(0, len(d.values)-1):] {
				deepest = max(deepest, len(d.on(w.member, w.cell)))
			}
		}
	})
	if decided < teamtest.Scaled(1000) || deepest < 4 || min(made["undo"], made["set_member"], made["invite"]) < teamtest.Scaled(20) {
		t.Errorf("temporary values decided %d answers and stacked %d deep, after these writes: %v", decided, deepest, made)
	}
}

func (d *diary) checkDates(t *testing.T, s *rbac.Stored) {
	t.Helper()
	for _, m := range s.Members() {
		got, want := m.Dates(d.now), d.people[m.ID]
		if got.Role != want.role || !got.Start.Equal(want.start) || !got.HasEnded() && !got.End.Equal(want.end) {
			t.Fatalf("%s has %v, want %d from %s until %s", m.Email, got, want.role, want.start, want.end)
		}
	}
}

// checkAnswers asks about content, and counts the answers that temporary values decide.
func (d *diary) checkAnswers(t *testing.T, g teamtest.Generator, s *rbac.Stored, at time.Time) (decided int) {
	t.Helper()
	state, now := s.At(at), s.InForce()
	members, places := crowd(&state.Team)
	for _, m := range members {
		n := d.naive
		n.member = d.at(m.ID, at)
		for _, place := range places {
			standing := state.Standing(m, place)
			if got, want := standing.Stored(rbac.PermContent).Levels, n.stored("content", place.ID()); got != want || m.Role != n.member.Role {
				t.Fatalf("at %s, %s has role %d and %v in %s, want %d and %v", at, m.Email, m.Role, got, place.Name(), n.member.Role, want)
			}
			q := rbac.Question{Member: m, Topic: teamtest.Pick(g, rbac.PermContent.Topics()...), Place: place, Via: teamtest.Pick(g, rbac.UI, rbac.API)}
			plain := q
			plain.Member = n.member
			want := allHeld(d.ask(d.team, plain))
			if state.Allows(q) != want || teamtest.AllowsAt(now, q, at) != want {
				t.Fatalf("at %s: %+v", at, state.Answer(q))
			}
			if plain.Member = s.MemberByID(m.ID); state.Allows(plain) != want {
				decided++
			}
		}
	}
	return decided
}
