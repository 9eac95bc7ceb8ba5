package review

import (
	"cmp"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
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
	case rbac.PermTenantCenter:
		return "delete tenants"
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

// Power is the sensitive tasks that someone can do at the same places, from the same time.
type Power struct{ What, Where string }

// Powers words a person's sensitive access.
func (p *Person) Powers() []Power { return PowersOf(p.Sensitive) }

// PowersOf words some sensitive access.
func PowersOf(sensitive []Access) []Power {
	type placesAndTime struct {
		places string
		from   time.Time
	}
	alike := lists.GroupBy(sensitive, func(a Access) placesAndTime { return placesAndTime{a.Places.key(), a.From} })
	powers := lists.Map(alike, func(same []Access) Power {
		tasks := lists.Map(same, func(a Access) string { return Task(a.Permission) + a.Limit() })
		return Power{strings.Join(tasks, ", "), same[0].Where()}
	})
	// Different sets can read the same, as when only one of the permissions reaches into tenants.
	alikeInWords := lists.GroupBy(powers, func(power Power) string { return power.Where })
	return lists.Map(alikeInWords, func(same []Power) Power {
		return Power{strings.Join(lists.Map(same, func(power Power) string { return power.What }), ", "), same[0].Where}
	})
}

// Where gives "in shop", and the time from which that holds if it is still to come.
func (a Access) Where() string { return rbac.Span{From: a.From}.AppendTo(a.Places.String()) }

// Workspaces gives "shop", "none", or "shop; payroll from 2027-01-04 08:00 UTC".
func (p *Person) Workspaces() string {
	parts := lists.Map(p.entries, func(a Access) string { return strings.TrimPrefix(a.Where(), "in ") })
	return cmp.Or(strings.Join(parts, "; "), "none")
}

// Roles gives the person's role or, with temporary ones, "Suspended until 2027-01-04 08:00 UTC, then Admin".
func (r *Review) Roles(p *Person) string {
	var parts []string
	for i, stage := range p.Stages {
		if isLast := i+1 == len(p.Stages); isLast || p.Stages[i+1].Role != stage.Role {
			parts = append(parts, rbac.Span{Until: stage.Until}.AppendTo(string(r.State.RoleByID(stage.Role).Name)))
		}
	}
	return strings.Join(parts, ", then ")
}

// DateWords gives "They start on …, and their access ends on …", with only the dates that are still to come.
func (p *Person) DateWords() string {
	var parts []string
	if !p.Dates.Start.IsZero() {
		parts = append(parts, "they start on "+when.UTC(p.Dates.Start))
	}
	if !p.Dates.End.IsZero() && !p.Dates.HasEnded() {
		parts = append(parts, "their access ends on "+when.UTC(p.Dates.End))
	}
	if len(parts) == 0 {
		return ""
	}
	return english.Capital(strings.Join(parts, ", and "))
}

// FlagWords words one of a person's flags, with its dates.
func (r *Review) FlagWords(p *Person, f Flag) string {
	switch f {
	case Admin:
		return rbac.Span{From: p.Stages[p.firstAdminStage()].From}.AppendTo("Admin")
	case WasAdmin:
		return "was an Admin in the period"
	case Gained:
		return "gained access since " + when.Day(r.Then.Time)
	case HadAccess:
		return "had sensitive access in the period that is now gone"
	case Temporary:
		if roles := r.Roles(p); roles != string(p.Role.Name) {
			return "temporary access: " + roles
		}
		return "temporary access until " + when.UTC(p.Stages[len(p.Stages)-1].From)
	default:
		return string(f)
	}
}
