package edit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// In each story the last edit is the one that is tested. A story with no code must go ahead.
func TestWhichEditsAreRefused(t *testing.T) {
	type story = []edit.Edit
	days, set, assign, lasting := teamtest.Days, teamtest.Set, teamtest.Assign, edit.Term{}
	on := func(day int) edit.Date { return edit.On(teamtest.Day(day)) }
	twoRows := func(a, b edit.ImportRow) edit.Edit {
		a.Row, b.Row, a.Email, b.Email = 2, 3, "new@example.com", "NEW@example.com"
		return edit.Import{Rows: []edit.ImportRow{a, b}, Role: "Billing"}
	}
	acme := rbac.PlaceName{Workspace: "shop", Tenant: "acme"}
	tenantRoles := func(a, b rbac.Name) edit.Edit {
		return edit.ImportOverrides{Rows: []edit.OverrideRow{
			{Row: 2, Member: "dev@example.com", PlaceName: acme, TenantRole: a}, {Row: 3, Member: "dev@example.com", PlaceName: acme, TenantRole: b},
		}}
	}
	stay := func(length time.Duration) edit.Edit {
		return edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Billing", Term: edit.Term{Until: new(teamtest.Day(1).Add(length))}}
	}
	joiner := edit.Invite{Emails: []rbac.Email{"a@x.com"}, Role: "Billing", Term: days(5, 9)}
	start, second, undo := teamtest.MonthStory(t), edit.ForSecondRelease, edit.Undo{Revision: 2}
	for name, c := range map[string]struct {
		story story
		code  fault.Code
		has   string
	}{
		"two rows that agree":          {story{twoRows(edit.ImportRow{Name: "A", End: on(5)}, edit.ImportRow{})}, "", ""},
		"two rows with two roles":      {story{twoRows(edit.ImportRow{}, edit.ImportRow{Role: "Readonly"})}, fault.Invalid, "Readonly"},
		"two rows with two names":      {story{twoRows(edit.ImportRow{Name: "A"}, edit.ImportRow{Name: "B"})}, fault.Invalid, "name"},
		"two rows with two starts":     {story{twoRows(edit.ImportRow{Start: on(5)}, edit.ImportRow{Start: on(6)})}, fault.Invalid, "row 2"},
		"two rows with two ends":       {story{twoRows(edit.ImportRow{End: on(5)}, edit.ImportRow{End: on(6)})}, fault.Invalid, "row 2"},
		"one tenant role twice":        {story{tenantRoles("Billing", "billing")}, "", ""},
		"two tenant roles":             {story{tenantRoles("Billing", "Readonly")}, fault.Invalid, "row 2"},
		"one name for two members":     {story{edit.Invite{Emails: []rbac.Email{"a@x.com", "b@x.com"}, Role: "Billing", Name: "A"}}, fault.Invalid, "display name"},
		"a length and an end":          {story{edit.SetMember{Member: "dev", Until: on(5), Seconds: new(int64(60))}}, fault.Invalid, "both"},
		"a start of never":             {story{edit.Invite{Emails: []rbac.Email{"a@x.com"}, Role: "Billing", Term: days(3, 0)}, edit.SetMember{Member: "a", Starting: edit.Date{Never: true}}}, fault.Invalid, "never"},
		"a start after the stored end": {story{joiner, edit.SetMember{Member: "a", Starting: on(20)}}, fault.Invalid, "not before"},
		"an end before a stored start": {story{joiner, edit.SetMember{Member: "a", Until: on(3)}}, fault.Invalid, "not before"},
		"the longest stay":             {story{stay(rbac.LongestStay)}, "", ""},
		"a stay that is a bit longer":  {story{stay(rbac.LongestStay + time.Second)}, fault.Invalid, "ten years"},
		"an undo of a role in use":     {story{edit.CreateRole{Name: "QA"}, assign("QA", "dev", lasting), undo}, fault.Refused, "revision 3"},
		"an undo of a place in use":    {story{edit.CreateWorkspace{Name: "blog"}, set("dev", "api=R", "blog", lasting), undo}, fault.Refused, "revision 3"},
		"an undo to a deleted role":    {story{assign("Billing", "ci", lasting), edit.DeleteRole{Name: "Release Bot"}, undo}, fault.Refused, "revision 3"},
		"an undo of an ended value":    {story{set("dev", "api=R", "shop", days(0, 5)), set("dev", "api=RU", "shop", lasting), undo}, fault.Refused, "revision 3"},
		"an undo of a longer value":    {story{set("dev", "api=R", "shop", days(0, 5)), set("dev", "api=R", "shop", days(0, 6)), undo}, "", ""},
		"an undo of an earlier move":   {story{set("dev", "api=R", "shop", days(0, 5)), set("dev", "api=R", "shop", days(0, 6)), set("dev", "api=R", "shop", days(0, 7)), edit.Undo{Revision: 3}}, fault.Refused, "revision 4"},
		"0.2.0, a plain value":         {story{second(assign("Billing", "dev", days(0, 5)))}, "", ""},
		"0.2.0, a later role":          {story{second(assign("Billing", "dev", days(3, 5)))}, fault.Upgrade, "a start"},
		"0.2.0, a later member":        {story{second(edit.Invite{Emails: []rbac.Email{"a@x.com"}, Role: "Billing", Term: days(3, 5)})}, fault.Upgrade, "a start"},
		"0.2.0, a later tenant role":   {story{second(edit.AssignInTenant{Selection: teamtest.Who("dev"), Role: "Billing", PlaceName: acme, Term: days(3, 5)})}, fault.Upgrade, "a start"},
		"0.2.0, a stack":               {story{set("dev", "api=R", "shop", days(0, 9)), second(set("dev", "api=RU", "shop", days(0, 5)))}, fault.Upgrade, "another temporary value"},
		"0.2.0, a -=":                  {story{second(set("dev", "api-=D", "shop", days(0, 5)))}, "", ""},
		"0.2.0, a -= on a role to end": {story{assign("Developer", "support", days(0, 3)), second(set("support", "api-=D", "shop", days(0, 5)))}, fault.Upgrade, "beneath"},
	} {
		s, last := *start, len(c.story)-1
		s.History = slices.Clone(s.History)
		s.Do(c.story[:last]...)
		result, err := s.Try(c.story[last])
		switch {
		case c.code == "" && (err != nil || result.IsEmpty()):
			t.Errorf("%s: nothing was done: %v", name, err)
		case c.code != "" && (!fault.Is(err, c.code) || !strings.Contains(fmt.Sprint(err, fault.From(err).Problems), c.has)):
			t.Errorf("%s: got %v, want %s with %q", name, err, c.code, c.has)
		}
	}
}

func TestAnOlderPreviewIsRefusedOnlyWhereItWouldHaveDiffered(t *testing.T) {
	s := teamtest.NewStory(t)
	freeze := teamtest.Set("", "api-=U", "shop", teamtest.Days(0, 9))
	freeze.Selection = edit.Selection{HoldersOf: "Developer"}
	s.Do(edit.Invite{Emails: []rbac.Email{"temp@example.com"}, Role: "Billing", Term: teamtest.Days(0, 9)}, freeze)
	row := func(email rbac.Email, role rbac.Name) edit.Edit {
		return edit.Import{Rows: []edit.ImportRow{{Row: 2, Email: email, Role: role}}}
	}
	for name, c := range map[string]struct {
		edit    edit.Edit
		refused bool
	}{
		"a plain change of role":         {teamtest.Assign("Readonly", "finance", edit.Term{}), false},
		"the same from a sheet":          {row("finance@example.com", "Readonly"), false},
		"a role that a freeze reaches":   {teamtest.Assign("Developer", "finance", edit.Term{}), true},
		"a new role that keeps an end":   {teamtest.Assign("Readonly", "temp", edit.Term{}), true},
		"a row that ends a contractor":   {row("temp@example.com", "Suspended"), true},
		"a row that changes nothing now": {row("temp@example.com", "Billing"), false},
	} {
		err := edit.CheckOlderPreview(s.Team, c.edit, s.Past, teamtest.Must(edit.Run(s.Team, c.edit, s.Past))(t))
		if fault.Is(err, fault.Upgrade) != c.refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAPullWarnsOfARoleThatHasEndedHere(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Assign("Suspended", "dev", teamtest.Days(2, 0)), teamtest.Assign("Admin", "finance", teamtest.Days(0, 2)))
	s.Wait(48 * time.Hour)
	for _, c := range []struct {
		member       rbac.Email
		inXano, want rbac.Name
	}{{"dev@example.com", "Developer", "Suspended"}, {"finance@example.com", "Admin", "Admin"}} {
		facts := lists.Map(s.Do(edit.Pull{Email: c.member, Role: c.inXano}).Warnings, teamtest.Facts)
		namesTheEnd := slices.ContainsFunc(facts, func(f string) bool { return strings.Contains(f, "2027-01-02 00:00") })
		if got := s.Role(c.member.Ref()); got != c.want || !namesTheEnd {
			t.Errorf("%s is %s, want %s, and the warnings have %q", c.member, got, c.want, facts)
		}
	}
}
