// Package teamtest makes teams, edits and questions for tests and benchmarks.
package teamtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Generator makes small random teams whose few names collide often.
type Generator struct{ *rand.Rand }

// Scaled returns n, or under -short a tenth of n, rounded up. It is for a number of seeds or rounds, and for
// the number of cases that they must come across.
func Scaled(n int) int {
	if testing.Short() {
		return (n + 9) / 10
	}
	return n
}

// Seeds runs a property once for each seed below Scaled(n), as a subtest named by the seed.
func Seeds(t *testing.T, n int, property func(*testing.T, Generator)) {
	t.Helper()
	for seed := range uint64(Scaled(n)) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { property(t, NewGenerator(seed)) })
	}
}

// NewGenerator returns a generator that gives the same values for the same seed.
func NewGenerator(seed uint64) Generator { return Generator{rand.New(rand.NewPCG(seed, 1))} }

// Pick returns one of the items.
func Pick[T any](g Generator, items ...T) T { return items[g.IntN(len(items))] }

// Chance is true about one time in n.
func (g Generator) Chance(n int) bool { return g.IntN(n) == 0 }

// The names include some that YAML, SQL or a shell could get wrong.

// Workspace returns the name of a workspace, which may not exist.
func (g Generator) Workspace() rbac.Name {
	return Pick[rbac.Name](g, "shop", "no", "1.10", "Straße, 7", "SHOP")
}

// Tenant returns the name of a tenant, which may not exist.
func (g Generator) Tenant() rbac.Name { return Pick[rbac.Name](g, "acme", "007", "null") }

// Email returns an email, which may not be a member's.
func (g Generator) Email() rbac.Email {
	return Pick[rbac.Email](g,
		"a@example.com", "b@example.com", "B@example.org", "é@example.com", "o'd@example.com", "f@example.com")
}

func (g Generator) customRole() rbac.Name {
	return Pick[rbac.Name](g, "Support", "Release: Bot", "yes")
}

func (g Generator) role() rbac.Name {
	return Pick(g, "Admin", "Admin", "Developer", "Developer", "Readonly", "Billing", "Suspended",
		g.customRole(), g.customRole(), g.customRole())
}

// Member returns a way to name a member, which may fit nobody or several.
func (g Generator) Member() rbac.MemberRef {
	if g.Chance(4) {
		return g.Email().Local()
	}
	return g.Email().Ref()
}

func (g Generator) members() []rbac.MemberRef {
	return []rbac.MemberRef{g.Member(), g.Member()}[:1+g.IntN(2)]
}

func (g Generator) tenant() rbac.PlaceName {
	return rbac.PlaceName{Workspace: g.Workspace(), Tenant: g.Tenant()}
}

// Settings returns a few settings, most of them on the permissions that gates depend on.
func (g Generator) Settings() []rbac.Setting {
	settings := make([]rbac.Setting, 1+g.IntN(3))
	for i := range settings {
		p := Pick(g, rbac.PermWorkspace, rbac.PermContent, rbac.PermLiveDatasource, rbac.PermTenantCenter,
			rbac.PermTenantImpersonate, rbac.PermTenantMetadataAPI, rbac.PermTenantSecrets, rbac.PermSettings)
		if g.Chance(3) {
			p = Pick(g, slices.Collect(rbac.Permissions())...)
		}
		settings[i] = rbac.Setting{Permission: p, Op: rbac.Assign, Levels: g.levels(p)}
		switch {
		case g.Chance(12):
			settings[i].Op, settings[i].Levels = rbac.Inherit, rbac.None
		case g.Chance(25):
			settings[i] = rbac.Setting{All: true, Op: rbac.Assign, Levels: Pick(g, rbac.None, rbac.CRUD|rbac.On)}
		case g.Chance(3) && !p.IsToggle():
			settings[i].Op = Pick(g, rbac.Add, rbac.Remove)
		}
	}
	return settings
}

func (g Generator) tenantPatch() (patch edit.TenantPatch) {
	if g.Chance(2) {
		patch.Tier, patch.Active = new(rbac.Tier(1+g.IntN(3))), new(g.Chance(2))
	}
	if !g.Chance(4) {
		patch.RBAC, patch.ProxyURL = new(!g.Chance(4)), new(Pick[rbac.ProxyURL](g, "", "", "https://proxy.example.com"))
	}
	return patch
}

// Overrides returns a bulk edit of workspaces or tenants.
func (g Generator) Overrides() edit.SetOverrides {
	e := edit.SetOverrides{Settings: g.Settings(), Workspaces: []rbac.Name{g.Workspace()}}
	e.Selection = Pick(g,
		edit.Selection{Members: g.members()}, edit.Selection{HoldersOf: g.role()}, edit.Selection{AllMembers: true})
	if g.Chance(2) {
		e.Tenants = []rbac.Name{g.Tenant()}
	} else if g.Chance(4) {
		e.Workspaces, e.AllWorkspaces = nil, true
	}
	return e
}

// Edit returns an edit of any of the single commands' kinds, which may well be refused.
func (g Generator) Edit() edit.Edit {
	if g.Chance(4) {
		return Pick[edit.Edit](g,
			edit.SetRole{Name: g.customRole(), NewName: new(g.customRole())},
			edit.DeleteRole{Name: g.customRole(), Reassign: Pick(g, "", g.role())},
			edit.SetMember{Member: g.Member(), Email: new(g.Email()), Name: new(Pick(g, "", "Zoë \"Z\" #1"))},
			edit.RemoveMembers{Members: g.members()},
			edit.SetWorkspace{Name: g.Workspace(), NewName: new(g.Workspace()), Marketplace: new(g.Chance(2))},
			edit.DeleteWorkspace{Name: g.Workspace()},
			edit.SetTenant{PlaceName: g.tenant(), NewName: new(g.Tenant())},
			edit.DeleteTenant{PlaceName: g.tenant()},
			edit.Copy{From: g.Member(), To: g.members(), Workspaces: []rbac.Name{g.Workspace()}[:g.IntN(2)]},
			edit.Import{Rows: []edit.ImportRow{
				{Row: 2, Email: g.Email(), Role: g.role()},
				{Row: 3, Email: g.Email(), Role: g.role()},
			}},
			edit.SetInstance{
				Deployment:  new(Pick(g, rbac.Cloud, rbac.Standalone)),
				TenantSlots: new(g.IntN(5)), Tier3Slots: new(g.IntN(3)), Clusters: new(g.IntN(2)),
			})
	}
	return Pick[edit.Edit](g,
		edit.CreateRole{
			Name: g.customRole(), From: Pick(g, "", g.role()), Settings: g.Settings(),
			Description: Pick(g, "", "a: b\n\t# c"),
		},
		edit.SetRole{Name: g.customRole(), Settings: g.Settings()},
		edit.Invite{Emails: []rbac.Email{g.Email(), g.Email()}, Role: g.role(), IfNotExists: true},
		edit.CreateWorkspace{Name: g.Workspace(), Marketplace: g.Chance(2)},
		edit.CreateTenant{PlaceName: g.tenant(), TenantPatch: g.tenantPatch()},
		edit.SetTenant{PlaceName: g.tenant(), TenantPatch: g.tenantPatch()},
		edit.Assign{Selection: edit.Selection{Members: g.members()}, Role: g.role(), ClearOverrides: g.Chance(8)},
		edit.AssignInTenant{
			Selection: edit.Selection{Members: g.members()},
			Role:      Pick(g, g.role(), g.role(), "inherit"), PlaceName: g.tenant(),
		},
		g.Overrides(), g.Overrides(), g.Overrides())
}

// Team returns what a run of edits leaves, which has at least one member and one workspace.
func (g Generator) Team() *rbac.State {
	s := rbac.Empty()
	for n := 0; n < 200 || len(s.Members()) == 0 || len(s.Workspaces()) == 0; n++ {
		if result, err := edit.Run(s, g.Edit(), nil); err == nil {
			s = result.After
		}
	}
	return s.InForce()
}

// Question returns a question that the team can answer.
func (g Generator) Question(s *rbac.State) rbac.Question {
	for {
		q := rbac.Question{
			Member: Pick(g, s.Members()...), Topic: Pick(g, Topics()...), Place: Pick(g, s.Places()...),
			Via: Pick(g, rbac.UI, rbac.API), Datasource: Pick[rbac.Datasource](g, "", "live", "staging"),
		}
		if q.Topic.AskableAt(q.Place) {
			return q
		}
	}
}

// Topics lists every grant and every action.
func Topics() []rbac.Topic {
	var topics []rbac.Topic
	for p := range rbac.Permissions() {
		topics = append(topics, p.Topics()...)
	}
	for action := range rbac.Actions() {
		topics = append(topics, rbac.Topic{Action: action})
	}
	return topics
}
