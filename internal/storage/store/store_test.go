package store_test

import (
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

// history is a store with a random past, and what it exported at each revision.
type history struct {
	*store.Store
	t       *testing.T
	exports []string
	clock   *teamtest.Clock
}

// onEachEngine runs a property on stores that already have a random past.
func onEachEngine(t *testing.T, seeds int, property func(*testing.T, teamtest.Generator, *history)) {
	t.Helper()
	for engine, open := range map[string]func(*testing.T, store.Options) (*store.Store, error){
		"sqlite": func(t *testing.T, options store.Options) (*store.Store, error) {
			return store.OpenFile(filepath.Join(t.TempDir(), "s.db"), options)
		},
		"postgres": func(t *testing.T, options store.Options) (*store.Store, error) {
			return store.OpenPostgres(teamtest.PostgresURL(t), "test", options)
		},
	} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			teamtest.Seeds(t, seeds, func(t *testing.T, g teamtest.Generator) {
				clock := teamtest.NewClock()
				h := &history{Store: teamtest.Must(open(t, store.Options{MissingIsEmpty: true, Clock: clock.Now}))(t), t: t, clock: clock}
				defer h.Close()
				h.exports = []string{export(h.whole())}
				if _, err := h.commit(replaceWith(t, g.Team())); err != nil {
					t.Fatal(err)
				}
				for range 15 {
					_, _ = h.commit(g.Edit())
				}
				property(t, g, h)
			})
		})
	}
}

func export(s *rbac.State) string { return string(accessfile.Export(s.Stored()).YAML()) }

func replaceWith(t *testing.T, s *rbac.State) edit.Edit {
	t.Helper()
	return teamtest.Must(accessfile.Parse(input.File{Data: []byte(export(s))}))(t).Apply(true)
}

func (h *history) load(scope rbac.Scope, at backend.Moment) *rbac.State {
	return teamtest.Must(h.Load(h.t.Context(), scope, at))(h.t)
}

func (h *history) whole() *rbac.State { return h.load(rbac.Everything(), backend.Moment{}) }

// commit holds every write to a preview that is worked out from the whole team.
func (h *history) commit(e edit.Edit) (edit.Outcome, error) {
	h.t.Helper()
	h.clock.Set(h.clock.Now().Add(5 * time.Minute))
	before := h.whole()
	preview, previewErr := edit.Run(before.Stored(), e, backend.Past(h.t.Context(), h))
	outcome, err := h.Commit(h.t.Context(), backend.Request{Edit: e})
	if fault.Is(err, fault.Internal) || (err == nil) != (previewErr == nil) || err != nil && !reflect.DeepEqual(fault.From(err), fault.From(previewErr)) {
		h.t.Fatalf("%#v\ncommit: %v\npreview: %v", e, err, previewErr)
	}
	want := before
	if !preview.IsEmpty() {
		preview.Revision++
		want, h.exports = preview.After.InForce(), append(h.exports, export(preview.After.InForce()))
	}
	if after := h.whole(); !reflect.DeepEqual(outcome, preview.Outcome) || export(after) != export(want) || int(after.Revision) != len(h.exports)-1 {
		h.t.Fatalf("%#v\ncommit: %+v\npreview: %+v\nleaves:\n%s", e, outcome, preview.Outcome, export(after))
	}
	if before.Stored().HasAdmin() && !want.Stored().HasAdmin() {
		h.t.Fatalf("%#v left no Admin", e)
	}
	return outcome, err
}

func TestScopedLoadsAnswerAsFullOnes(t *testing.T) {
	onEachEngine(t, 8, func(t *testing.T, g teamtest.Generator, h *history) {
		whole := h.whole()
		for range 60 {
			q := g.Question(whole)
			ask := rbac.Ask{Member: g.Member(), Topic: q.Topic, PlaceName: q.Place.Name(), Via: q.Via, Datasource: q.Datasource}
			want, wantErr := checks(whole, ask)
			for _, scope := range []rbac.Scope{rbac.Only(ask.Member), rbac.EveryoneIn(ask.Workspace), ask.Scope()} {
				if got, err := checks(h.load(scope, backend.Moment{}), ask); !slices.Equal(got, want) || !reflect.DeepEqual(err, wantErr) {
					t.Fatalf("%+v in the scope %+v: got %v, %v; want %v, %v", ask, scope, got, err, want, wantErr)
				}
			}
		}
	})
}

func checks(s *rbac.State, ask rbac.Ask) ([]rbac.Check, error) {
	q, err := s.Question(ask)
	if err != nil {
		return nil, err
	}
	return s.Decide(q).Checks, nil
}

func TestUndoOfTheLastRevisionRestoresTheExport(t *testing.T) {
	onEachEngine(t, 8, func(t *testing.T, g teamtest.Generator, h *history) {
		for i := range 30 {
			before, e := h.whole(), g.Edit()
			if i == 20 {
				e = replaceWith(t, g.Team())
			}
			outcome, _ := h.commit(e)
			if len(outcome.Changes) == 0 {
				continue
			}
			madeFirstAdmin := !before.Stored().HasAdmin() && h.whole().Stored().HasAdmin()
			undone, err := h.commit(edit.Undo{Revision: outcome.Revision})
			if (err != nil) != madeFirstAdmin || err == nil && export(h.whole()) != export(before) {
				t.Fatalf("undo of %#v: %v\n%s", e, err, export(h.whole()))
			}
			if err == nil && g.Chance(2) {
				_, _ = h.commit(edit.Undo{Revision: undone.Revision})
			}
		}
	})
}

// Whatever an undo changes must be a value that its revision changed, back to what it was.
func TestUndoOfAnyRevisionIsExactOrNamesWhatIsInTheWay(t *testing.T) {
	namesTheObstacle := regexp.MustCompile(`cannot be undone: revision \d+|no Admin`)
	onEachEngine(t, 8, func(t *testing.T, g teamtest.Generator, h *history) {
		for range 40 {
			_, _ = h.commit(g.Edit())
			revision := rbac.Revision(1 + g.IntN(len(h.exports)-1))
			outcome, err := h.commit(edit.Undo{Revision: revision})
			if err != nil && !namesTheObstacle.MatchString(err.Error()) {
				t.Fatalf("undo %d: %v", revision, err)
			}
			target := teamtest.Must(backend.Past(t.Context(), h)(revision, revision))(t)[0].Changes
			for _, c := range outcome.Changes {
				if !slices.ContainsFunc(target, func(old rbac.Change) bool {
					return old.Address == c.Address && old.Before.Same(c.After) && old.After.Same(c.Before)
				}) {
					t.Fatalf("undo %d also changed %+v", revision, c)
				}
			}
		}
	})
}

func TestThePastIsAsItWas(t *testing.T) {
	onEachEngine(t, 8, func(t *testing.T, g teamtest.Generator, h *history) {
		_, _ = h.commit(replaceWith(t, g.Team()))
		for range 30 {
			_, _ = h.commit(teamtest.Pick[edit.Edit](g, g.Edit(), g.Edit(), edit.Undo{Revision: rbac.Revision(len(h.exports) - 1)}))
		}
		for _, e := range teamtest.Must(h.History(t.Context(), backend.Query{}))(t) {
			for want, at := range map[rbac.Revision]backend.Moment{e.Revision: {Time: &e.Time}, e.Revision - 1: {Revision: new(e.Revision - 1)}} {
				if s := h.load(rbac.Everything(), at); s.Revision != want || export(s) != h.exports[want] {
					t.Fatalf("at revision %d:\n%s\nwant:\n%s", want, export(s), h.exports[want])
				}
			}
		}
	})
}

func TestScopedLoadsOfThePastAnswerAsFullOnes(t *testing.T) {
	onEachEngine(t, 6, func(t *testing.T, g teamtest.Generator, h *history) {
		for range 120 {
			_, _ = h.commit(g.Edit())
		}
		for range 10 + teamtest.Scaled(30) {
			at := backend.Moment{Revision: new(rbac.Revision(g.IntN(len(h.exports))))}
			whole := h.load(rbac.Everything(), at)
			for _, scope := range []rbac.Scope{rbac.Only(g.Member()), rbac.Only(g.Member(), g.Member()), rbac.EveryoneIn("")} {
				got, want := wireForm(t, h.load(scope, at), scope), wireForm(t, whole, scope)
				if got != want {
					t.Fatalf("%+v at revision %d:\n%s\nwant:\n%s", scope, *at.Revision, got, want)
				}
			}
		}
	})
}

func wireForm(t *testing.T, s *rbac.State, scope rbac.Scope) string {
	t.Helper()
	return string(teamtest.Must(json.Marshal(api.NewState(s.Stored().SnapshotOf(scope))))(t))
}

func TestAMirrorFollowsEveryWrite(t *testing.T) {
	onEachEngine(t, 3, func(t *testing.T, g teamtest.Generator, h *history) {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		mirror := h.Mirror(ctx, func(err error) { t.Error(err) })
		for range 40 {
			for range 1 + g.IntN(3) {
				_, _ = h.commit(g.Edit())
			}
			var s *rbac.State
			for ; s == nil; time.Sleep(time.Millisecond) {
				s = teamtest.Must(mirror.Current(ctx))(t).State()
			}
			if got, want := wireForm(t, s, rbac.Everything()), wireForm(t, h.whole(), rbac.Everything()); got != want {
				t.Fatalf("in memory:\n%s\nin the store:\n%s", got, want)
			}
		}
	})
}

func TestWhatIsMadeAgainStartsClean(t *testing.T) {
	onEachEngine(t, 3, func(t *testing.T, _ teamtest.Generator, h *history) {
		for _, m := range h.whole().Members() {
			_, removeErr := h.commit(edit.RemoveMembers{Members: []rbac.MemberRef{m.Email.Ref()}})
			if removeErr != nil && strings.Contains(removeErr.Error(), "no Admin") {
				continue
			}
			_, err := h.commit(edit.Invite{Emails: []rbac.Email{m.Email}, Role: "Admin"})
			if again := h.whole().FindMember(m.Email); errors.Join(removeErr, err) != nil || again.ID == m.ID || len(again.Layers) > 0 {
				t.Fatalf("%+v came back as %+v: %v", m, again, errors.Join(removeErr, err))
			}
		}
	})
}
