package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// placeHeadings holds what a table of overrides says about places outside its columns. Xano's line above a grid gives
// the place of the rows under it. Any other title gives no place, but must not contradict the place that is used.
type placeHeadings struct {
	workspaceLine, tenantLine, xanoTenantName *regexp.Regexp

	workspace rbac.Name      // from the last line such as "shop #3"
	tenant    rbac.PlaceName // from the last line such as "t4jk-epqq-30d7 (Acme)", if no workspace's line came after it
	titles    []placeTitle
	conflict  error // the first title that contradicts a row's place
}

// placeTitle is a title that mentions a place.
type placeTitle struct {
	described string // such as: the title in row 1
	place     rbac.PlaceName
}

func newPlaceHeadings() placeHeadings {
	return placeHeadings{
		workspaceLine:  regexp.MustCompile(`^(.*\S)\s*#(\d+)$`),
		tenantLine:     regexp.MustCompile(`^([^()]*[^()\s])\s*(?:\((.*)\)[^()]*)?$`),
		xanoTenantName: regexp.MustCompile(`^(?i)[a-z\d]{4}(-[a-z\d]{4}){2}$`),
	}
}

// defaultPlace is the place of a row that names none.
func (o *overrideReader) defaultPlace() rbac.PlaceName {
	workspace := cmp.Or(o.headings.workspace, o.defaults.Workspace)
	return cmp.Or(o.headings.tenant, rbac.PlaceName{Workspace: workspace, Tenant: o.defaults.Tenant})
}

// readHeading reports whether a row is one of Xano's lines above a grid. It also notes the titles above the header.
func (o *overrideReader) readHeading(r *row) bool {
	first := slices.IndexFunc(r.cells, func(cell string) bool { return !isEmpty(cell) })
	isAbove := r.at.Row < r.header.row
	if isAbove || isBlank(r.cells[first+1:]) {
		line := clean(strings.Join(r.cells, " "))
		if parts := o.headings.workspaceLine.FindStringSubmatch(line); parts != nil && isBlank(r.cells[first+1:]) {
			o.readWorkspaceLine(r, parts[1], parts[2])
			return true
		}
		if parts := o.headings.tenantLine.FindStringSubmatch(line); parts != nil && o.isTenantLine(parts[1], parts[2]) {
			place, err := o.tenantOfLine(parts[1], parts[2])
			o.headings.tenant = place
			o.headings.conflict = cmp.Or(o.headings.conflict, atRow(r.at, err))
			return true
		}
		if isAbove {
			o.noteTitle(fmt.Sprintf("the title in row %d", r.at.Row), line)
		}
	}
	return false
}

// atRow puts a position before the message of an error, which may be nil.
func atRow(at fault.Position, err error) error {
	if err == nil {
		return nil
	}
	return fault.Invalidf("%s: %s", at, fault.From(err).Message).WithHint("%s", fault.From(err).Hint)
}

func (o *overrideReader) readWorkspaceLine(r *row, name, number string) {
	workspace := resolvePlaceName(o.team, name, "", rbac.PlaceName{}).Workspace
	o.headings.workspace, o.headings.tenant = workspace, rbac.PlaceName{}
	if id, err := rbac.ParseXanoID(number); !o.Problems.Add(r.at, err) {
		o.XanoIDs = append(o.XanoIDs, edit.XanoIDRow{Row: r.at.Row, Workspace: workspace, XanoID: id})
	}
}

// isTenantLine reports whether a line has a tenant's name, which a display name in brackets may follow. A line that
// only looks like that counts too, so that the grid of a tenant which the store lacks is refused.
func (o *overrideReader) isTenantLine(name, display string) bool {
	isLowerCaseWord := !strings.ContainsFunc(name, func(c rune) bool {
		return !unicode.IsLower(c) && !unicode.IsDigit(c) && c != '-' && c != '_'
	})
	switch {
	case o.team.FindWorkspace(rbac.Name(name)) != nil:
		return false
	case o.headings.xanoTenantName.MatchString(name):
		return true
	}
	return display != "" && (isLowerCaseWord || len(o.tenantsNamed(name, "")) > 0)
}

// tenantsNamed lists the tenants that have a name, in one workspace or, for "", in any.
func (o *overrideReader) tenantsNamed(name string, workspace rbac.Name) (places []rbac.PlaceName) {
	workspaces := []rbac.Name{workspace}
	if workspace == "" {
		workspaces = o.team.WorkspaceNames()
	}
	for _, workspace := range workspaces {
		if w := o.team.FindWorkspace(workspace); w != nil {
			if tenant := o.team.FindTenant(w.ID, rbac.Name(name)); tenant != nil {
				places = append(places, rbac.PlaceName{Workspace: w.Name, Tenant: tenant.Name})
			}
		}
	}
	return places
}

// tenantOfLine finds the tenant that a line names. A display name counts only if -t confirms it.
func (o *overrideReader) tenantOfLine(name, display string) (rbac.PlaceName, error) {
	workspace, given := cmp.Or(o.headings.workspace, o.defaults.Workspace), o.defaults.Tenant
	places, byDisplay := o.tenantsNamed(name, workspace), o.tenantsNamed(display, workspace)
	if len(places) == 0 && given != "" && rbac.KeyOf(given) == rbac.KeyOf(display) {
		places = byDisplay
	}
	switch {
	case len(places) == 0:
		err := fault.Invalidf("the grid is of the tenant %q, which %s lacks",
			fault.Clip(name), cmp.Or(workspace, "the store"))
		if len(byDisplay) == 1 {
			return rbac.PlaceName{}, err.WithHint("If the store calls it %[2]s, pass -w %[1]q -t %[2]q.",
				byDisplay[0].Workspace, byDisplay[0].Tenant)
		}
		return rbac.PlaceName{}, err.WithHint("Check -w, or add the tenant with tenant create or xano pull. " +
			"If the line is only a title, remove it.")
	case len(places) > 1:
		workspaces := lists.Map(places, func(p rbac.PlaceName) rbac.Name { return p.Workspace })
		return rbac.PlaceName{}, fault.Invalidf("there is a tenant %s in %s", name, english.And(workspaces)).
			WithHint("Pass -w.")
	case given != "" && rbac.KeyOf(given) != rbac.KeyOf(places[0].Tenant):
		return rbac.PlaceName{}, fault.Invalidf("the grid is of the tenant %s, but -t is %s", places[0].Tenant, given).
			WithHint("Leave out -t, or remove the line.")
	}
	return places[0], nil
}

func (o *overrideReader) noteTitle(described, text string) {
	for _, place := range placesMentioned(o.team, text) {
		o.headings.titles = append(o.headings.titles, placeTitle{described, place})
	}
}

// checkTitles compares the titles with as much of a row's place as does not come from the table itself.
func (o *overrideReader) checkTitles(r *row, place rbac.PlaceName) {
	h := &o.headings
	if len(o.Rows)+len(o.allWorkspaceRows) == 0 && r.source.sheet != "" {
		o.noteTitle(fmt.Sprintf("the sheet's name, %q,", r.source.sheet), r.source.sheet)
	}
	if h.conflict != nil || place.Workspace == "" {
		return
	}
	workspaceIsFlag := r.text(workspaceColumn) == "" && h.workspace == ""
	tenantIsFlag := r.indexes[tenantColumn] < 0 && h.tenant.Tenant == ""
	for _, title := range h.titles {
		named := title.place
		sameWorkspace := rbac.KeyOf(named.Workspace) == rbac.KeyOf(place.Workspace)
		switch {
		case named.Tenant == "" && workspaceIsFlag && !sameWorkspace:
			h.conflict = fault.Invalidf("%s: %s names the workspace %s, but the rows would be written to %s",
				r.at.File, title.described, named.Workspace, place.Workspace).
				WithHint("Pass -w %q, or change the title if it is wrong.", named.Workspace)
		case named.Tenant == "" || !tenantIsFlag || isNameIn(place, named.Tenant):
		case sameWorkspace || workspaceIsFlag:
			h.conflict = fault.Invalidf("%s: %s names the tenant %s of %s, but the rows would be written to %s",
				r.at.File, title.described, named.Tenant, named.Workspace, cmp.Or(place.Tenant, place.Workspace)).
				WithHint("Pass -w %q -t %q, or change the title if it is wrong.", named.Workspace, named.Tenant)
		}
	}
}

// isNameIn reports whether a name is that of a place's workspace, or of its tenant.
func isNameIn(place rbac.PlaceName, name rbac.Name) bool {
	return rbac.KeyOf(name) == rbac.KeyOf(place.Workspace) || rbac.KeyOf(name) == rbac.KeyOf(place.Tenant)
}

// checkGroup refuses a heading that mentions a place, since the rows under it may be meant for that place alone.
func (o *overrideReader) checkGroup(text string) error {
	if places := placesMentioned(o.team, text); len(places) > 0 {
		return fault.Invalidf("the heading mentions %s, and may say where the rows under it apply",
			cmp.Or(places[0].Tenant, places[0].Workspace)).
			WithHint("Say that in a workspace or tenant column, and remove the heading.")
	}
	return nil
}

// placesMentioned lists the places whose names are in a text as whole words. A name does not count as part of an email,
// or as part of another place's name: "shop eu" does not mention shop.
func placesMentioned(team *rbac.State, text string) (places []rbac.PlaceName) {
	text = spacedWords(strings.Join(slices.DeleteFunc(strings.Fields(text), hasAtSign), " "))
	nameOf := func(p rbac.PlaceName) string { return spacedWords(string(cmp.Or(p.Tenant, p.Workspace))) }
	for _, workspace := range team.WorkspaceNames() {
		for _, tenant := range append(team.TenantNames(team.FindWorkspace(workspace)), "") {
			place := rbac.PlaceName{Workspace: workspace, Tenant: tenant}
			if name := nameOf(place); !isEmpty(name) && strings.Contains(text, name) {
				places = append(places, place)
			}
		}
	}
	names := lists.Distinct(lists.Map(places, nameOf))
	return slices.DeleteFunc(places, func(p rbac.PlaceName) bool {
		name, rest := nameOf(p), text
		for _, longer := range names {
			if longer != name && strings.Contains(longer, name) {
				rest = strings.ReplaceAll(rest, longer, " | ")
			}
		}
		return !strings.Contains(rest, name)
	})
}

// spacedWords turns "Shop-EU" into " shop eu ".
func spacedWords(text string) string { return " " + strings.Join(wordsOf(text), " ") + " " }

// wordsOf returns the runs of letters and digits in a text, in lower case.
func wordsOf(text string) []string {
	return strings.FieldsFunc(string(rbac.KeyOf(text)), func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c)
	})
}
