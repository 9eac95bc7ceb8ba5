package rbac_test

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"permctl/internal/model/rbac"
)

// naive is a second evaluator, to hold the real one to. It works on strings,
// straight from the catalog's tables, and shares no logic with the product.
type naive struct {
	permissions, actions map[string]map[string]string

	team       rbac.Snapshot
	member     *rbac.Member
	api        bool
	datasource string
	checks     map[string]bool // by code: whether every check of that code held
}

const tables = "../../../testdata/catalog/"

func readTable(t *testing.T, name string) []map[string]string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	var rows []map[string]string
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range strings.Split(line, "\t") {
			row[strings.Split(lines[0], "\t")[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

func newNaive(t *testing.T) naive {
	t.Helper()
	byName := func(table string) map[string]map[string]string {
		rows := map[string]map[string]string{}
		for _, row := range readTable(t, table) {
			rows[row["name"]] = row
		}
		return rows
	}
	n := naive{permissions: byName(tables + "permissions.tsv"), actions: byName(tables + "actions.tsv")}
	for _, row := range readTable(t, "routes.tsv") {
		n.actions[row["method"]+" "+row["path"]] = row
	}
	return n
}

func list(cell string) []string {
	if cell == "-" {
		return nil
	}
	return strings.Split(cell, "; ")
}

func (n naive) ask(team rbac.Snapshot, q rbac.Question) map[string]bool {
	n.team, n.member, n.api, n.datasource, n.checks = team, q.Member, q.Via == "api", string(q.Datasource), map[string]bool{}
	w, t := q.Place.Workspace, q.Place.Tenant
	action := n.actions[q.Topic.String()]
	if action == nil {
		n.grant(q.Topic.String(), w, t)
		return n.checks
	}
	if n.api = n.api || action["method"] != ""; n.datasource == "" {
		n.datasource = "live"
	}
	switch action["place"] {
	case "instance":
		w, t = nil, nil
	case "workspace":
		t = nil
	}
	needs := list(action["needs"])
	if !n.api {
		needs = append(needs, list(action["ui_needs"])...)
	}
	for _, need := range needs {
		n.grant(need, w, t)
	}
	for _, condition := range list(action["conditions"]) {
		n.condition(condition, w, t)
	}
	return n.checks
}

func allHeld(checks map[string]bool) bool {
	return !slices.Contains(slices.Collect(maps.Values(checks)), false)
}

func (n naive) check(code string, ok bool) {
	held, seen := n.checks[code]
	n.checks[code] = ok && (held || !seen)
}

func (n naive) grant(question string, w *rbac.Workspace, t *rbac.Tenant) {
	if question == "create tenant-secrets" {
		question = "update tenant-secrets"
	}
	level, permission := "on", question
	if word, name, ok := strings.Cut(question, " "); ok {
		level, permission = strings.ToUpper(word[:1]), name
	}
	scope := n.permissions[permission]["scope"]
	switch scope {
	case "instance":
		w, t = nil, nil
	case "workspace":
		t = nil
	}
	n.check("suspended", n.roleName(n.member.Role) != "Suspended" && (t == nil || !t.RBAC || n.roleName(n.tenantRole(t)) != "Suspended"))
	if w != nil {
		n.check("workspace_gate", n.has("workspace", "R", w, t))
	}
	if scope == "tenant-center" || t != nil {
		n.check("tenant_slots", n.team.Instance.TenantSlots >= 1)
		n.check("tenant_center_gate", n.has("tenant-center", "R", w, t))
	}
	if t != nil && n.api {
		n.check("metadata_api_gate", n.has("tenant-metadata-api", "on", w, t))
	}
	if t != nil && !n.api && scope == "environment" {
		n.check("impersonation_gate", n.has("tenant-impersonate", "on", w, t))
		n.check("no_proxy", t.ProxyURL == "")
	}
	if scope == "instance" {
		n.check("tier3_slots", n.team.Instance.Tier3Slots >= 1)
	}
	n.check("grant", n.has(permission, level, w, t))
	if permission == "content" && n.datasource == "live" {
		n.check("live_datasource", n.has("live-datasource", level, w, t))
	}
}

func (n naive) condition(name string, w *rbac.Workspace, t *rbac.Tenant) {
	switch name {
	case "no-active-tenants":
		n.check("no_active_tenants", !slices.ContainsFunc(n.team.Tenants, func(t *rbac.Tenant) bool { return t.Workspace == w.ID && t.Active }))
	case "no-visible-cluster":
		inner := n
		inner.checks = map[string]bool{}
		inner.grant("read clusters", nil, nil)
		n.check("no_visible_cluster", n.api || n.team.Instance.Clusters == 0 || !allHeld(inner.checks))
	case "marketplace-enabled":
		n.check("marketplace_enabled", w.Marketplace)
	case "live-readable":
		n.check("live_datasource", n.datasource != "live" || n.has("live-datasource", "R", w, t))
	case "not-in-tenant":
		n.check("not_in_tenant", t == nil)
	case "no-proxy":
		n.check("no_proxy", t.ProxyURL == "")
	case "tier2-or-3":
		n.check("tenant_tier", t.Tier == 2 || t.Tier == 3)
	case "tier3":
		n.check("tenant_tier", t.Tier == 3)
	case "tenant-rbac-on":
		n.check("tenant_rbac_on", t.RBAC)
	default:
		panic(name)
	}
}

func (n naive) has(permission, level string, w *rbac.Workspace, t *rbac.Tenant) bool {
	value := n.value(permission, w, t)
	return value != "none" && strings.Contains(value, level)
}

func (n naive) value(permission string, w *rbac.Workspace, t *rbac.Tenant) string {
	scope := n.permissions[permission]["scope"]
	if n.roleName(n.member.Role) == "Suspended" {
		return "none"
	}
	if t != nil && t.RBAC && (scope == "environment" || scope == "tenant-center") {
		role := n.tenantRole(t)
		if n.roleName(role) == "Suspended" {
			return "none"
		}
		if value := n.override(permission, w.ID, t.ID); value != "" {
			return value
		}
		if role != 0 && scope == "environment" {
			return n.roleValue(role, permission)
		}
	}
	if w != nil && n.override(permission, w.ID, 0) != "" {
		return n.override(permission, w.ID, 0)
	}
	return n.roleValue(n.member.Role, permission)
}

func (n naive) override(permission string, workspace, tenant rbac.ID) string {
	for _, layer := range n.member.Layers {
		for p, levels := range layer.Overrides.All() {
			if layer.Place.Workspace == workspace && layer.Place.Tenant == tenant && p.String() == permission {
				return p.Format(levels)
			}
		}
	}
	return ""
}

func (n naive) tenantRole(t *rbac.Tenant) rbac.ID {
	for _, layer := range n.member.Layers {
		if layer.Place.Tenant == t.ID && t.ID != 0 {
			return layer.Role
		}
	}
	return 0
}

func (naive) roleName(id rbac.ID) string {
	return map[rbac.ID]string{1: "Admin", 2: "Developer", 3: "Readonly", 4: "Billing", 5: "Suspended"}[id]
}

func (n naive) roleValue(id rbac.ID, permission string) string {
	for _, role := range n.team.Roles {
		for p, levels := range role.Values.All() {
			if role.ID == id && p.String() == permission {
				return p.Format(levels)
			}
		}
	}
	if n.roleName(id) == "Developer" && permission == "tenant-secrets" && n.team.Instance.Deployment == "standalone" {
		return "CRUD"
	}
	return n.permissions[permission][n.roleName(id)]
}
