package steps_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"permctl/cmd"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
	"permctl/internal/xano/steps"
)

// replay is a store that runs commands as the command line does, but in this process, for speed.
type replay struct {
	t    *testing.T
	path string
}

func newReplay(t *testing.T, s *rbac.State) replay {
	t.Helper()
	r, file := replay{t, filepath.Join(t.TempDir(), "s.db")}, filepath.Join(t.TempDir(), "team.yaml")
	if err := os.WriteFile(file, accessfile.Export(s.AsLasting()).YAML(), 0o600); err != nil {
		t.Fatal(err)
	}
	r.run("apply", "-f", file)
	return r
}

func (r replay) run(args ...string) {
	r.t.Helper()
	if refusal := r.try(args...); refusal != "" {
		r.t.Fatalf("%q: %s", args, refusal)
	}
}

// try returns the error message of a command, or "" if it worked.
func (r replay) try(args ...string) (refusal string) {
	var out strings.Builder
	streams := ui.Streams{In: strings.NewReader(""), Out: io.Discard, Err: &out}
	cmd.Run(r.t.Context(), "", append([]string{"--store", r.path}, args...), streams, func(code cmd.ExitCode) {
		if code != cmd.ExitDone {
			refusal = out.String()
		}
	})
	return refusal
}

func (r replay) state() *rbac.State {
	r.t.Helper()
	s := teamtest.Must(store.OpenFile(r.path, store.Options{}))(r.t)
	defer s.Close()
	return teamtest.Must(s.Load(r.t.Context(), rbac.Everything(), backend.Moment{}))(r.t)
}

// access is a team's export without what needs no step.
func access(s *rbac.State) string {
	text := regexp.MustCompile(`(?m)^    (name|description|xano_id): .*\n`).ReplaceAllString(string(accessfile.Export(s.AsLasting()).YAML()), "")
	return strings.ToLower(strings.ReplaceAll(text, ": {}\n", ":\n"))
}

func run(s *rbac.State, edits ...edit.Edit) *rbac.State {
	for _, e := range edits {
		if result, err := edit.Run(s.Stored(), e, nil); err == nil {
			s = result.After.InForce()
		}
	}
	return s
}

// later changes a team at random, with swapped names and things that are made again.
func later(g teamtest.Generator, s *rbac.State) *rbac.State {
	for range 1 + g.IntN(30) {
		s = run(s, g.Edit())
		if !g.Chance(5) || len(s.Members()) == 0 || len(s.Workspaces()) == 0 {
			continue
		}
		w, v := teamtest.Pick(g, s.WorkspaceNames()...), g.Workspace()
		r, q := teamtest.Pick(g, s.RoleNames()...), teamtest.Pick(g, s.RoleNames()...)
		m, n := teamtest.Pick(g, s.Members()...).Email, g.Email()
		a, b := rbac.PlaceName{Workspace: w, Tenant: g.Tenant()}, rbac.PlaceName{Workspace: w, Tenant: g.Tenant()}
		spare, spareEmail := rbac.Name("spare"), rbac.Email("spare@example.com")
		s = run(s, teamtest.Pick(g,
			[]edit.Edit{edit.SetWorkspace{Name: w, NewName: &spare}, edit.SetWorkspace{Name: v, NewName: &w}, edit.SetWorkspace{Name: spare, NewName: &v}},
			[]edit.Edit{edit.SetRole{Name: r, NewName: &spare}, edit.SetRole{Name: q, NewName: &r}, edit.SetRole{Name: spare, NewName: &q}},
			[]edit.Edit{edit.SetMember{Member: m.Ref(), Email: &spareEmail}, edit.SetMember{Member: n.Ref(), Email: &m}, edit.SetMember{Member: spareEmail.Ref(), Email: &n}},
			[]edit.Edit{edit.SetTenant{PlaceName: a, NewName: &spare}, edit.SetTenant{PlaceName: b, NewName: &a.Tenant}, edit.SetTenant{PlaceName: rbac.PlaceName{Workspace: w, Tenant: spare}, NewName: &b.Tenant}},
			[]edit.Edit{edit.DeleteRole{Name: r, Reassign: "Billing"}, edit.SetRole{Name: q, NewName: &r}},
			[]edit.Edit{edit.DeleteRole{Name: r, Reassign: "Billing"}, edit.CreateRole{Name: r}},
			[]edit.Edit{edit.RemoveMembers{Members: []rbac.MemberRef{m.Ref()}}, edit.Invite{Emails: []rbac.Email{m}, Role: r}},
			[]edit.Edit{edit.DeleteTenant{PlaceName: a}, edit.DeleteWorkspace{Name: w}, edit.CreateWorkspace{Name: w}, edit.CreateTenant{PlaceName: a}},
		)...)
	}
	return s
}

// opened names a grant that a step gives and the last team lacks, or returns "".
func opened(before, after, last *rbac.State) string {
	effective := func(s *rbac.State, m *rbac.Member, place rbac.Place, via rbac.Via) (none rbac.Values) {
		q, exists := s.Transfer(rbac.Question{Member: m, Place: place})
		if !exists {
			return none
		}
		standing := s.Standing(q.Member, q.Place)
		return standing.Effective(via)
	}
	for _, m := range after.Members() {
		for _, place := range after.Places() {
			for _, via := range []rbac.Via{rbac.UI, rbac.API} {
				was, is, will := effective(before, m, place, via), effective(after, m, place, via), effective(last, m, place, via)
				for p, levels := range is.All() {
					if extra := levels &^ was[p] &^ will[p]; extra != rbac.None {
						return fmt.Sprintf("%s=%s to %s in %s", p, extra.Letters(), m.Email, place.Name())
					}
				}
			}
		}
	}
	return ""
}

func TestTheStepsLeadFromOneTeamToTheOtherAndSayWhatTheyOpen(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	openings, asides := 0, 0
	teamtest.Seeds(t, 120, func(t *testing.T, g teamtest.Generator) {
		then := g.Team()
		now := later(g, then)
		if g.Chance(10) {
			then = rbac.Empty().InForce()
		}
		r, list := newReplay(t, then), steps.Between(then, now)
		states := []*rbac.State{r.state()}
		for _, s := range list {
			r.run(s.Command...)
			states = append(states, r.state())
		}
		last := states[len(list)]
		if access(last) != access(now) {
			t.Fatalf("got:\n%s\nwant:\n%s", access(last), access(now))
		}
		for i, s := range list {
			if what := opened(states[i], states[i+1], last); what != "" {
				if openings++; s.ClosedBy == 0 {
					t.Errorf("step %d of these gives %s, and does not say so:\n%s", i, what, texts(list))
				}
			}
			if strings.Contains(s.Text, "renaming-") {
				asides++
			}
		}
		if again := steps.Between(now, now); len(again) > 0 {
			t.Errorf("steps from a team to itself:\n%s", texts(again))
		}
	})
	if openings < teamtest.Scaled(20) || asides < teamtest.Scaled(10) {
		t.Errorf("only %d steps opened something, and %d moved a name aside", openings, asides)
	}
}

func texts(list []steps.Step) string {
	return strings.Join(lists.Map(list, func(s steps.Step) string { return strings.Join(s.Command, " ") }), "\n")
}

func TestStepsAreFewAndInASafeOrder(t *testing.T) {
	who := func(refs ...rbac.MemberRef) edit.Selection { return edit.Selection{Members: refs} }
	set := func(s edit.Selection, setting string, workspaces ...rbac.Name) edit.Edit {
		return edit.SetOverrides{Selection: s, Settings: []rbac.Setting{teamtest.Must(rbac.ParseSetting(setting))(t)}, Workspaces: workspaces}
	}
	then := run(teamtest.Sample(t).Stored.InForce(), set(who("dev"), "connect=off", "shop"))
	for want, edits := range map[string][]edit.Edit{
		"perms bulk-edit connect=off -m contractor -m dev -w sandbox -w shop": {set(who("dev", "contractor"), "connect=off", "shop", "sandbox")},
		"perms bulk-edit logs=R -m dev -m ops -m owner -w sandbox -w shop\nperms set dev addons=none -w shop": {
			set(who("dev"), "addons=none", "shop"), set(who("dev", "ops", "owner"), "logs=R", "shop", "sandbox"),
		},
		"assign Billing contractor\nperms set dev connect=inherit -w shop": {set(who("dev"), "connect=inherit", "shop"), edit.Assign{Selection: who("contractor"), Role: "Billing"}},
		"assign Admin dev\nmember remove ops --yes\nassign Billing owner": {
			edit.Assign{Selection: who("dev"), Role: "Admin"}, edit.RemoveMembers{Members: []rbac.MemberRef{"ops"}}, edit.Assign{Selection: who("owner"), Role: "Billing"},
		},
		"assign Admin support\nassign Billing ops owner": {
			edit.Assign{Selection: who("support"), Role: "Admin"}, edit.Assign{Selection: who("ops", "owner"), Role: "Billing"},
		},
		"assign Admin support\nmember remove ops --yes": {
			edit.Assign{Selection: who("support"), Role: "Admin"}, edit.RemoveMembers{Members: []rbac.MemberRef{"ops"}},
		},
		"": {edit.SetMember{Member: "dev", Name: new("D")}, edit.SetWorkspace{Name: "shop", XanoID: new(rbac.XanoID(3))}, edit.SetRole{Name: "Support", Description: new("x")}},
	} {
		got := strings.Split(strings.ReplaceAll(texts(steps.Between(then, run(then, edits...))), "@example.com", ""), "\n")
		if strings.HasPrefix(want, "perms bulk-edit logs") { // two that take access away come in either order
			slices.Sort(got)
		}
		if strings.Join(got, "\n") != want {
			t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), want)
		}
	}
}
