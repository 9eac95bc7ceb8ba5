package lint

import (
	"fmt"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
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

// setOverrideKeepingLimits is setOverride, unless the setting would lift a limit such as a freeze. Then there is no fix
// yet, and whyNot is a sentence to add to the finding.
func (l *linter) setOverrideKeepingLimits(st *rbac.Standing, setting rbac.Setting) (_ fix, whyNot string) {
	limit, isInTheWay := l.stored.LimitInTheWay(l.stored.MemberByID(st.Member.ID), st.Place, setting)
	if !isInTheWay {
		return setOverride(st, setting), ""
	}
	return fix{}, fmt.Sprintf(" Mend it after %s: until then, %s would let them past %s.",
		when.UTC(limit.Until), setting, l.Describe(limit))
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

func (l *linter) takeSecretsFromDevelopers() fix {
	none := rbac.Setting{Permission: rbac.PermTenantSecrets, Op: rbac.Assign}
	isOnSecrets := func(t rbac.Temporary) bool { return !t.IsRole && t.Permission == none.Permission }
	for _, m := range l.stored.WithTemporary() {
		if slices.ContainsFunc(m.Unfinished(l.Time), isOnSecrets) { // =none would end a freeze, and -= keeps it
			none = rbac.Taking(none.Permission, none.Permission.Full())
			break
		}
	}
	return fix{
		fault.Command{"perms", "bulk-edit", none.String(), "--holders-of", "Developer", "--all-workspaces"},
		edit.SetOverrides{
			Selection: edit.Selection{HoldersOf: "Developer"}, Settings: []rbac.Setting{none}, AllWorkspaces: true,
		},
	}
}
