package steps_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/xano/steps"
)

// carryOut does a step as a person would: for those of its members and workspaces that are there.
func (r replay) carryOut(s steps.Step) {
	if i := slices.Index(s.Command, "--until"); i >= 0 { // Xano has no temporary roles
		s.Command = s.Command[:i]
	}
	if r.try(s.Command...) == "" {
		return
	}
	there := r.state()
	var kept []string
	for i, arg := range s.Command {
		lacksMember := strings.Contains(arg, "@") && there.FindMember(rbac.Email(arg)) == nil
		lacksWorkspace := i > 0 && s.Command[i-1] == "-w" && there.FindWorkspace(rbac.Name(arg)) == nil
		switch {
		case !lacksMember && !lacksWorkspace:
			kept = append(kept, arg)
		case s.Command[i-1] == "-m":
			kept = kept[:len(kept)-1]
		case lacksWorkspace && s.Command[1] == "bulk-edit":
			kept = kept[:len(kept)-1]
		case lacksWorkspace:
			return
		}
	}
	r.try(kept...)
}

func isRename(e edit.Edit) bool {
	switch e := e.(type) {
	case edit.SetRole:
		return e.NewName != nil
	case edit.SetTenant:
		return e.NewName != nil
	case edit.SetWorkspace, edit.SetMember:
		return true
	}
	return false
}

// Renames are left out, since a step gives a thing's other names in words alone. They have a table test below.
func TestTodaysListPutsRightAnyPartOfAnyEarlierOne(t *testing.T) {
	teamtest.Slow(t)
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	neededChecks := 0
	teamtest.Seeds(t, 75, func(t *testing.T, g teamtest.Generator) {
		s := g.RandomStory(t)
		s.Do(edit.Invite{Emails: []rbac.Email{"keeper@example.com"}, Role: "Admin"})
		_ = slices.Collect(s.Mix(g, 10))
		mark, marked := s.Now(), len(s.History)
		xano := newReplay(t, mark)
		today := func() steps.List {
			return teamtest.Must(steps.Since(mark, s.Now(), s.History[:len(s.History)-marked]))(t)
		}
		for range 10 + g.IntN(40) {
			s.Wait(time.Duration(g.IntN(1500)) * time.Second)
			undo := edit.Undo{Revision: s.Team.Revision}
			if e := teamtest.Pick(g, g.Edit(), g.Edit(), g.Timed(s.Team.Time), edit.Edit(undo)); !isRename(e) && (edit.KindOf(e) != "undo" || len(s.History) > marked) {
				_, _ = s.Try(e)
			}
			if list := today(); g.Chance(3) {
				for _, step := range slices.Concat(list.Steps, list.Checks) {
					if !g.Chance(3) {
						xano.carryOut(step)
					}
				}
			}
		}
		list := today()
		for _, step := range list.Steps {
			xano.carryOut(step)
		}
		if access(xano.state()) != access(s.Now()) {
			neededChecks++
		}
		for _, step := range list.Checks {
			xano.carryOut(step)
		}
		if got, want := access(xano.state()), access(s.Now()); got != want {
			t.Fatalf("after:\n%s\nand the checks:\n%s\ngot:\n%s\nwant:\n%s", texts(list.Steps), texts(list.Checks), got, want)
		}
	})
	if neededChecks < teamtest.Scaled(15) {
		t.Errorf("only %d teams needed their checks", neededChecks)
	}
}

func words(list []steps.Step) string {
	text := strings.Join(lists.Map(list, func(s steps.Step) string { return strings.TrimSpace(s.Text + " " + s.Caution) }), "\n")
	return strings.ReplaceAll(text, "@example.com", "")
}

func TestWhatChangedAndChangedBackIsChecked(t *testing.T) {
	hour, lasting := teamtest.For(time.Hour), edit.Term{}
	invite := func(role rbac.Name, term edit.Term) edit.Edit {
		return edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: role, Term: term}
	}
	rename := func(from, to rbac.Name) edit.Edit { return edit.SetWorkspace{Name: from, NewName: &to} }
	remove := func(member rbac.MemberRef) edit.Edit { return edit.RemoveMembers{Members: []rbac.MemberRef{member}} }
	for name, c := range map[string]struct {
		edits         []edit.Edit
		steps, checks string
		needsWork     bool
	}{
		"a temporary role that ended": {
			[]edit.Edit{teamtest.Assign("Admin", "dev", hour)},
			"", "If you gave dev Admin, take it back: give them the role Developer.", true,
		},
		"a temporary value that was undone": {
			[]edit.Edit{teamtest.Set("contractor", "live-datasource+=U", "shop", hour), edit.Undo{Revision: 1}},
			"", "If you changed this in between, then for contractor, in shop, set: An earlier list may have had Live Datasource (Read, Update).", true,
		},
		"a += that never changed a value": {[]edit.Edit{teamtest.Set("dev", "content+=U", "shop", hour)}, "", "", false},
		"a value that was cancelled before its start": {
			[]edit.Edit{
				teamtest.Assign("Admin", "dev", edit.Term{Starting: new(teamtest.NewClock().Now().Add(time.Minute)), Seconds: hour.Seconds}),
				edit.Undo{Revision: 1},
			}, "", "", false,
		},
		"a lasting change that was undone": {
			[]edit.Edit{teamtest.Assign("Billing", "dev", lasting), edit.Undo{Revision: 1}},
			"", "If you gave dev Billing, take it back: give them the role Developer.", false,
		},
		"a value that a step sets anyway": {
			[]edit.Edit{teamtest.Assign("Admin", "dev", lasting), teamtest.Assign("Billing", "dev", lasting)},
			"Give dev the role Billing.", "", true,
		},
		"an invitation and a removal": {[]edit.Edit{invite("Admin", lasting), remove("new")}, "", "If you invited them, remove new from the team.", false},
		"a temporary invitation that was undone": {
			[]edit.Edit{invite("Admin", hour), edit.Undo{Revision: 1}}, "", "If you invited them, remove new from the team.", true,
		},
		"an invitation that ended": {
			[]edit.Edit{invite("Admin", hour)},
			"Invite new as Suspended. new reached their end on 2027-01-01 01:00 UTC.",
			"If you gave new Admin, take it back: give them the role Suspended. new reached their end on 2027-01-01 01:00 UTC.", true,
		},
		"a removal that was undone": {
			[]edit.Edit{remove("dev"), edit.Undo{Revision: 1}}, "",
			"If you removed them, invite dev as Developer.\nIf you had to add anything again, then for dev, in payroll, set:", false,
		},
		"a rename and back": {
			[]edit.Edit{rename("shop", "store"), rename("store", "shop")}, "", "If you renamed the workspace shop to store, rename it back.", false,
		},
		"two renames": {
			[]edit.Edit{rename("shop", "store"), rename("store", "mall"), teamtest.Set("dev", "logs=R", "mall", lasting)},
			"Rename the workspace shop to mall. In between, the workspace mall was called store.\n" +
				"For dev, in mall, set: In between, the workspace mall was called store.", "", true,
		},
		"a new thing that was renamed": {
			[]edit.Edit{edit.CreateWorkspace{Name: "blog"}, rename("blog", "news")},
			"Create the workspace news. In between, the workspace news was called blog. " +
				"If Xano has it under that name, rename it instead of adding it.", "", true,
		},
		"a step about something that was renamed and back": {
			[]edit.Edit{rename("shop", "store"), rename("store", "shop"), teamtest.Set("dev", "logs=R", "shop", lasting)},
			"For dev, in shop, set: In between, the workspace shop was called store.",
			"If you renamed the workspace shop to store, rename it back.\nIf a check kept you from doing step 1, then for dev, in shop, set:", true,
		},
		"two members' roles": {
			[]edit.Edit{teamtest.Assign("Admin", "dev", hour), teamtest.Assign("Readonly", "contractor", hour)},
			"", "If you gave contractor Readonly, or dev Admin, take it back: give them the role Developer.", true,
		},
		"a step that could remove the only Admin": {
			[]edit.Edit{
				teamtest.Assign("Admin", "dev", lasting), edit.Assign{Selection: teamtest.Who("ops", "owner"), Role: "Billing"},
				edit.Undo{Revision: 2}, remove("dev"),
			},
			"Remove dev from the team.",
			"If you gave Billing to ops and owner (Instance owner), take it back: give them the role Admin.\n" +
				"If a check kept you from doing step 1, then remove dev from the team.", true,
		},
		"a role that a pull read": {
			[]edit.Edit{teamtest.Set("dev", "logs=R", "shop", lasting), edit.Pull{Email: "dev@example.com", Role: "Billing"}},
			"Give dev the role Billing.\nFor dev, in shop, set:", "", true,
		},
	} {
		s := teamtest.NewStory(t)
		mark := s.Now()
		s.Do(c.edits...)
		s.Wait(2 * time.Hour)
		list := teamtest.Must(steps.Since(mark, s.Now(), s.History))(t)
		if words(list.Steps) != c.steps || words(list.Checks) != c.checks || list.NeedsWork() != c.needsWork {
			t.Errorf("%s: needs work is %t, with:\n%s\nand the checks:\n%s", name, list.NeedsWork(), words(list.Steps), words(list.Checks))
		}
	}
}

// A role's values show through a temporary -=, so the override in force moves with them.
func TestARolesValuesUnderAFreezeAreChecked(t *testing.T) {
	setRole := func(settings string) edit.Edit {
		return edit.SetRole{Name: "Support", Settings: teamtest.Set("", settings, "", edit.Term{}).Settings}
	}
	s := teamtest.NewStory(t)
	s.Do(teamtest.Set("support", "content-=U", "shop", teamtest.For(time.Hour)))
	mark := s.Now()
	s.Do(setRole("content+=D"), setRole("content-=D"))
	list := teamtest.Must(steps.Since(mark, s.Now(), s.History[:2]))(t)
	if got, want := texts(list.Checks), "role set Support content=RU\nperms set support@example.com content=R -w shop"; got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestTheListIsShort(t *testing.T) {
	invite := edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Developer"}
	twin := edit.Copy{From: "contractor", To: []rbac.MemberRef{"new"}}
	everywhere := teamtest.Set("", "logs=none", "", edit.Term{})
	everywhere.Selection, everywhere.Workspaces, everywhere.AllWorkspaces = edit.Selection{AllMembers: true}, nil, true
	for name, c := range map[string]struct {
		edits []edit.Edit
		want  string
		not   bool
	}{
		"a twin": {edits: []edit.Edit{invite, twin}, want: "Copy the permissions of contractor, and paste them to new."},
		"a twin of someone whom Xano may have otherwise": {
			edits: []edit.Edit{teamtest.Set("contractor", "logs=R", "shop", edit.Term{}), edit.Undo{Revision: 1}, invite, twin},
			want:  "Copy the permissions", not: true,
		},
		"everyone": {edits: []edit.Edit{everywhere}, want: "For everyone, in every workspace, set"},
		"all but one": {
			edits: []edit.Edit{everywhere, edit.Assign{Selection: teamtest.Who("finance"), Role: "Billing", ClearOverrides: true}},
			want:  "For all members but finance, in every workspace, set",
		},
	} {
		s := teamtest.NewStory(t)
		mark := s.Now()
		s.Do(c.edits...)
		if got := words(teamtest.Must(steps.Since(mark, s.Now(), s.History))(t).Steps); strings.Contains(got, c.want) == c.not {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}

func TestTheCommandsOfAListWithACopyLeadToTheTeam(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	copies := 0
	teamtest.Seeds(t, 75, func(t *testing.T, g teamtest.Generator) {
		s := g.RandomStory(t)
		mark := s.Now()
		_, _ = s.Try(edit.Copy{From: g.Member(), To: []rbac.MemberRef{g.Member()}})
		_, _ = s.Try(g.Edit())
		xano := newReplay(t, mark)
		for _, step := range teamtest.Must(steps.Since(mark, s.Now(), s.History))(t).Steps {
			if xano.run(step.Command...); step.Command[1] == "copy" {
				copies++
			}
		}
		if got, want := access(xano.state()), access(s.Now()); got != want {
			t.Fatalf("got:\n%s\nwant:\n%s", got, want)
		}
	})
	if copies < teamtest.Scaled(5) {
		t.Errorf("only %d lists had a copy", copies)
	}
}

func TestWhatIsNotDueYetTakesALineForEachTime(t *testing.T) {
	s := teamtest.NewStory(t)
	freeze := teamtest.Set("", "live-datasource-=CUD", "shop", teamtest.For(time.Hour))
	freeze.Selection, freeze.Starting = edit.Selection{AllMembers: true}, new(s.Team.Time.Add(time.Hour))
	s.Do(freeze, teamtest.Assign("Admin", "dev", teamtest.For(time.Minute)), teamtest.Set("dev", "api+=R", "shop", teamtest.For(time.Second)))
	got := lists.Map(steps.Upcoming(s.Now()), func(d steps.Due) string { return d.Time.Format("15:04 ") + d.Summary })
	want := []string{
		"00:01 Developer for dev@example.com", "01:00 Live Datasource for 4 members in shop", "02:00 Live Datasource for 4 members in shop",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

// Carrying out either list twice would delete the wrong workspace, or swap the names back.
func TestAStepSaysWhichThingIsWhichWhereANamePassedToAnother(t *testing.T) {
	rename := func(from, to rbac.Name) edit.Edit { return edit.SetWorkspace{Name: from, NewName: &to} }
	for want, edits := range map[string][]edit.Edit{
		"One was sandbox, and is to go. One was payroll, then sandbox.": {edit.DeleteWorkspace{Name: "sandbox"}, rename("payroll", "sandbox")},
		"One was payroll, then tmp, then sandbox.":                      {rename("payroll", "tmp"), rename("sandbox", "payroll"), rename("tmp", "sandbox")},
		"One is new since the mark, as hr, and is to go.": {
			edit.CreateWorkspace{Name: "hr"}, edit.DeleteWorkspace{Name: "hr"}, rename("payroll", "hr"),
		},
	} {
		s := teamtest.NewStory(t)
		mark := s.Now()
		s.Do(edits...)
		for _, step := range teamtest.Must(steps.Since(mark, s.Now(), s.History))(t).Steps {
			if !strings.Contains(step.Caution, want) {
				t.Errorf("%s\nsays %q, want %q", step.Text, step.Caution, want)
			}
		}
	}
}
