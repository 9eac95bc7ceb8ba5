package lint

import (
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/model/rbac"
)

func (l *linter) noAdmin() {
	switch subject := string(l.RoleByID(rbac.Admin).Name); {
	case len(l.members) == 0 || l.stored.HasAdmin():
	case len(l.Holders(rbac.Admin)) == 0:
		l.report(subject, fix{}, "The team has members, but none is an Admin.")
	default:
		l.report(subject, fix{}, "Every Admin has a start, an end or a temporary role, so at times there may be none.")
	}
}

func (l *linter) singleAdmin() {
	if admins := l.Holders(rbac.Admin); len(admins) == 1 {
		l.report(string(admins[0].Email), fix{}, "They are the only Admin, so nobody can stand in for them.")
	}
}

func (l *linter) standaloneSecrets() {
	developers := l.Holders(rbac.Developer)
	if l.Instance.Deployment == rbac.Standalone && len(developers) > 0 {
		if exposed := slices.DeleteFunc(developers, l.hasNoSecretsFromRole); len(exposed) > 0 {
			l.report(string(l.RoleByID(rbac.Developer).Name), l.takeSecretsFromDevelopers(),
				"The instance is standalone, so the role gives tenant-secrets to %s.",
				english.Some(rbac.Emails(exposed), 3))
		}
	}
}

// hasNoSecretsFromRole reports whether overrides replace a member's tenant-secrets in every workspace.
func (l *linter) hasNoSecretsFromRole(m *rbac.Member) bool {
	overridden := 0
	for _, layer := range m.Layers {
		if layer.Overrides.Has(rbac.PermTenantSecrets) && layer.Place.Tenant == 0 {
			overridden++
		}
	}
	return overridden > 0 && overridden == len(l.Workspaces())
}

func (l *linter) clusterSecrets() {
	for _, role := range l.custom {
		if levels := role.Values[rbac.PermClusterSecrets]; levels != rbac.None {
			fix := setRole(role, rbac.Setting{Permission: rbac.PermClusterSecrets, Op: rbac.Assign})
			l.report(string(role.Name), fix,
				"The role has %s on cluster-secrets, whose credentials control whole clusters.", levels.Letters())
		}
	}
}

func (l *linter) unrestrictedRole() {
	for _, role := range l.custom {
		if role.Values == rbac.FullValues() {
			l.report(string(role.Name), fix{}, "The role still has every permission, as a new one does.")
		}
	}
}

func (l *linter) unusedRole() {
	held := map[rbac.ID]bool{}
	for _, m := range l.stored.Members() {
		for _, role := range m.Roles() {
			held[role] = true
		}
		for _, t := range m.Unfinished(l.Time) { // the fix would be refused
			held[t.Role] = true
		}
	}
	for _, role := range l.custom {
		if !held[role.ID] {
			l.report(string(role.Name), deleteRole(role), "Nobody holds the role.")
		}
	}
}
