package edit_test

import (
	"slices"
	"testing"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func TestCopyMakesAnswersEqual(t *testing.T) {
	copies := 0
	teamtest.Seeds(t, 80, func(t *testing.T, g teamtest.Generator) {
		before := g.Team()
		from, to := teamtest.Pick(g, before.Members()...), teamtest.Pick(g, before.Members()...)
		e := edit.Copy{From: from.Email.Ref(), To: []rbac.MemberRef{to.Email.Ref()}}
		var only *rbac.Workspace
		if g.Chance(2) {
			only = teamtest.Pick(g, before.Workspaces()...)
			e.Workspaces = []rbac.Name{only.Name}
		}
		result, err := edit.Run(before.Stored(), e, nil)
		lastAdmin := only == nil && to.Role == rbac.Admin && from.Role != rbac.Admin && len(before.Holders(rbac.Admin)) == 1
		suspended := only != nil && from != to && (from.Role == rbac.Suspended || to.Role == rbac.Suspended)
		if (err != nil) != (lastAdmin || suspended) {
			t.Fatalf("%+v: %v", e, err)
		}
		if err != nil {
			return
		}
		copies++
		after := result.After.InForce()
		for range 1500 {
			q := g.Question(before)
			if q.Member = to; only == nil || q.Topic.Narrow(q.Place).Workspace == only {
				q.Member = from
			}
			want := before.Allows(q)
			if q.Member = after.MemberByID(to.ID); after.Allows(q) != want {
				t.Fatalf("after %+v: %+v", e, after.Answer(q))
			}
		}
	})
	if copies < teamtest.Scaled(40) {
		t.Errorf("only %d copies were made", copies)
	}
}

func TestBulkEditTouchesOnlyWhatItNames(t *testing.T) {
	changes := 0
	teamtest.Seeds(t, 40, func(t *testing.T, g teamtest.Generator) {
		s := g.Team()
		for range 20 {
			e := g.Overrides()
			result, _ := edit.Run(s.Stored(), e, nil) // one that is refused has no changes
			for _, c := range result.Changes {
				if changes++; !names(s, e, c) {
					t.Fatalf("%+v changed %+v", e, c)
				}
			}
		}
	})
	if changes < teamtest.Scaled(500) {
		t.Errorf("only %d values changed", changes)
	}
}

func names(s *rbac.State, e edit.SetOverrides, c rbac.Change) bool {
	is := func(name rbac.Name) func(rbac.Name) bool {
		return func(other rbac.Name) bool { return rbac.KeyOf(name) == rbac.KeyOf(other) }
	}
	m := s.MemberByID(c.Subject)
	named, _ := lists.Resolve(e.Members, s.Member)
	return c.Kind == rbac.KindOverride &&
		(e.AllMembers || slices.Contains(named, m) || is(e.HoldersOf)(s.RoleByID(m.Role).Name)) &&
		(e.AllWorkspaces || slices.ContainsFunc(e.Workspaces, is(c.Where.Workspace))) &&
		(len(e.Tenants) == 0 && c.Where.Tenant == "" || slices.ContainsFunc(e.Tenants, is(c.Where.Tenant))) &&
		slices.ContainsFunc(e.Settings, func(s rbac.Setting) bool { return s.All || s.Permission.Field() == c.Field })
}
