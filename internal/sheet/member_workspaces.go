package sheet

import (
	"regexp"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// workspaceList is what a cell such as "Acme, Cobalt" or "All" says.
type workspaceList struct {
	names      []rbac.Name
	all        bool
	hasUnknown bool // one of the names is not that of a workspace
}

// workspaceReader reads the cells that list workspaces.
type workspaceReader struct {
	list func(cell string) workspaceList

	// For each column that was looked at: whether a cell has named a workspace, and whether a cell has held other text.
	hasWorkspace, hasOther map[int]bool
}

func newWorkspaceReader(team *rbac.State) workspaceReader {
	exists := func(name rbac.Name) bool { return team.FindWorkspace(name) != nil }
	// A separator may be part of a name, so text is split only while it is not a name, at the surest separators first.
	separators := []*regexp.Regexp{
		regexp.MustCompile(`[;|\n]`), regexp.MustCompile(`,`), regexp.MustCompile(`[/&+]|\sand\s`),
	}
	var add func(list *workspaceList, text string, separators []*regexp.Regexp)
	add = func(list *workspaceList, text string, separators []*regexp.Regexp) {
		switch name := resolveName(text, team.WorkspaceNames, exists); {
		case name == "":
		case exists(name):
			list.names = append(list.names, name)
		case isEveryWorkspace(name):
			list.all = true
		case len(separators) == 0 || len(text) > maxToken:
			list.names, list.hasUnknown = append(list.names, name), true
		default:
			for _, part := range separators[0].Split(text, -1) {
				add(list, part, separators[1:])
			}
		}
	}
	list := func(cell string) (list workspaceList) {
		add(&list, cell, separators)
		return list
	}
	return workspaceReader{list: cached(list), hasWorkspace: map[int]bool{}, hasOther: map[int]bool{}}
}

// survey notes which of a row's cells list workspaces, to find a column of workspaces under any header.
func (w workspaceReader) survey(r *row) {
	for i, cell := range r.cells {
		if !w.hasOther[i] {
			list := w.list(cell)
			w.hasWorkspace[i], w.hasOther[i] = w.hasWorkspace[i] || len(list.names) > 0, list.hasUnknown
		}
	}
}

// warnOfUnusedColumns names the flag that reads a column of workspaces.
func (w workspaceReader) warnOfUnusedColumns(t *tableReader) {
	place := workspaceColumnSpec(firstMatchWins)
	headers := slices.Concat(place.names, place.otherNames, place.fallbackNames)
	for _, i := range t.unusedColumns() {
		title := t.title(i)
		hasUsualHeader := slices.Contains(headers, strings.TrimSuffix(parseHeading(title).name, "s")) ||
			slices.Contains(headers, parseHeading(title).name)
		if title != "" && !t.ignoresColumn(t.source, i, title) &&
			(hasUsualHeader || w.hasWorkspace[i] && !w.hasOther[i]) {
			t.warn("a role holds in every workspace, whatever %q says; to keep each member to the workspaces in that "+
				"column, pass --workspaces-from %q", title, title)
		}
	}
}

func noWorkspacesColumn(file, title string) *fault.Error {
	return fault.Invalidf("%s has no column %q to read workspaces from", file, fault.Clip(title))
}
