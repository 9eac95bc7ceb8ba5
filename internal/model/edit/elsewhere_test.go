package edit_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

var acme, globex = rbac.PlaceName{Workspace: "shop", Tenant: "acme"}, rbac.PlaceName{Workspace: "shop", Tenant: "globex"}

func setInTenant(member rbac.MemberRef, settings string, place rbac.PlaceName, term edit.Term) edit.Edit {
	e := teamtest.Set(member, settings, place.Workspace, term)
	e.Tenants = []rbac.Name{place.Tenant}
	return e
}

// withValuesEverywhere gives dev and support a lasting, a running and a planned value in each of several places.
func withValuesEverywhere(t *testing.T) *teamtest.Story {
	t.Helper()
	s := teamtest.NewStory(t)
	s.Do(edit.SetTenant{PlaceName: globex, TenantPatch: edit.TenantPatch{RBAC: new(true)}})
	for _, member := range []rbac.MemberRef{"dev", "support"} {
		for i, term := range []edit.Term{lasting, hours(0, 4), hours(1, 2)} {
			value, role := []string{"R", "CR", "RU"}[i], []rbac.Name{"Readonly", "Billing", "Developer"}[i]
			s.Do(teamtest.Assign(role, member, term))
			for _, workspace := range []rbac.Name{"shop", "sandbox", "payroll"} {
				s.Do(teamtest.Set(member, "content="+value+" tenant-backups="+value, workspace, term))
			}
			for _, tenant := range []rbac.PlaceName{acme, globex} {
				s.Do(setInTenant(member, "tenant-backups="+value, tenant, term),
					edit.AssignInTenant{Selection: teamtest.Who(member), Role: role, PlaceName: tenant, Term: term})
			}
		}
	}
	return s
}

// byPlace gives all that is stored for each member at each place, under keys such as "dev" and "dev in shop/acme".
func byPlace(team *rbac.Stored) map[string]string {
	stored := map[string]string{}
	for _, m := range team.Members() {
		name, _, _ := strings.Cut(string(m.Email), "@")
		keys := map[rbac.PlaceID]string{{}: name}
		stored[name] = fmt.Sprint(m.Role)
		for _, place := range team.InForce().Places() {
			if place.Workspace != nil {
				keys[place.ID()] = name + " in " + place.Name().String()
				stored[keys[place.ID()]] = fmt.Sprintf("%#v", m.Layer(place.ID()))
			}
		}
		for _, value := range m.Temporary {
			stored[keys[value.Place]] += fmt.Sprintf("%#v", value)
		}
	}
	return stored
}

func TestAWriteLeavesEveryOtherPlaceAndMemberAlone(t *testing.T) {
	dev := teamtest.Who("dev")
	copyIn := func(workspaces ...rbac.Name) edit.Edit {
		return edit.Copy{From: "support", To: []rbac.MemberRef{"dev"}, Workspaces: workspaces}
	}
	row := edit.OverrideRow{Member: "dev@example.com", PlaceName: acme, TenantRole: "Support"}
	team := withValuesEverywhere(t).Team
	before := byPlace(team)
	for name, c := range map[string]struct {
		edit    edit.Edit
		changes string
	}{
		"a copy in one workspace":       {copyIn("sandbox"), "dev in sandbox"},
		"a copy in two workspaces":      {copyIn("sandbox", "payroll"), "dev in payroll, dev in sandbox"},
		"a copy where tenants are":      {copyIn("shop"), "dev in shop, dev in shop/acme, dev in shop/globex"},
		"a copy everywhere":             {copyIn(), "dev, dev in payroll, dev in sandbox, dev in shop, dev in shop/acme, dev in shop/globex"},
		"an override in a workspace":    {teamtest.Set("dev", "content=none tenant-backups=none", "shop", lasting), "dev in shop"},
		"an override that is no change": {teamtest.Set("dev", "content=R", "shop", lasting), "dev in shop"},
		"all=inherit in a workspace":    {teamtest.Set("dev", "all=inherit", "shop", lasting), "dev in shop"},
		"a temporary override":          {teamtest.Set("dev", "content=CR", "shop", hours(0, 3)), "dev in shop"},
		"an override in a tenant":       {setInTenant("dev", "tenant-backups=none", acme, lasting), "dev in shop/acme"},
		"a tenant role":                 {edit.AssignInTenant{Selection: dev, Role: "Support", PlaceName: acme}, "dev in shop/acme"},
		"a temporary tenant role":       {edit.AssignInTenant{Selection: dev, Role: "Billing", PlaceName: acme, Term: hours(0, 3)}, "dev in shop/acme"},
		"an imported row":               {edit.ImportOverrides{Rows: []edit.OverrideRow{row}}, "dev in shop/acme"},
		"a member's own role":           {role("Support", lasting), "dev"},
	} {
		t.Run(name, func(t *testing.T) {
			changed := byPlace(teamtest.Must(edit.Run(team, c.edit, nil))(t).After)
			maps.DeleteFunc(changed, func(key, stored string) bool { return stored == before[key] })
			if got := strings.Join(slices.Sorted(maps.Keys(changed)), ", "); got != c.changes {
				t.Errorf("it changed %q, want %q", got, c.changes)
			}
		})
	}
}
