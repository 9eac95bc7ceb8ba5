package properties_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/audit/period"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/storage/backend"
)

// Who could during a period must be what plain who-can says at every revision, start and end. The account that it is
// held to goes forward through the teams that the writes left, and never reads the history.
func TestWhoCouldIsWhoCanAtEveryRevisionStartAndEnd(t *testing.T) {
	everywhere(t, nil, func(w *world) {
		if w.backend == nil && !w.Chance(6) {
			w.t.Skip("this needs a store, which is too slow for every seed")
		} else if w.backend == nil {
			w.backend, w.memory = w.openSQLite(), teamtest.EmptyStory(w.t)
			w.begin()
		}
		teams, marks := []*rbac.Stored{w.Team}, []backend.Mark{}
		for s := range w.writes(30) {
			if !s.IsEmpty() {
				teams = append(teams, s.after)
			}
			w.pass(2) // or the store would move the next revision's time on by a microsecond
			if w.Chance(8) {
				marks = append(marks, teamtest.Must(w.backend.(backend.Marks).AddMark(w.t.Context(), backend.Moment{}, "a"))(w.t))
				w.pass(2)
			}
		}
		w.pass(30)
		for range 12 {
			w.checkPeriod(teams, marks)
		}
	})
}

// moment is the team in force from a revision, a start or an end on.
type moment struct {
	*rbac.State
	isDate bool
}

func momentsOf(teams []*rbac.Stored) (moments []moment) {
	for i, team := range teams {
		moments = append(moments, moment{State: team.InForce()})
		for _, at := range team.Times() {
			if at.After(team.Time) && (i == len(teams)-1 || !at.After(teams[i+1].Time)) {
				moments = append(moments, moment{team.At(at), true})
			}
		}
	}
	return moments
}

// randomBound returns a revision or a time, and the index of the moment that is in force then.
func (w *world) randomBound(moments []moment) (backend.Moment, time.Time, int) {
	i := 1 + w.IntN(len(moments)-1)
	if !moments[i].isDate && w.Chance(2) {
		return backend.Moment{Revision: &moments[i].Revision}, moments[i].Time, i
	}
	at := moments[i].Time.Truncate(time.Microsecond).Add(teamtest.Pick(w.Generator, 0, time.Second, time.Minute))
	for i+1 < len(moments) && !moments[i+1].Time.After(at) {
		i++
	}
	return backend.Moment{Time: &at}, at, i
}

func (w *world) checkPeriod(teams []*rbac.Stored, marks []backend.Mark) {
	moments, now := momentsOf(teams), w.Team.InForce()
	since, sinceTime, first := w.randomBound(moments)
	until, untilTime, last := w.randomBound(moments)
	if last < first || untilTime.Before(sinceTime) || !sinceTime.After(teams[0].Time) || len(marks) > 0 && marks[0].Revision < teams[0].Revision {
		return
	}
	topic := teamtest.Must(rbac.ParseTopic(teamtest.Pick(w.Generator, "workspace.enter", "record.delete", "record.view", "backup.restore", "read clusters")))(w.t)
	q := period.Query{Ask: rbac.Ask{Topic: topic}, Since: since, Until: until, Indirect: w.Chance(3)}
	var named rbac.PlaceID
	if place := teamtest.Pick(w.Generator, now.Places()...); w.Chance(2) {
		q.PlaceName, named = place.Name(), place.ID()
	}
	answer := teamtest.Must(period.WhoCould(w.t.Context(), w.backend, now, q))(w.t)
	got := lists.Map(answer.Holdings, func(h period.Holding) string { return spell(record.IndirectPeriodHolderOf(h)) })

	var want []string
	for _, s := range naiveSpans(moments[:last+1], q, named) {
		r := record.IndirectPeriodHolder{IndirectHolder: s.holders[min(max(first, s.from), s.until-1)-s.from]}
		r.Member, r.PlaceName, r.Role = latestNames(teams, s, moments[min(max(first, s.from), s.until-1)])
		if began := moments[s.from].Time; s.from > first || since.Revision == nil && began.Equal(sinceTime) {
			r.From = &began
		}
		if s.until <= last {
			end := moments[s.until]
			r.Until = &end.Time
			covering := slices.IndexFunc(marks, func(m backend.Mark) bool {
				return m.Revision >= end.Revision && (!end.isDate || !m.Time.Before(end.Time))
			})
			if covering != 0 && len(marks) > 0 && !end.Time.After(now.Time) {
				if r.StillInXano = new(covering < 0); covering > 0 {
					r.InXanoUntil = &marks[covering].Marked
				}
			}
		}
		if s.until > first || r.StillInXano != nil && (*r.StillInXano || r.InXanoUntil.After(sinceTime)) {
			want = append(want, spell(r))
		}
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		w.fail("%s in %s from %s to %s, marks %v\nhas these too many:\n%s\nand lacks:\n%s", topic, q.PlaceName, since, until, marks, onlyIn(got, want), onlyIn(want, got))
	}
}

// naiveSpan is a run of moments, from one index until before another, at which a member could at a place.
type naiveSpan struct {
	member      rbac.ID
	place       rbac.PlaceID
	from, until int
	holders     []record.IndirectHolder // one for each of its moments
}

func naiveSpans(moments []moment, q period.Query, named rbac.PlaceID) (spans []*naiveSpan) {
	for i, s := range moments {
		if !s.HasPlace(named) {
			continue
		}
		q.PlaceName = s.PlaceByID(named).Name()
		questions, _ := s.OpenQuestions(q.Ask)
		for _, question := range questions {
			for _, question.Member = range s.Members() {
				if !indirect.AllowsFunc(q.Indirect)(s.State, question) {
					continue
				}
				holder := record.IndirectHolder{Holder: record.HolderOf(s.State, question, nil)}
				if q.Indirect {
					holder.Ways = indirect.Ways(s.State, question)
				}
				at := slices.IndexFunc(spans, func(open *naiveSpan) bool {
					return open.member == question.Member.ID && open.place == question.Place.ID() && open.until == i
				})
				if at < 0 {
					spans, at = append(spans, &naiveSpan{member: question.Member.ID, place: question.Place.ID(), from: i}), len(spans)
				}
				spans[at].until, spans[at].holders = i+1, append(spans[at].holders, holder)
			}
		}
	}
	return spans
}

func latestNames(teams []*rbac.Stored, s *naiveSpan, at moment) (email rbac.Email, place rbac.PlaceName, role rbac.Name) {
	for _, team := range teams {
		if m := team.MemberByID(s.member); m != nil {
			email = m.Email
		}
		if r := team.RoleByID(at.MemberByID(s.member).Role); r != nil {
			role = r.Name
		}
		name := team.PlaceByID(s.place).Name()
		place = rbac.PlaceName{Workspace: cmp.Or(name.Workspace, place.Workspace), Tenant: cmp.Or(name.Tenant, place.Tenant)}
	}
	return email, place, role
}

func spell(r record.IndirectPeriodHolder) string {
	times := lists.Map([]*time.Time{r.From, r.Until, r.InXanoUntil}, func(t *time.Time) string {
		return cmp.Or(t, &time.Time{}).UTC().Format("15:04:05.000")
	})
	still := "-"
	if r.StillInXano != nil {
		still = fmt.Sprint(*r.StillInXano)
	}
	return fmt.Sprintln(r.Member, r.PlaceName, r.Role, r.Source, r.SpecificSource, r.Ways, strings.Join(times, " "), still)
}
