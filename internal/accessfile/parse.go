// Package accessfile reads and writes a team as YAML or JSON.
package accessfile

import (
	"strconv"

	"permctl/internal/edit"
	"permctl/internal/fault"
	"permctl/internal/input"
	"permctl/internal/rbac"
)

// Version is the format of access file that this release writes.
const Version = 1

// Parse reads an access file. It fails only if the file cannot be read at all:
// other problems are in the team, to be reported with those of the names that it refers to.
func Parse(file input.File) (edit.Team, error) {
	root, err := syntaxTree(file)
	if err != nil {
		return edit.Team{}, err
	}
	r := &reader{file: file.Name}
	entries := r.entries(entry{"the file", root.Line, root})
	if err := r.version(entries); err != nil {
		return edit.Team{}, err
	}
	team := r.team(entries)
	team.Problems = r.problems
	return team, nil
}

// version fails at once for a newer format, whose keys would all be errors.
func (r *reader) version(entries []entry) error {
	for _, e := range entries {
		if e.key != "version" {
			continue
		}
		switch n, err := strconv.Atoi(r.text(e)); {
		case n > Version:
			return fault.Invalidf("%s: the file has version %d, from a newer release of permctl", r.at(e.line), n).
				WithHint("Upgrade permctl: this release knows version %d.", Version)
		case n < 1 || err != nil:
			r.check(e.line, fault.Invalidf("version must be %d", Version))
		}
		return nil
	}
	r.check(1, fault.Invalidf("the file has no version").WithHint("Start it with version: %d", Version))
	return nil
}

func (r *reader) team(entries []entry) edit.Team {
	team := edit.Team{File: r.file}
	for _, e := range entries {
		switch e.key {
		case "version":
		case "instance":
			team.Instance = r.instance(e)
		case "workspaces":
			team.Workspaces = rbac.Collect(r.entries(e), r.workspace)
		case "roles":
			team.Roles = rbac.Collect(r.entries(e), r.role)
		case "members":
			team.Members = rbac.Collect(r.entries(e), r.member)
		case "expect":
			team.Expect = r.expectations(e)
		default:
			r.unknown(e, "version", "instance", "workspaces", "roles", "members", "expect")
		}
	}
	return team
}

func (r *reader) instance(parent entry) *rbac.Instance {
	instance := rbac.DefaultInstance()
	for _, e := range r.entries(parent) {
		switch e.key {
		case "deployment":
			scalar(r, e, &instance.Deployment, rbac.ParseDeployment)
		case "tenant_slots":
			scalar(r, e, &instance.TenantSlots, rbac.ParseCount)
		case "tier3_slots":
			scalar(r, e, &instance.Tier3Slots, rbac.ParseCount)
		case "clusters":
			scalar(r, e, &instance.Clusters, rbac.ParseCount)
		default:
			r.unknown(e, "deployment", "tenant_slots", "tier3_slots", "clusters")
		}
	}
	return &instance
}

func (r *reader) workspace(parent entry) edit.WorkspaceSpec {
	spec := edit.WorkspaceSpec{Mention: parent.mention()}
	for _, e := range r.entries(parent) {
		switch e.key {
		case "marketplace":
			scalar(r, e, &spec.Marketplace, rbac.ParseBool)
		case "tenants":
			spec.Tenants = rbac.Collect(r.entries(e), r.tenant)
		default:
			r.unknown(e, "marketplace", "tenants")
		}
	}
	return spec
}

func (r *reader) tenant(parent entry) edit.TenantSpec {
	spec := edit.TenantSpec{Mention: parent.mention(), TenantSettings: rbac.DefaultTenantSettings()}
	for _, e := range r.entries(parent) {
		switch e.key {
		case "tier":
			scalar(r, e, &spec.Tier, rbac.ParseTier)
		case "rbac":
			scalar(r, e, &spec.RBAC, rbac.ParseBool)
		case "proxy_url":
			scalar(r, e, &spec.ProxyURL, rbac.ParseProxyURL)
		case "active":
			scalar(r, e, &spec.Active, rbac.ParseBool)
		default:
			r.unknown(e, "tier", "rbac", "proxy_url", "active")
		}
	}
	return spec
}

func (r *reader) role(parent entry) edit.RoleSpec {
	spec := edit.RoleSpec{Mention: parent.mention()}
	var settings []setting
	for _, e := range r.entries(parent) {
		switch e.key {
		case "description":
			spec.Description = r.text(e)
		case "from":
			scalar(r, e, &spec.Values, predefinedValues)
		case "permissions":
			settings = r.settings(e)
		default:
			r.unknown(e, "description", "from", "permissions")
		}
	}
	for _, s := range settings {
		r.check(s.line, spec.Values.Apply(s.Setting))
	}
	return spec
}

func predefinedValues(name string) (rbac.Values, error) {
	role, ok := rbac.PredefinedRole(rbac.Name(name), rbac.Cloud)
	if !ok {
		names := rbac.Collect(rbac.PredefinedRoles(rbac.Cloud), func(r rbac.Role) rbac.Name { return r.Name })
		return rbac.Values{}, fault.Unknown("predefined role", rbac.Name(name), names)
	}
	return role.Values, nil
}
