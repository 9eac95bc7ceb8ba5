package lint

import (
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// fix corrects a finding, both as a command line and as the edit that the command makes. The zero value means no fix.
type fix struct {
	command fault.Command
	edit    edit.Edit
}

func setRole(role *rbac.Role, setting rbac.Setting) fix {
	return fix{
		fault.Command{"role", "set", string(role.Name), setting.String()},
		edit.SetRole{Name: role.Name, Settings: []rbac.Setting{setting}},
	}
}

func deleteRole(role *rbac.Role) fix {
	return fix{fault.Command{"role", "delete", string(role.Name), "--yes"}, edit.DeleteRole{Name: role.Name}}
}

func selected(st *rbac.Standing) edit.Selection {
	return edit.Selection{Members: []rbac.MemberRef{st.Member.Email.Ref()}}
}

func setOverride(st *rbac.Standing, setting rbac.Setting) fix {
	place := st.Place.Name()
	e := edit.SetOverrides{
		Selection: selected(st), Settings: []rbac.Setting{setting}, Workspaces: []rbac.Name{place.Workspace},
	}
	if place.Tenant != "" {
		e.Tenants = []rbac.Name{place.Tenant}
	}
	return fix{cmdline.Override(st.Member.Email, place, setting), e}
}

func inherit(st *rbac.Standing, p rbac.Permission) fix {
	return setOverride(st, rbac.Setting{Permission: p, Op: rbac.Inherit})
}

func dropTenantRole(st *rbac.Standing) fix {
	place := st.Place.Name()
	return fix{
		slices.Concat([]string{"assign", rbac.InheritWord, string(st.Member.Email)}, cmdline.PlaceFlags(place)),
		edit.AssignInTenant{Selection: selected(st), Role: rbac.InheritWord, PlaceName: place},
	}
}

func takeSecretsFromDevelopers() fix {
	none := rbac.Setting{Permission: rbac.PermTenantSecrets, Op: rbac.Assign}
	return fix{
		fault.Command{"perms", "bulk-edit", none.String(), "--holders-of", "Developer", "--all-workspaces"},
		edit.SetOverrides{
			Selection: edit.Selection{HoldersOf: "Developer"}, Settings: []rbac.Setting{none}, AllWorkspaces: true,
		},
	}
}
