package indirect

import (
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/model/rbac"
)

// Words says what a member would do to take the way.
func (w Way) Words() string {
	return map[Way]string{
		Direct:             "Do it directly",
		OtherWayIn:         "Use the other way in",
		"logic":            "Publish logic that does it",
		"debug":            "Do it with Run & Debug",
		"export":           "Export the workspace",
		"env-vars":         "Open the environment variables",
		"connector":        "Use the Database Connector",
		"history":          "Read captured requests",
		"drop-table":       "Drop the table",
		"import":           "Import over the workspace",
		"release":          "Deploy their own release",
		"delete-workspace": "Delete the workspace",
		"deploy":           "Deploy their own release there",
		"push":             "Push logic into the tenant",
		"backup":           "Download a backup",
		"restore":          "Restore a backup over it",
		"delete-tenant":    "Delete the tenant",
		"license":          "Use the license's credentials",
		"cluster":          "Use the cluster's credentials",
		Admin:              "Drop their own overrides",
		RBACOff:            "Turn the tenant's RBAC off",
		TenantRBAC:         "Give themselves more there",
	}[w]
}

// Words completes "the member can …" for some outcomes: "add and edit live records".
func Words(outcomes []DataOutcome) string {
	var parts []string
	verbs := slices.DeleteFunc(slices.Clone(outcomes), func(o DataOutcome) bool { return o == Secrets })
	if len(verbs) > 0 {
		parts = append(parts, english.And(verbs)+" live records")
	}
	if slices.Contains(outcomes, Secrets) {
		parts = append(parts, "read environment variables")
	}
	return strings.Join(parts, " and ")
}

// TenantsCaveat is for an answer about a workspace that has tenants.
const TenantsCaveat = "Tenants are not counted, and have ways of their own: ask about each with -t."

// Caveats says what an answer does not cover.
func Caveats(s *rbac.State, q rbac.Question, allowed bool) (caveats []string) {
	switch {
	case DataOutcomeOf(q.Topic) == "":
		caveats = append(caveats, "permctl knows indirect ways only to records and secrets. For this question "+
			"it tried just the other way in, and the changes that a member can make to their own access.")
	case !allowed:
		caveats = append(caveats, "This covers only the ways that permctl knows.")
	}
	if LeavesOutTenants(s, q) {
		caveats = append(caveats, TenantsCaveat)
	}
	return caveats
}

// LeavesOutTenants reports whether a question about a workspace could have other answers in its tenants.
func LeavesOutTenants(s *rbac.State, q rbac.Question) bool {
	isOfWorkspace := q.Place.Workspace != nil && q.Place.Tenant == nil
	return isOfWorkspace && q.Topic.Place() == rbac.AtEnvironment && len(s.Tenants(q.Place.Workspace)) > 0
}
