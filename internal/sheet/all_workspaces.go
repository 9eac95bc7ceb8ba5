package sheet

import (
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// copyToAllWorkspaces copies each row that is for all workspaces into every workspace.
// A row that names the workspace wins over the copy.
func (o *overrideReader) copyToAllWorkspaces(t *tableReader) error {
	if len(o.allWorkspaceRows) == 0 {
		return nil
	}
	workspaces := o.team.WorkspaceNames()
	if len(workspaces) == 0 {
		return fault.Invalidf("%s has rows for all workspaces, and there is none", t.Name).
			WithHint("Create them first.")
	}
	if len(o.Rows)+len(o.allWorkspaceRows)*len(workspaces) > maxRows {
		return pastLimit(t.Name+", with a row for each workspace,", maxRows, "rows")
	}
	type layer struct {
		member    rbac.Email
		workspace rbac.Key
	}
	named := map[layer][]rbac.Setting{}
	for _, row := range o.Rows {
		if at := (layer{row.Member, rbac.KeyOf(row.Workspace)}); row.Tenant == "" {
			named[at] = append(named[at], row.Settings...)
		}
	}
	var spread []edit.OverrideRow
	for _, row := range o.allWorkspaceRows {
		for _, workspace := range workspaces {
			own := named[layer{row.Member, rbac.KeyOf(workspace)}]
			one := row
			one.Workspace, one.Settings = workspace, withoutReplaced(row.Settings, own)
			spread = append(spread, one)
		}
	}
	// The copies go first, because a setting for all permissions must be applied before the other settings.
	o.Rows = append(spread, o.Rows...)
	t.warn("%q is the %s in the store now, and none that is made later",
		o.allWorkspaceRows[0].Workspace, english.Count(len(workspaces), "workspace"))
	return nil
}

// withoutReplaced returns the settings that no stronger setting replaces entirely.
func withoutReplaced(settings, stronger []rbac.Setting) []rbac.Setting {
	return slices.DeleteFunc(slices.Clone(settings), func(s rbac.Setting) bool {
		return slices.ContainsFunc(stronger, func(other rbac.Setting) bool {
			return other.All || !s.All && other.Covers(s.Permission)
		})
	})
}
