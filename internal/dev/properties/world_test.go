package properties_test

import (
	"encoding/json"
	"fmt"
	"iter"
	"log/slog"
	"net/http/httptest"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/client"
	"permctl/internal/remote/server"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

// world is a random team that is written to. It is always kept in memory, and may be kept in a backend too. The two
// must then agree after each write, and the properties look at what the backend has.
type world struct {
	teamtest.Writer
	t       *testing.T
	memory  *teamtest.Story
	backend backend.Backend
	clock   *teamtest.Clock
	cases   tally
	log     []string // the writes that went ahead, to show with a failure
}

// step is a write that was not refused.
type step struct {
	before, after *rbac.Stored
	edit          edit.Edit
	edit.Outcome
}

// tally counts the cases of each kind that a property has checked.
type tally map[string]int

// everywhere runs a property on many teams in memory, and on a few teams in each backend. The property must come across
// some least numbers of cases for each team, on average. The quick suite has one team, in SQLite.
func everywhere(t *testing.T, least tally, property func(*world)) {
	t.Helper()
	cases, teams := tally{}, 0
	for _, home := range []struct {
		name  string
		seeds int
		open  func(*world)
	}{
		{"memory", 100, func(w *world) { teamtest.Slow(w.t) }},
		{"sqlite", 6, func(w *world) { w.backend = w.openSQLite() }},
		{"postgres", 3, func(w *world) { w.backend = w.openPostgres() }},
		{"server", 3, func(w *world) { w.backend = w.openServer() }},
	} {
		t.Run(home.name, func(t *testing.T) {
			teamtest.Seeds(t, home.seeds, func(t *testing.T, g teamtest.Generator) {
				w := &world{t: t, memory: teamtest.EmptyStory(t), clock: teamtest.NewClock(), cases: cases}
				w.Generator = g
				home.open(w)
				w.begin()
				teams++
				property(w)
			})
		})
	}
	const enoughForAnAverage = 20
	for kind, n := range least {
		if teams >= enoughForAnAverage && cases[kind] < n*teams {
			t.Errorf("%d teams had only %d cases of %s", teams, cases[kind], kind)
		}
	}
}

func (w *world) options() store.Options {
	return store.Options{MissingIsEmpty: true, Clock: w.clock.Now}
}

func (w *world) openSQLite() *store.Store {
	s := teamtest.Must(store.OpenFile(filepath.Join(w.t.TempDir(), "s.db"), w.options()))(w.t)
	w.t.Cleanup(func() { _ = s.Close() })
	return s
}

func (w *world) openPostgres() *store.Store {
	s := teamtest.Must(store.OpenPostgres(teamtest.PostgresURL(w.t), "test", w.options()))(w.t)
	w.t.Cleanup(func() { _ = s.Close() })
	return s
}

func inviteOwner() edit.Edit {
	return edit.Invite{Emails: []rbac.Email{teamtest.Owner}, Role: "Admin", IfNotExists: true}
}

func (w *world) openServer() *client.Client {
	teamtest.Slow(w.t)
	ctx, s := w.t.Context(), w.openSQLite()
	teamtest.Must(s.Commit(ctx, backend.Request{Edit: inviteOwner()}))(w.t)
	token := teamtest.Must(s.CreateToken(ctx, backend.TokenRequest{Member: teamtest.Owner.Ref(), Scope: "write"}))(w.t)
	listener := httptest.NewServer(server.NewHandler(ctx, s, slog.New(slog.DiscardHandler)))
	w.t.Cleanup(listener.Close)
	w.memory.Do(inviteOwner())
	return teamtest.Must(client.New(client.Options{URL: listener.URL, Token: token.Secret}))(w.t)
}

// begin fills the world with a random team.
func (w *world) begin() {
	w.load()
	w.do(inviteOwner())
	w.do(teamtest.ApplyExport(w.t, w.Generator.Team().Stored()))
	w.log = nil
}

// load reads the team again. It holds a backend to the team in memory, with the marks that the backend has to work
// out from its history.
func (w *world) load() {
	w.Team = w.memory.Team
	if w.backend == nil {
		return
	}
	w.Team = teamtest.Must(w.backend.Load(w.t.Context(), rbac.Everything(), backend.Moment{}))(w.t).Stored()
	if got, want := describe(w.Team), describe(w.memory.Team); !slices.Equal(got, want) {
		w.fail("the backend has:\n%s\nand the team in memory has:\n%s", onlyIn(got, want), onlyIn(want, got))
	}
}

// describe has a line for each member. It leaves out the marks of those for whom marks make no difference.
func describe(s *rbac.Stored) []string {
	lines := []string{fmt.Sprint("revision ", s.Revision)}
	for _, m := range s.Members() {
		lines = append(lines, fmt.Sprintf("%s: %d %v %v", m.Email, m.Role, m.Layers, m.Temporary))
		if slices.Contains(s.NeedMarks(), m.ID) {
			lines = append(lines, fmt.Sprintf("%s: %+v", m.Email, m.Marks))
		}
	}
	return lines
}

func onlyIn(lines, others []string) string {
	isShared := func(line string) bool { return slices.Contains(others, line) }
	return strings.Join(slices.DeleteFunc(slices.Clone(lines), isShared), "\n")
}

// pass lets up to some minutes pass.
func (w *world) pass(minutes int) {
	w.memory.Wait(time.Duration(w.IntN(minutes*60_000)) * time.Millisecond)
	w.clock.Set(w.memory.Team.Time)
	w.load()
}

// try makes a write, and returns the error with which it is refused.
func (w *world) try(e edit.Edit) (step, error) {
	before := w.Team
	result, err := w.memory.Try(e)
	if err == nil || fault.Is(err, fault.Internal) {
		w.log = append(w.log, fmt.Sprintf("%d at %s: %s %.300s", w.memory.Team.Revision,
			before.Time.Format(time.TimeOnly), edit.KindOf(e), teamtest.Must(json.Marshal(e))(w.t)))
	}
	if fault.Is(err, fault.Internal) {
		w.fail("%v", err)
	}
	if w.backend != nil {
		outcome, refusal := w.backend.Commit(w.t.Context(), backend.Request{Edit: e})
		if (refusal == nil) != (err == nil) || len(outcome.Changes) != len(result.Changes) ||
			!reflect.DeepEqual(outcome.Dates, result.Dates) && len(outcome.Dates)+len(result.Dates) > 0 {
			w.fail("%#v\ngives %+v, %v\nand in memory %+v, %v", e, outcome.Dates, refusal, result.Dates, err)
		}
	}
	if err == nil {
		w.load()
	}
	return step{before, w.Team, e, result.Outcome}, err
}

// do makes a write that must not be refused.
func (w *world) do(e edit.Edit) step {
	s, err := w.try(e)
	if err != nil {
		w.fail("%#v: %v", e, err)
	}
	return s
}

// writes tries some random writes as time passes, and yields those that are not refused.
func (w *world) writes(tries int) iter.Seq[step] {
	return func(yield func(step) bool) {
		for n := range tries {
			if n%10 == 0 {
				w.Files = append(w.Files, teamtest.ApplyExport(w.t, w.Team))
			}
			if w.Chance(2) {
				w.pass(15)
			}
			if s, err := w.try(w.Write()); err == nil && !yield(s) {
				return
			}
		}
	}
}

func (w *world) fail(format string, args ...any) {
	w.t.Helper()
	w.t.Fatalf("%s\nafter these writes:\n%s", fmt.Sprintf(format, args...), strings.Join(w.log, "\n"))
}

// turns lists the first moment of each period, from now on, in which nothing changes by itself for some members.
func turns(now time.Time, members ...*rbac.Member) (times []time.Time) {
	for _, period := range rbac.Periods(now, members...) {
		times = append(times, period.Start(now))
	}
	return times
}

// difference is a permission of which two members are granted different levels, at some place and time.
type difference struct {
	what    string
	was, is rbac.Levels
}

// differences compares what is granted to a member of one team and to a member of another, at each place that both
// teams have, and at every time from now on. Every answer follows from what is granted.
func differences(before *rbac.Stored, old *rbac.Member, after *rbac.Stored, m *rbac.Member) (found []difference) {
	then, now := before.WithoutMembers(), after.WithoutMembers()
	for _, at := range turns(after.Time, old, m) {
		oldThen, newThen := before.MemberAt(old, at), after.MemberAt(m, at)
		for _, place := range after.Places() {
			if !before.HasPlace(place.ID()) {
				continue
			}
			a, b := then.Standing(oldThen, before.PlaceByID(place.ID())), now.Standing(newThen, place)
			for p := range rbac.Permissions() {
				if was, is := a.Granted(p).Levels, b.Granted(p).Levels; was != is {
					what := fmt.Sprintf("%s has %s=%s in %q at %s, and not %s",
						m.Email, p, p.Format(is), place.Name(), at.Format(time.TimeOnly), p.Format(was))
					found = append(found, difference{what, was, is})
				}
			}
		}
	}
	return found
}

// stayers yields each member whom a write changed and did not add or remove, as they were and as they are.
func (s step) stayers() iter.Seq2[*rbac.Member, *rbac.Member] {
	return func(yield func(old, m *rbac.Member) bool) {
		for _, m := range s.after.Members() {
			if old := s.before.MemberByID(m.ID); old != nil && old != m && !yield(old, m) {
				return
			}
		}
	}
}
