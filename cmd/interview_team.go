package cmd

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// member returns the email of one of the team.
func (i *interview) member(question string) string {
	return i.choose(question, i.memberOptions())
}

// members returns at least one email, from the team less the members left out.
func (i *interview) members(question string, leftOut ...rbac.Email) []string {
	isLeftOut := func(o ui.Option) bool { return slices.Contains(leftOut, rbac.Email(o.Name)) }
	return i.chooseMany(question, slices.DeleteFunc(i.memberOptions(), isLeftOut))
}

// memberOptions start with the email, which is what tells two members of one name apart.
func (i *interview) memberOptions() []ui.Option {
	team := i.team()
	return lists.Map(team.Members(), func(m *rbac.Member) ui.Option {
		return ui.Option{Name: string(m.Email), Value: string(team.RoleByID(m.Role).Name), Detail: m.Name}
	})
}

// roleOptions start with Readonly and end with Suspended and Admin, so that a hasty Enter does little harm.
func (i *interview) roleOptions() []ui.Option {
	position := map[rbac.ID]int{rbac.Readonly: -1, rbac.Suspended: 1, rbac.Admin: 2}
	roles := slices.Clone(i.team().Roles())
	slices.SortStableFunc(roles, func(a, b *rbac.Role) int { return cmp.Compare(position[a.ID], position[b.ID]) })
	return lists.Map(roles, func(role *rbac.Role) ui.Option {
		return ui.Option{Name: string(role.Name), Detail: cmp.Or(role.Description, describeRole(role))}
	})
}

// describeRole stands in for the description that a role lacks.
func describeRole(role *rbac.Role) string {
	var held []string
	for p := range rbac.Permissions() {
		if role.Values[p] != rbac.None {
			held = append(held, p.Title())
		}
	}
	if len(held) == 0 {
		return "Holds nothing"
	}
	return fmt.Sprintf("Holds %s: %s", english.Count(len(held), "permission"), english.Some(held, 4))
}

func (i *interview) workspaceOptions() []ui.Option {
	return lists.Map(workspaceNames(i.team()), func(name string) ui.Option { return ui.Option{Name: name} })
}

// place asks for a workspace, or for a tenant if the topic is about tenants. The first option is all of them.
func (i *interview) place(kind rbac.PlaceKind) {
	if kind == rbac.AtInstance || !i.lacks("workspace", "tenant") {
		return
	}
	noun, ofTenants := "workspace", kind == rbac.AtTenant
	if ofTenants {
		noun = "tenant"
	}
	places := slices.DeleteFunc(i.team().Places(), func(place rbac.Place) bool {
		return place.Workspace == nil || (place.Tenant != nil) != ofTenants
	})
	if len(places) == 0 {
		return
	}
	options := lists.Map(places, func(place rbac.Place) ui.Option { return ui.Option{Name: place.Name().String()} })
	n := i.chooseIndex("In which "+noun+"?", slices.Insert(options, 0, ui.Option{Name: "All " + noun + "s"})) - 1
	if n < 0 {
		return
	}
	i.set("workspace", string(places[n].Workspace.Name))
	if ofTenants {
		i.set("tenant", string(places[n].Tenant.Name))
	}
}
