package api_test

import (
	"encoding/json"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
)

func overTheWire[T any](t *testing.T, sent T) (received T) {
	t.Helper()
	if err := json.Unmarshal(teamtest.Must(json.Marshal(sent))(t), &received); err != nil {
		t.Fatal(err)
	}
	return received
}

func TestAStateAndAnOutcomeReachTheClientWhole(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(edit.SetWorkspace{Name: "shop", XanoID: new(rbac.XanoID(7))})
	check := func(what, got, want string) {
		if got != want {
			t.Fatalf("%s\n got %s\nwant %s", what, got, want)
		}
	}
	for _, e := range []edit.Edit{
		edit.Invite{Emails: []rbac.Email{"new@example.com"}, Name: "New", Role: "Support", Term: teamtest.Days(3, 9)},
		teamtest.Assign("Suspended", "new", teamtest.Days(4, 5)),
		teamtest.Assign("Billing", "new", edit.Term{}), // whose limits outlive the role
		teamtest.Assign("Suspended", "dev", teamtest.Days(0, 5)),
		teamtest.Set("contractor", "export=inherit files=none", "shop", teamtest.Days(0, 5)),
		edit.CreateTenant{PlaceName: rbac.PlaceName{Workspace: "payroll", Tenant: "eu"}},
	} {
		outcome := s.Do(e).Outcome
		got := teamtest.Must(overTheWire(t, api.Current.CommitReply(outcome)).Model())(t)
		check("the outcome", teamtest.Dump(got), teamtest.Dump(outcome))
		for _, scope := range []rbac.Scope{rbac.Everything(), rbac.Only("new"), rbac.Only("nobody")} {
			sent := s.Team.SnapshotOf(scope)
			state := overTheWire(t, teamtest.Must(api.Current.Snapshot(sent))(t))
			check("the state", teamtest.Dump(state.Model()), teamtest.Dump(sent))
		}
	}
}

func TestTheThirdReleaseGetsAnOutcomeWithoutWhatItDoesNotKnow(t *testing.T) {
	outcome := teamtest.NewStory(t).Do(teamtest.Assign("Suspended", "dev", teamtest.Days(3, 0))).Outcome
	outcome.ChangesFreeze = true
	outcome.Remarks = []edit.Remark{{Kind: edit.Note, Text: "of the write"}, {Kind: edit.Note, Who: "dev", Text: "of a member"}}
	want := outcome
	want.Dates, want.ChangesFreeze, want.Remarks = nil, false, outcome.Remarks[1:]
	got := teamtest.Must(api.ThirdRelease.CommitReply(outcome).Model())(t)
	if got, want := teamtest.Dump(got), teamtest.Dump(want); got != want {
		t.Errorf(" got %s\nwant %s", got, want)
	}
}
