package xano

import (
	"slices"
	"strings"

	"permctl/internal/model/rbac"
)

// EntryType says what was done, as in "table:update".
type EntryType string

// parts cuts a type into its object and its verb.
func (t EntryType) parts() (object, verb string) {
	text := strings.ToLower(string(t))
	at := strings.LastIndex(text, ":")
	return text[:max(at, 0)], text[at+1:]
}

// isRead reports whether the verb is known to change nothing.
func (t EntryType) isRead() bool {
	_, verb := t.parts()
	return slices.Contains([]string{"read", "get", "list", "view", "search", "browse", "open", "login"}, verb)
}

// grant infers which grant an entry of this type needs, beyond entering the workspace. It returns nil if it cannot
// tell.
func (t EntryType) grant() *rbac.Grant {
	object, verb := t.parts()
	switch object + ":" + verb {
	case "table:truncate":
		return &rbac.Grant{Permission: rbac.PermContent, Level: rbac.Delete}
	case "workspace:delete":
		return &rbac.Grant{Permission: rbac.PermWorkspace, Level: rbac.Delete}
	case "tenant:impersonate":
		return &rbac.Grant{Permission: rbac.PermTenantImpersonate, Level: rbac.PermTenantImpersonate.Full()}
	case "tenant:deploy":
		return &rbac.Grant{Permission: rbac.PermTenantDeploy, Level: rbac.PermTenantDeploy.Full()}
	case "tenant:restore":
		return &rbac.Grant{Permission: rbac.PermTenantBackups, Level: rbac.Update}
	}
	p, known := map[string]rbac.Permission{
		"table": rbac.PermDatabase, "query": rbac.PermAPI, "apigroup": rbac.PermAPI, "function": rbac.PermFunctions,
		"addon": rbac.PermAddons, "task": rbac.PermTasks, "release": rbac.PermReleases,
		"tool": rbac.PermAITools, "agent": rbac.PermAITools, "mcp_server": rbac.PermAITools,
		"middleware": rbac.PermMiddleware, "workflow_test": rbac.PermWorkflowTests, "file": rbac.PermFiles,
		"tenant": rbac.PermTenantCenter,
	}[object]
	level := map[string]rbac.Levels{
		"create": rbac.Create, "update": rbac.Update, "restore": rbac.Update, "delete": rbac.Delete,
	}[verb]
	if !known || level == rbac.None {
		return nil
	}
	return &rbac.Grant{Permission: p, Level: level}
}

// places returns where in a workspace an entry of this type may have been made. An entry does not name its tenant.
func (t EntryType) places(s *rbac.State, w *rbac.Workspace) []rbac.Place {
	if object, _ := t.parts(); object == "tenant" && w != nil {
		return s.PlacesIn(w)
	}
	return []rbac.Place{{Workspace: w}}
}

// canOnlyRead reports whether a member has no grant in a place that could change anything.
func canOnlyRead(s *rbac.State, m *rbac.Member, place rbac.Place) bool {
	for p := range rbac.Permissions() {
		if p == rbac.PermTenantLogs || p == rbac.PermExport { // these toggles only let a member read
			continue
		}
		for _, topic := range p.Topics() {
			if topic.Grant.Level != rbac.Read && s.Allows(rbac.Question{Member: m, Topic: topic, Place: place}) {
				return false
			}
		}
	}
	return true
}
