package e2e

import (
	"maps"
	"slices"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/client"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
)

// Whatever today's client lets through to the third release's server must have the effect that its preview shows.
func TestAServerOfTheThirdReleaseDoesWhatThePreviewShows(t *testing.T) {
	teamtest.Slow(t)
	t.Parallel()
	teamtest.Seeds(t, 6, func(t *testing.T, g teamtest.Generator) {
		u := newUser(t).with("PERMCTL_STORE=" + sqlite(t)).third()
		u.ok("apply", "-f", u.write("team.yaml", string(accessfile.Export(g.Team().Stored()).YAML())))
		u.ok("member", "invite", "writer@example.org", "--role", "Admin")
		u = u.serve().as("writer", "write")
		options := client.Options{URL: u.getenv("PERMCTL_STORE"), Token: backend.Secret(u.getenv("PERMCTL_TOKEN"))}
		remote := teamtest.Must(client.New(options))(t)
		defer remote.Close()
		load := func() *rbac.Stored {
			return teamtest.Must(remote.Load(t.Context(), rbac.Everything(), backend.Moment{}))(t).Stored()
		}
		made := 0
		for range 150 {
			before := load()
			undo := edit.Undo{Revision: max(3, before.Revision-rbac.Revision(g.IntN(4)))}
			e := teamtest.Pick[edit.Edit](g, g.Edit(), g.Edit(), g.Timed(before.Time), g.Timed(before.Time), undo)
			e, _, err := remote.AdaptEdit(t.Context(), e)
			if err != nil || touches(before, e, backend.Past(t.Context(), remote), "writer@example.org") {
				continue
			}
			outcome, err := remote.Commit(t.Context(), backend.Request{Edit: e})
			if fault.Is(err, fault.Internal) {
				t.Fatalf("%+v: %v", e, err)
			} else if err != nil {
				continue
			}
			made++
			want, err := edit.Run(before.AsOf(outcome.Time), e, backend.Past(t.Context(), remote))
			if err != nil {
				t.Fatalf("the server took %T %+v, which today's rules refuse: %v", e, e, err)
			}
			if at, cells := answersThatDiffer(want.After, load()); len(cells) > 0 {
				t.Fatalf("%T %+v differs at %s: %v\nthe server: %+v\nthe preview: %+v", e, e, at, cells[0], outcome.Changes, want.Changes)
			}
		}
		if made < 20 {
			t.Errorf("only %d writes were made", made)
		}
	})
}

// touches reports whether an edit would change a member's own role.
func touches(s *rbac.Stored, e edit.Edit, past edit.Past, member rbac.Email) bool {
	result, _ := edit.Plan(s, e, past)
	return slices.ContainsFunc(result.Changes, func(c rbac.Change) bool {
		return c.IsToOwnRole() && c.Subject == s.FindMember(member).ID
	})
}

// answersThatDiffer finds the first time to come at which two teams answer differently.
func answersThatDiffer(a, b *rbac.Stored) (time.Time, []string) {
	for _, at := range slices.Concat([]time.Time{b.Time}, a.Times(), b.Times()) {
		if at.Before(b.Time) || len(rbac.Diff(a, b)) == 0 {
			continue
		}
		if changed := teamtest.ChangedAnswers(a.At(at), b.At(at)); len(changed) > 0 {
			return at, slices.Sorted(maps.Keys(changed))
		}
	}
	return time.Time{}, nil
}
