package accessfile

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// group gives the same overrides to several members. It is expanded into plain overrides as the file is read.
type group struct {
	name       string
	line       int
	members    []edit.Mention
	holdersOf  edit.Mention
	workspaces []edit.Mention
	settings   []setting

	allMembers, allWorkspaces bool
}

// layerKey names a member's layer in a workspace.
type layerKey struct{ member, workspace rbac.Key }

func (r *reader) group(parent entry) group {
	g := group{name: "the group", line: parent.line}
	hasMembers, hasWorkspaces := false, false
	for _, e := range r.fields(parent) {
		switch e.key {
		case "name":
			g.name = fmt.Sprintf("the group %q", fault.Clip(r.text(e)))
		case "members":
			g.members, g.allMembers = r.namesOrAll(e)
			hasMembers = true
		case "holders_of":
			g.holdersOf = r.name(e)
		case "workspaces":
			g.workspaces, g.allWorkspaces = r.namesOrAll(e)
			hasWorkspaces = true
		case "permissions":
			g.settings = r.settings(e)
		default:
			r.reportUnknownKey(e, "name", "members", "holders_of", "workspaces", "permissions")
		}
	}
	switch {
	case hasMembers == (g.holdersOf.Name != ""):
		r.check(g.line, fault.Invalidf("%s must have exactly one of members and holders_of", g.name))
	case !hasWorkspaces:
		r.check(g.line, fault.Invalidf("%s has no workspaces", g.name).WithHint("List them, or write workspaces: all"))
	case len(g.settings) == 0:
		r.check(g.line, fault.Invalidf("%s has no permissions", g.name))
	}
	g.settings = slices.DeleteFunc(g.settings, func(s setting) bool {
		return !r.check(s.line, new(rbac.Overrides).Apply(s.Setting, placeholderWorkspace(), rbac.None))
	})
	return g
}

// namesOrAll reads a list of names, or the bare word all. In a list, "all" is a name like any other.
func (r *reader) namesOrAll(e entry) (_ []edit.Mention, all bool) {
	if e.value.Kind == yaml.ScalarNode && strings.EqualFold(e.value.Value, "all") {
		return nil, true
	}
	return lists.Map(r.items(e), r.name), false
}

// expandGroups gives the members the overrides of their groups, in order. A member's own overrides
// are applied again afterwards, so that they win.
func (r *reader) expandGroups(groups []group, team *edit.Team) {
	roster, layers := newRoster(team), layerIndex{}
	listed := lists.Map(team.Workspaces, func(w edit.WorkspaceSpec) edit.Mention { return w.Mention })
	for _, g := range groups {
		members, workspaces := r.membersOf(g, roster), g.workspaces
		if g.allWorkspaces {
			workspaces = listed
		}
		switch {
		case g.allWorkspaces && team.Workspaces == nil:
			err := fault.Invalidf("%s is for all the workspaces that the file lists, and it lists none", g.name)
			r.check(g.line, err.WithHint("List them under workspaces."))
		case len(members) == 0 || len(workspaces) == 0:
			r.warnings = append(r.warnings, fmt.Sprintf("%s: %s reaches nobody", r.at(g.line), g.name))
		case !r.expandGroup(g, members, workspaces, layers):
			return
		}
	}
	for m, byWorkspace := range layers {
		member := rbac.KeyOf(m.Email)
		for workspace, i := range byWorkspace {
			applyChecked(&m.Layers[i].Overrides, r.ownSettings[layerKey{member, workspace}])
		}
	}
}

// expandGroup reports whether the file is still within its limits. A setting counts as all the overrides that it adds,
// and as at least one value, so that groups which repeat each other cannot take unlimited time.
func (r *reader) expandGroup(g group, members []*edit.MemberSpec, workspaces []edit.Mention, layers layerIndex) bool {
	// The least that the group will count is known beforehand, so a group that is far too large takes no memory.
	least := 1 + len(g.settings)
	if !r.countValues(len(members) * len(workspaces) * least) {
		return false
	}
	for _, workspace := range workspaces {
		key := rbac.KeyOf(workspace.Name)
		for _, m := range members {
			overrides := layers.overridesOf(m, workspace, key)
			before := countOverrides(overrides)
			applyChecked(overrides, g.settings)
			if added := countOverrides(overrides) - before; !r.countValues(max(added-len(g.settings), 0)) {
				return false
			}
		}
	}
	return true
}

// applyChecked applies settings that were checked as they were read.
func applyChecked(overrides *rbac.Overrides, settings []setting) {
	for _, s := range settings {
		_ = overrides.Apply(s.Setting, placeholderWorkspace(), rbac.None)
	}
}

// layerIndex says where each workspace is among the layers of the members whom a group has reached.
type layerIndex map[*edit.MemberSpec]map[rbac.Key]int

// overridesOf returns a member's overrides in a workspace, and adds a layer for them if the member has none there.
func (index layerIndex) overridesOf(m *edit.MemberSpec, workspace edit.Mention, key rbac.Key) *rbac.Overrides {
	if index[m] == nil {
		index[m] = map[rbac.Key]int{}
		for i, layer := range m.Layers {
			if layer.Tenant.Name == "" {
				index[m][rbac.KeyOf(layer.Workspace.Name)] = i
			}
		}
	}
	i, exists := index[m][key]
	if !exists {
		i = len(m.Layers)
		index[m][key] = i
		m.Layers = append(m.Layers, edit.LayerSpec{Workspace: workspace})
	}
	return &m.Layers[i].Overrides
}

// roster finds the members and roles that a file lists.
type roster struct {
	all                      []*edit.MemberSpec
	byEmail, byLocal, byName map[rbac.Key][]*edit.MemberSpec
	holders                  map[rbac.Key][]*edit.MemberSpec // has a key for every role that is known
	roles                    []rbac.Name
}

func newRoster(team *edit.Team) roster {
	type index = map[rbac.Key][]*edit.MemberSpec
	r := roster{byEmail: index{}, byLocal: index{}, byName: index{}, holders: index{}}
	r.roles = append(lists.Map(rbac.PredefinedRoles(rbac.Cloud), func(role rbac.Role) rbac.Name { return role.Name }),
		lists.Map(team.Roles, func(role edit.RoleSpec) rbac.Name { return role.Name })...)
	for _, name := range r.roles {
		r.holders[rbac.KeyOf(name)] = nil
	}
	for i := range team.Members {
		m := &team.Members[i]
		add := func(to index, key rbac.Key) { to[key] = append(to[key], m) }
		r.all = append(r.all, m)
		add(r.byEmail, rbac.KeyOf(m.Email))
		add(r.byLocal, rbac.KeyOf(m.Email.Local()))
		add(r.holders, rbac.KeyOf(m.Role.Name))
		if m.Name != "" {
			add(r.byName, rbac.VisibleKey(m.Name))
		}
	}
	return r
}

func (r *reader) membersOf(g group, roster roster) (members []*edit.MemberSpec) {
	if g.allMembers {
		return roster.all
	}
	if g.holdersOf.Name != "" {
		holders, known := roster.holders[rbac.KeyOf(g.holdersOf.Name)]
		if !known {
			r.check(g.holdersOf.Line, fault.Unknown("role", g.holdersOf.Name, roster.roles))
		}
		return holders
	}
	for _, mention := range g.members {
		if m, err := roster.find(mention.Name, len(r.problems) < 100); r.check(mention.Line, err) {
			members = append(members, m)
		}
	}
	return members
}

// find looks a member up as a command would. Suggesting a near match takes time,
// so the caller turns it off for a file that is wrong throughout.
func (r roster) find(name rbac.Name, suggest bool) (*edit.MemberSpec, error) {
	emails := func(members []*edit.MemberSpec) []rbac.Email {
		return lists.Map(members, func(m *edit.MemberSpec) rbac.Email { return m.Email })
	}
	key := rbac.KeyOf(name)
	for _, matches := range [][]*edit.MemberSpec{r.byEmail[key], r.byLocal[key], r.byName[rbac.VisibleKey(name)]} {
		if len(matches) == 1 {
			return matches[0], nil
		}
		if len(matches) > 1 {
			return nil, fault.Invalidf("%q could be %s", name, english.Some(emails(matches), 5)).
				WithHint("Give the whole email.")
		}
	}
	err := fault.Invalidf("the file does not list the member %q, so a group cannot reach them",
		fault.Clip(string(name)))
	if suggest {
		if near := fault.Near(rbac.Email(name), emails(r.all)); len(near) > 0 {
			return nil, err.WithHint("Did you mean %s?", english.Or(near))
		}
	}
	return nil, err.WithHint("List them under members.")
}
