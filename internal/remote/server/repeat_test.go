package server_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
	"permctl/internal/storage/backend"
)

// decoded posts a request that must succeed, and reads the reply.
func decoded[T any](d *described, path, body string) (reply T) {
	d.t.Helper()
	if err := json.Unmarshal([]byte(d.send("POST", path, body)), &reply); err != nil {
		d.t.Fatalf("%s was refused: %v", body, err)
	}
	return reply
}

func (d *described) commit(id backend.RequestID, e edit.Edit) rbac.Revision {
	d.t.Helper()
	req := api.CommitRequest{Kind: edit.KindOf(e), Edit: teamtest.Must(json.Marshal(e))(d.t), RequestID: id}
	return decoded[struct{ Revision rbac.Revision }](d, "/v1/commit", string(teamtest.Must(json.Marshal(req))(d.t))).Revision
}

func TestOnlyTheSameEditWithTheSameIDAndTokenIsARepeat(t *testing.T) {
	assign := func(role rbac.Name) edit.Edit { return teamtest.Assign(role, "dev", edit.Term{}) }
	for name, c := range map[string]struct {
		firstID, secondID backend.RequestID
		second            edit.Edit
		newToken          bool
		isRepeat          bool
	}{
		"the same request":     {firstID: "a", secondID: "a", second: assign("Billing"), isRepeat: true},
		"another edit":         {firstID: "a", secondID: "a", second: assign("Suspended")},
		"another kind of edit": {firstID: "a", secondID: "a", second: edit.RemoveMembers{Members: []rbac.MemberRef{"dev"}}},
		"another id":           {firstID: "a", secondID: "b", second: assign("Billing")},
		"another token":        {firstID: "a", secondID: "a", second: assign("Billing"), newToken: true},
		"no id":                {second: assign("Billing")},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDescribed(t)
			d.commit("", edit.Invite{Emails: []rbac.Email{"dev@example.com"}, Role: "Developer"})
			first := d.commit(c.firstID, assign("Billing"))
			last := d.commit("", assign("Readonly")) // so that the first edit, made again, would be a change
			if c.newToken {
				d.token = decoded[backend.IssuedToken](d, "/v1/tokens", `{"member": "owner", "scope": "write"}`).Secret
			}
			got := d.commit(c.secondID, c.second)
			stored := decoded[struct{ Revision rbac.Revision }](d, "/v1/state", "{}").Revision

			const outcome = "the reply has revision %d, and the store is at %d"
			want := fmt.Sprintf(outcome, last+1, last+1)
			if c.isRepeat {
				want = fmt.Sprintf(outcome, first, last)
			}
			if got := fmt.Sprintf(outcome, got, stored); got != want {
				t.Errorf("%s\nwant: %s", got, want)
			}
		})
	}
}
