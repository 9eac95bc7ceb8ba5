package edit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// hours is a term from one hour to another, counted from the start of a story.
func hours(from, until time.Duration) (term edit.Term) {
	start := teamtest.NewClock().Now()
	if from > 0 {
		term.Starting = new(start.Add(from * time.Hour))
	}
	if until > 0 {
		term.Until = new(start.Add(until * time.Hour))
	}
	return term
}

func live(setting string, term edit.Term) edit.Edit {
	return teamtest.Set("dev", "live-datasource"+setting, "shop", term)
}

func role(name rbac.Name, term edit.Term) edit.Edit { return teamtest.Assign(name, "dev", term) }

// hourly gives what dev is granted of the live datasource in shop, in each of the next five hours.
func hourly(s *teamtest.Story) string {
	var values []string
	for hour := range time.Duration(5) {
		state := s.Team.At(s.Team.Time.Add(hour * time.Hour))
		standing := state.Standing(state.FindMember("dev@example.com"), rbac.Place{Workspace: state.FindWorkspace("shop")})
		values = append(values, rbac.PermLiveDatasource.Format(standing.Granted(rbac.PermLiveDatasource).Levels))
	}
	return strings.Join(values, " ")
}

func TestWhatIsInForceHourByHour(t *testing.T) {
	freeze, hotfix := live("-=CUD", hours(0, 4)), live("+=U", hours(1, 2))
	for name, c := range map[string]struct {
		edits []edit.Edit
		want  string
	}{
		"a hotfix returns to the freeze":     {[]edit.Edit{freeze, hotfix}, "R RU R R CRUD"},
		"a later freeze covers a hotfix":     {[]edit.Edit{hotfix, freeze}, "R R R R CRUD"},
		"a short role ends no suspension":    {[]edit.Edit{role("Suspended", hours(0, 3)), role("Readonly", hours(0, 1))}, "R none none CRUD CRUD"},
		"a -= holds after a promotion":       {[]edit.Edit{role("Billing", lasting), freeze, role("Admin", lasting)}, "R R R R CRUD"},
		"a -= gives nothing after demotion":  {[]edit.Edit{freeze, role("Billing", lasting)}, "none none none none none"},
		"a -= carries no role past its end":  {[]edit.Edit{role("Billing", lasting), role("Admin", hours(0, 1)), live("-=D", hours(0, 3))}, "CRU none none none none"},
		"a repeat makes it longer":           {[]edit.Edit{live("=R", hours(0, 1)), live("=R", hours(0, 3))}, "R R R CRUD CRUD"},
		"a repeat makes it shorter":          {[]edit.Edit{freeze, live("-=CUD", hours(1, 2))}, "R R CRUD CRUD CRUD"},
		"a repeat starts it earlier":         {[]edit.Edit{live("=R", hours(2, 4)), live("=R", hours(1, 3))}, "CRUD R R CRUD CRUD"},
		"another span is no repeat":          {[]edit.Edit{live("=R", hours(0, 1)), live("=R", hours(2, 3))}, "R CRUD R CRUD CRUD"},
		"undo leaves what was laid over it":  {[]edit.Edit{live("=none", hours(0, 4)), live("=R", hours(1, 2)), edit.Undo{Revision: 1}}, "CRUD R CRUD CRUD CRUD"},
		"undo ends a value that was moved":   {[]edit.Edit{live("=R", hours(0, 1)), live("=R", hours(0, 3)), edit.Undo{Revision: 1}}, "CRUD CRUD CRUD CRUD CRUD"},
		"undo of a repeat puts the end back": {[]edit.Edit{live("=R", hours(0, 1)), live("=R", hours(0, 3)), edit.Undo{Revision: 2}}, "R CRUD CRUD CRUD CRUD"},
		"a lasting += ends only the hotfix":  {[]edit.Edit{freeze, hotfix, live("+=R", lasting)}, "R R R R CRUD"},
		"a lasting value ends them all":      {[]edit.Edit{freeze, hotfix, live("=CRUD", lasting)}, "CRUD CRUD CRUD CRUD CRUD"},
		"and its undo brings them back":      {[]edit.Edit{freeze, hotfix, live("=CRUD", lasting), edit.Undo{Revision: 3}}, "R RU R R CRUD"},
		"a leaver":                           {[]edit.Edit{role("Suspended", hours(2, 0))}, "CRUD CRUD none none none"},
		"a leaver keeps a temporary role until then": {
			[]edit.Edit{role("Readonly", hours(0, 1)), role("Support", hours(2, 5)), role("Suspended", hours(3, 0))}, "R CRUD R none none",
		},
		"an inherit keeps levels away after a promotion": {
			[]edit.Edit{role("Readonly", lasting), live("=CRUD", lasting), live("=inherit", hours(0, 2)), role("Admin", lasting)},
			"R R CRUD CRUD CRUD",
		},
		"deleting a role ends no suspension": {
			[]edit.Edit{role("Support", lasting), role("Suspended", hours(0, 2)), edit.DeleteRole{Name: "Support", Reassign: "Admin"}},
			"none none CRUD CRUD CRUD",
		},
	} {
		s := teamtest.NewStory(t)
		s.Do(c.edits...)
		if got := hourly(s); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestAnUndoReportsTheStartThatItBringsBack(t *testing.T) {
	joiner := edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Developer", Term: hours(2, 0)}
	for _, e := range []edit.Edit{
		edit.RemoveMembers{Members: []rbac.MemberRef{"new"}},
		edit.SetMember{Member: "new", Starting: edit.Date{Now: true}},
	} {
		shifts := teamtest.NewStory(t).Do(joiner, e, edit.Undo{Revision: 2}).Dates
		if len(shifts) != 1 || !shifts[0].After.Start.Equal(*joiner.Starting) {
			t.Errorf("undoing %T reports %+v", e, shifts)
		}
	}
}

func TestALeaveIsNoStartEvenIfItEndsWhenTheMemberWasOnceToStart(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Developer", Term: hours(2, 0)},
		edit.SetMember{Member: "new", Starting: edit.Date{Now: true}},
		teamtest.Assign("Suspended", "new", hours(0, 2)))
	if start := s.Team.FindMember("new@example.com").Dates(s.Team.Time).Start; !start.IsZero() {
		t.Errorf("they start on %s", start)
	}
}

func TestBadTermsAreRefused(t *testing.T) {
	bothAdmins := func(name rbac.Name, term edit.Term) edit.Edit {
		return edit.Assign{Selection: teamtest.Who("owner", "ops"), Role: name, Term: term}
	}
	for want, e := range map[string]edit.Edit{
		"is not before the end": role("Admin", hours(2, 2)),
		"a start needs an end":  role("Admin", hours(2, 0)),
		"over 366 days":         role("Admin", hours(1, 367*24)),
		"with no Admin":         bothAdmins("Readonly", hours(100, 101)),
		"no Admin":              bothAdmins("Suspended", hours(100, 0)),
	} {
		if _, err := teamtest.NewStory(t).Try(e); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", e, err, want)
		}
	}
}

func TestWhatAWriteSaysOfTemporaryValues(t *testing.T) {
	setSupport := edit.SetRole{Name: "Support", Settings: teamtest.Set("", "live-datasource=none", "", lasting).Settings}
	imported := edit.ImportOverrides{Rows: []edit.OverrideRow{{
		Member: "dev@example.com", PlaceName: rbac.PlaceName{Workspace: "shop"},
		Settings: teamtest.Set("", "live-datasource=inherit", "", lasting).Settings,
	}}}
	const hidden = "is hidden by the temporary "
	for name, c := range map[string]struct {
		edits []edit.Edit
		want  string // or, if empty, nothing at all
	}{
		"no effect":                    {[]edit.Edit{live("=R", lasting), live("=R", hours(0, 1))}, "for all of that time anyway"},
		"an effect for a part":         {[]edit.Edit{live("=R", lasting), live("=none", hours(1, 2)), live("=R", hours(0, 3))}, ""},
		"what returns":                 {[]edit.Edit{live("-=CUD", hours(0, 4)), live("+=U", hours(0, 1))}, "then live-datasource-=CUD again, until 2027-01-01 04:00"},
		"what has ended by then":       {[]edit.Edit{live("-=CUD", hours(0, 1)), live("+=U", hours(0, 2))}, ""},
		"what is ended":                {[]edit.Edit{live("-=CUD", hours(0, 4)), live("=CRUD", lasting)}, "this lifts live-datasource-=CUD in shop"},
		"what is cancelled":            {[]edit.Edit{live("=R", hours(1, 2)), live("=inherit", lasting)}, "--starting 2027-01-01T01:00:00Z --until 2027-01-01T02:00:00Z"},
		"what comes to last":           {[]edit.Edit{live("=R", lasting), live("+=U", hours(0, 1)), live("+=U", lasting)}, "now for good"},
		"hidden by a role":             {[]edit.Edit{live("=R", lasting), role("Suspended", hours(0, 1)), live("+=U", lasting)}, hidden + "role Suspended"},
		"hidden through a role":        {[]edit.Edit{role("Support", hours(0, 4)), live("=RU", hours(0, 1)), setSupport}, hidden + "live-datasource=RU"},
		"a hidden undo":                {[]edit.Edit{live("-=D", hours(0, 4)), live("-=CUD", hours(0, 1)), edit.Undo{Revision: 1}}, hidden + "live-datasource-=CUD"},
		"a hidden repeat":              {[]edit.Edit{live("=RU", hours(0, 1)), live("=R", hours(0, 4)), live("=RU", hours(0, 2))}, hidden + "live-datasource=R "},
		"a hotfix under a freeze":      {[]edit.Edit{live("+=U", hours(0, 1)), live("-=CUD", hours(0, 4)), live("+=U", hours(0, 2))}, hidden + "live-datasource-=CUD"},
		"a hotfix while suspended":     {[]edit.Edit{role("Suspended", hours(0, 4)), live("+=U", hours(0, 2))}, hidden + "role Suspended"},
		"an undo that uncovers a role": {[]edit.Edit{role("Readonly", hours(0, 4)), role("Billing", hours(0, 1)), edit.Undo{Revision: 2}}, ""},
		"a hotfix that comes to last":  {[]edit.Edit{live("-=CUD", hours(0, 4)), live("+=U", hours(0, 1)), live("+=U", lasting)}, "live-datasource+=U -w shop --until 2027-01-01T01:00:00Z"},
		"a hidden import":              {[]edit.Edit{live("=R", hours(0, 1)), imported}, hidden + "live-datasource=R "},
		"a value elsewhere":            {[]edit.Edit{teamtest.Set("dev", "logs=R", "shop", hours(0, 1)), live("=R", lasting)}, ""},
	} {
		result := teamtest.NewStory(t).Do(c.edits...)
		said := strings.Join(result.Warnings, "\n")
		for _, r := range result.Remarks {
			said += fmt.Sprintln(r, strings.Join(r.Command, " "))
		}
		if !strings.Contains(said, c.want) || c.want == "" && said != "" {
			t.Errorf("%s: it says %q, want %q", name, said, c.want)
		}
	}
}

func TestAValueThatEndedIsStillToldOfAfterAnotherTookItsPlace(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(live("=R", hours(0, 1)))
	s.Wait(2 * time.Hour)
	s.Do(live("=none", hours(0, 3)), live("=RU", hours(4, 5)), edit.Undo{Revision: 3})
	got := lists.Map(rbac.Lives(s.History), func(l rbac.Life) string { return l.Text + l.Until.Format(" 15:04") })
	if want := []string{"R 01:00", "none 03:00"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if n := len(s.Team.FindMember("dev@example.com").Temporary); n != 1 {
		t.Errorf("the member holds %d temporary values, and one has finished", n)
	}
}
