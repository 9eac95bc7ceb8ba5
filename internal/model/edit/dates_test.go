package edit_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// atHour is a date some hours after the start of a story.
func atHour(hour time.Duration) edit.Date { return edit.On(*hours(0, hour).Until) }

func endsAt(date edit.Date) edit.Edit   { return edit.SetMember{Member: "new", Until: date} }
func startsAt(date edit.Date) edit.Edit { return edit.SetMember{Member: "new", Starting: date} }

func inviteDeveloper(term edit.Term) edit.Invite {
	return edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Developer", Term: term}
}

func assignNew(role rbac.Name, term edit.Term) edit.Edit { return teamtest.Assign(role, "new", term) }

// rolesByHour gives the first letter of the new member's role in each of the next six hours, or "-" for no access.
func rolesByHour(s *teamtest.Story) string {
	var letters []string
	for hour := range time.Duration(6) {
		state := s.Team.At(s.Team.Time.Add(hour * time.Hour))
		if m := state.FindMember("new@example.com"); m == nil || m.Role == rbac.Suspended {
			letters = append(letters, "-")
		} else {
			letters = append(letters, string(state.RoleByID(m.Role).Name[:1]))
		}
	}
	return strings.Join(letters, " ")
}

func TestWhatEachWriteDoesToAMembersDates(t *testing.T) {
	type edits = []edit.Edit
	hire, contract, joiner := inviteDeveloper(lasting), inviteDeveloper(hours(1, 4)), inviteDeveloper(hours(2, 0))
	leave, readonly, developer := assignNew("Suspended", hours(1, 3)), assignNew("Readonly", lasting), assignNew("Developer", lasting)
	now, never := edit.Date{Now: true}, edit.Date{Never: true}
	for name, c := range map[string]struct {
		edits edits
		want  string
	}{
		"an invitation with both dates":           {edits{contract}, "- D D D - -"},
		"both dates move to before the old start": {edits{inviteDeveloper(hours(4, 5)), edit.SetMember{Member: "new", Starting: atHour(1), Until: atHour(3)}}, "- D D - - -"},
		"so they do for a joiner with no end":     {edits{inviteDeveloper(hours(4, 0)), edit.SetMember{Member: "new", Starting: now, Until: atHour(3)}}, "D D D - - -"},
		"another role keeps both dates":           {edits{contract, readonly}, "- R R R - -"},
		"another role keeps a start":              {edits{joiner, readonly}, "- - R R R R"},
		"another role keeps a leave":              {edits{hire, leave, readonly}, "R - - R R R"},
		"another role ends a temporary role":      {edits{contract, assignNew("Admin", hours(1, 2)), readonly}, "- R R R - -"},
		"the same role hires a contractor":        {edits{contract, developer}, "D D D D D D"},
		"the same role ends a leave":              {edits{hire, leave, developer}, "D D D D D D"},
		"an assign twice does no more":            {edits{contract, readonly, readonly}, "- R R R - -"},
		"nor for someone on leave":                {edits{hire, leave, readonly, readonly}, "R - - R R R"},
		"a limit under the new role is lifted":    {edits{hire, readonly, leave, readonly}, "R R R R R R"},
		"holders-of keeps the dates":              {edits{contract, edit.Assign{Selection: edit.Selection{HoldersOf: "Developer"}, Role: "Readonly"}}, "- R R R - -"},
		"holders-of the same role lifts none":     {edits{contract, edit.Assign{Selection: edit.Selection{HoldersOf: "Developer"}, Role: "Developer"}}, "- D D D - -"},
		"deleting the role keeps the dates":       {edits{contract, assignNew("Support", lasting), edit.DeleteRole{Name: "Support", Reassign: "Billing"}}, "- B B B - -"},
		"a copy keeps the target's dates":         {edits{contract, edit.Copy{From: "finance", To: []rbac.MemberRef{"new"}}}, "- B B B - -"},
		"clearing overrides keeps the dates":      {edits{contract, edit.Assign{Selection: teamtest.Who("new"), Role: "Developer", ClearOverrides: true}}, "- D D D - -"},
		"Suspended ends every temporary role":     {edits{contract, assignNew("Admin", hours(4, 5)), assignNew("Suspended", lasting)}, "- - - - - -"},
		"a temporary role may pass the end":       {edits{contract, assignNew("Admin", hours(3, 5))}, "- D D A A -"},
		"a later end":                             {edits{contract, endsAt(atHour(5))}, "- D D D D -"},
		"an end cuts temporary roles":             {edits{hire, assignNew("Admin", hours(1, 5)), endsAt(atHour(2))}, "D A - - - -"},
		"no end keeps the start":                  {edits{contract, endsAt(never)}, "- D D D D D"},
		"an end now":                              {edits{hire, endsAt(now)}, "- - - - - -"},
		"a start now keeps the end":               {edits{contract, startsAt(now)}, "D D D D - -"},
		"a later start":                           {edits{joiner, startsAt(atHour(3))}, "- - - D D D"},
		"an end for a joiner":                     {edits{joiner, endsAt(atHour(4))}, "- - D D - -"},
		"a joiner leaves before the start":        {edits{joiner, assignNew("Suspended", hours(1, 0))}, "- - - - - -"},
		"and its undo keeps the start":            {edits{joiner, assignNew("Suspended", hours(1, 0)), edit.Undo{Revision: 2}}, "- - D D D D"},
		"a length counts from the start":          {edits{joiner, edit.SetMember{Member: "new", Seconds: new(int64(3600))}}, "- - D - - -"},
		"a leave over the wait stays a leave":     {edits{joiner, leave, startsAt(now)}, "D - - D D D"},
		"undo brings back a start that can move":  {edits{joiner, startsAt(now), edit.Undo{Revision: 2}, startsAt(atHour(3))}, "- - - D D D"},
		"a repeat moves the end":                  {edits{contract, assignNew("Developer", hours(1, 3))}, "- D D - - -"},
		"a repeat never shortens the wait":        {edits{joiner, assignNew("Suspended", hours(0, 1))}, "- - D D D D"},
		"undo ends a role that was replaced":      {edits{contract, readonly, edit.Undo{Revision: 1}}, "- - - - - -"},
		"undo of another role keeps the dates":    {edits{contract, readonly, edit.Undo{Revision: 2}}, "- D D D - -"},
		"undo of a hiring brings the dates back":  {edits{contract, developer, edit.Undo{Revision: 2}}, "- D D D - -"},
	} {
		s := teamtest.NewStory(t)
		s.Do(c.edits...)
		if got := rolesByHour(s); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestOnlyAnAssignByNameBringsBackSomeoneWhoseEndHasPassed(t *testing.T) {
	for name, c := range map[string]struct {
		edit edit.Edit
		want rbac.Name
	}{
		"assign":     {assignNew("Readonly", lasting), "Readonly"},
		"holders-of": {edit.Assign{Selection: edit.Selection{HoldersOf: "Suspended"}, Role: "Readonly"}, "Suspended"},
		"a copy":     {edit.Copy{From: "dev", To: []rbac.MemberRef{"new"}}, "Suspended"},
	} {
		s := teamtest.NewStory(t)
		s.Do(inviteDeveloper(hours(0, 1)))
		s.Wait(2 * time.Hour)
		s.Do(c.edit)
		if got := s.Role("new"); got != c.want {
			t.Errorf("%s: the role is %s, want %s", name, got, c.want)
		}
	}
}

func TestADateThatCannotBeSetGivesTheAssignThatWasMeant(t *testing.T) {
	for name, c := range map[string]struct {
		edit edit.SetMember
		want string
	}{
		"a start for someone who has started": {edit.SetMember{Member: "dev", Starting: atHour(2)}, "assign Suspended dev@example.com --until"},
		"an end for someone who is Suspended": {edit.SetMember{Member: "on-leave", Until: atHour(2)}, "assign ROLE on-leave@example.com --until"},
	} {
		_, err := teamtest.NewStory(t).Try(c.edit)
		if err == nil || !strings.HasPrefix(strings.Join(fault.From(err).Command, " "), c.want) {
			t.Errorf("%s: got %+v, want the command %q", name, err, c.want)
		}
	}
}

func TestTheCommandInARemarkBringsALiftedLimitBack(t *testing.T) {
	for name, c := range map[string]struct {
		before, lift edit.Edit
		text, want   string
	}{
		"an end":       {inviteDeveloper(hours(0, 4)), assignNew("Developer", lasting), "stay for good", "member set new@example.com --until"},
		"a later end":  {inviteDeveloper(hours(0, 4)), endsAt(atHour(28)), "stay 1 day past their end", "member set new@example.com --until"},
		"a start":      {inviteDeveloper(hours(2, 0)), startsAt(edit.Date{Now: true}), "no longer wait", "undo 2"},
		"an overstay":  {inviteDeveloper(hours(0, 4)), assignNew("Readonly", hours(0, 7)), "stays 3 hours past their end", "undo 2"},
		"some levels":  {live("-=CUD", hours(0, 4)), live("+=U", lasting), "lifts live-datasource-=U in shop", "perms set dev@example.com live-datasource-=U"},
		"a suspension": {role("Suspended", hours(0, 4)), role("Developer", lasting), "lifts their suspension", "assign Suspended dev@example.com --until"},
	} {
		remarks := teamtest.NewStory(t).Do(c.before, c.lift).Remarks
		if !slices.ContainsFunc(remarks, func(r edit.Remark) bool {
			return r.Kind == edit.LiftsLimit && strings.Contains(r.Text, c.text) && strings.HasPrefix(strings.Join(r.Command, " "), c.want)
		}) {
			t.Errorf("%s: got %q, want %q with the command %q", name, remarks, c.text, c.want)
		}
	}
}

func TestALastingValueThatKeepsTheLevelsAwayLiftsNoLimit(t *testing.T) {
	for _, r := range teamtest.NewStory(t).Do(live("-=CUD", hours(0, 4)), live("=R", lasting)).Remarks {
		if r.Kind != edit.Ends {
			t.Errorf("got a remark of the kind %s: %s", r.Kind, r)
		}
	}
}

func TestSomeoneWhoLeavesBeforeTheirStartHasNoRoleToExport(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(inviteDeveloper(hours(2, 0)), assignNew("Suspended", hours(1, 0)))
	if dates := s.Team.FindMember("new@example.com").Dates(s.Team.Time); dates.Role != rbac.Suspended {
		t.Errorf("got %+v, want Suspended", dates)
	}
}

func TestSeveralLiftedLimitsOnARoleShareOneUndo(t *testing.T) {
	s := teamtest.NewStory(t)
	remarks := s.Do(inviteDeveloper(hours(1, 5)), assignNew("Suspended", hours(2, 3)), assignNew("Developer", lasting)).Remarks
	commands := slices.DeleteFunc(remarks, func(r edit.Remark) bool { return r.Command == nil })
	if len(commands) != 1 || strings.Join(commands[0].Command, " ") != "undo 3" {
		t.Fatalf("got %+v, want only undo 3", commands)
	}
	if s.Do(edit.Undo{Revision: 3}); rolesByHour(s) != "- D - D D -" {
		t.Errorf("after the undo: %s", rolesByHour(s))
	}
}

func TestALaterEndIsAComebackForSomeoneOnLeaveUntilTheirEnd(t *testing.T) {
	for leaveEnd, want := range map[time.Duration]bool{3: true, 1: false} {
		s := teamtest.NewStory(t)
		s.Do(inviteDeveloper(hours(0, 2)), assignNew("Suspended", hours(0, leaveEnd)))
		if got := s.Do(endsAt(atHour(5))).Dates[0].IsComeback; got != want {
			t.Errorf("with a leave of %d hours: got %t", leaveEnd, got)
		}
	}
}

func TestSuspendingSomeoneOffersNoCommandThatLetsThemBackIn(t *testing.T) {
	for _, r := range teamtest.NewStory(t).Do(role("Admin", hours(0, 4)), role("Suspended", lasting)).Remarks {
		if r.Command != nil {
			t.Errorf("got the command %q", r.Command)
		}
	}
}
