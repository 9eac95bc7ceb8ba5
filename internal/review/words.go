package review

import (
	"encoding/binary"
	"strings"

	"permctl/internal/lists"
	"permctl/internal/rbac"
)

// Task says in plain words what the sensitive levels of a permission let someone do.
func Task(p rbac.Permission) string {
	switch p {
	case rbac.PermWorkspace:
		return "delete a workspace"
	case rbac.PermDatabase:
		return "delete tables"
	case rbac.PermLiveDatasource:
		return "change live data"
	case rbac.PermSettings:
		return "change settings and see secrets"
	case rbac.PermExport:
		return "export a workspace"
	case rbac.PermTenantRBAC:
		return "manage access inside tenants"
	case rbac.PermTenantBackups:
		return "use tenant backups"
	case rbac.PermTenantDeploy:
		return "deploy to tenants"
	case rbac.PermTenantImpersonate:
		return "go inside tenants"
	case rbac.PermTenantSecrets:
		return "handle tenant secrets"
	case rbac.PermClusters:
		return "change clusters"
	case rbac.PermClusterSecrets:
		return "handle cluster credentials"
	default:
		return "use " + p.Title()
	}
}

// Limit gives " (Update only)" for access that is not all of what is sensitive, and otherwise "".
func (a Access) Limit() string {
	if a.Levels == a.Permission.Sensitive() {
		return ""
	}
	return " (" + a.Levels.Words() + " only)"
}

// Power is the sensitive things that someone can do at the same places.
type Power struct{ What, Where string }

// Powers words a person's sensitive access.
func (p *Person) Powers() []Power {
	alike := lists.GroupBy(p.Sensitive, func(a Access) string { return a.Places.key() })
	powers := lists.Map(alike, func(same []Access) Power {
		return Power{strings.Join(lists.Map(same, func(a Access) string { return Task(a.Permission) + a.Limit() }), ", "), same[0].Places.String()}
	})
	// Different sets can read the same, as when only one of the permissions reaches into tenants.
	return lists.Map(lists.GroupBy(powers, func(power Power) string { return power.Where }), func(same []Power) Power {
		return Power{strings.Join(lists.Map(same, func(power Power) string { return power.What }), ", "), same[0].Where}
	})
}

// key is the same for the same places among the same possible ones.
func (p Places) key() string {
	key := binary.AppendUvarint(make([]byte, 0, 8*len(p.set)+4), uint64(p.possible.count()))
	for _, word := range p.set {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
