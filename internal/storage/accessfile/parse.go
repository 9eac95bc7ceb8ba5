// Package accessfile reads and writes a team as YAML or JSON.
package accessfile

import (
	"fmt"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v4"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Version is the format of access file that this release writes.
const Version = 1

// File is an access file that has been read.
type File struct {
	edit.Team
	emptyKeys []emptyKey
	warnings  []string
}

// emptyKey is a key that has no value, as in a file that was cut short.
type emptyKey struct {
	at        fault.Position
	key       string
	isSection bool // the key is a section, so --prune would delete everything of its kind
}

// Parse reads an access file. It fails only if the file cannot be read at all. Other problems are kept in
// Team.Problems, so that they can be reported together with any unknown names.
func Parse(file input.File) (File, error) {
	root, err := syntaxTree(file)
	if err != nil {
		return File{}, err
	}
	r := &reader{file: file.Name}
	entries := r.entries(entry{"the file", root.Line, root})
	if err := r.version(entries); err != nil {
		return File{}, err
	}
	f := File{Team: r.team(entries)}
	switch {
	case r.values > edit.MaxValues:
		return File{}, tooMany(file.Name, edit.MaxValues, "values")
	case r.problems.Full():
		return File{}, r.problems.Err()
	}
	f.Problems, f.warnings = r.problems, r.warnings
	for _, e := range entries {
		if isNull(e.value) && e.key != "version" {
			f.emptyKeys = append(f.emptyKeys, emptyKey{r.at(e.line), e.key, true})
		}
	}
	for _, e := range r.emptyKeys {
		f.emptyKeys = append(f.emptyKeys, emptyKey{r.at(e.line), e.key, e.key == "tenants"})
	}
	// A key such as a workspace's name may have no value. But if it is the last key, the file may have been cut short.
	last := lastEntry(root)
	isOnLastLine := func(b emptyKey) bool { return b.at.Line == last.line }
	if isNull(last.value) && !slices.ContainsFunc(f.emptyKeys, isOnLastLine) {
		f.emptyKeys = append(f.emptyKeys, emptyKey{at: r.at(last.line), key: fault.Clip(last.key)})
	}
	return f, nil
}

// lastEntry returns the key that a file in block style ends with.
func lastEntry(root *yaml.Node) entry {
	last := entry{value: root}
	for n := root; n.Kind == yaml.MappingNode && n.Style&yaml.FlowStyle == 0 && len(n.Content) > 1; n = last.value {
		key := n.Content[len(n.Content)-2]
		last = entry{key.Value, key.Line, n.Content[len(n.Content)-1]}
	}
	return last
}

// Apply returns the edit that makes a store match the file.
func (f File) Apply(prune bool) edit.Apply {
	e := edit.Apply{Team: f.Team, Prune: prune}
	e.Problems = slices.Clone(f.Problems)
	for _, b := range f.emptyKeys {
		if prune && b.isSection {
			none := "{}"
			if b.key == "expect" || b.key == "groups" {
				none = "[]"
			}
			e.Problems.Add(b.at, fault.Invalidf("%s has no value, as if the file were cut short", b.key).
				WithHint("With --prune, write %s: %s to say that there are none, or remove the key.", b.key, none))
		}
	}
	return e
}

// Warnings name the keys that have no value, and the groups that reach nobody.
func (f File) Warnings() []string { return append(f.emptyKeyWarnings(), f.warnings...) }

func (f File) emptyKeyWarnings() []string {
	byKey := lists.GroupBy(f.emptyKeys, func(b emptyKey) string { return b.key })
	return lists.Map(byKey, func(alike []emptyKey) string {
		lines := slices.Compact(lists.Map(alike, func(b emptyKey) string { return strconv.Itoa(b.at.Line) }))
		return fmt.Sprintf("%s: %s has no value on %s %s, and is read as empty or as its default",
			f.File, alike[0].key, english.Plural(len(lines), "line", "lines"), english.Some(lines, 20))
	})
}

// version checks the file's version. It fails at once for a newer format, whose new keys would all be errors.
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
	var groups []group
	if i := slices.IndexFunc(entries, func(e entry) bool { return e.key == "groups" }); i >= 0 {
		groups, r.ownSettings = lists.Map(r.items(entries[i]), r.group), map[layerKey][]setting{}
	}
	for _, e := range entries {
		switch e.key {
		case "version", "groups", "$schema": // the last is for editors
		case "instance":
			team.Instance = r.instance(e)
		case "workspaces":
			team.Workspaces = readEach(r, e, 2, r.workspace)
		case "roles":
			team.Roles = readEach(r, e, edit.ValuesPerRole, r.role)
		case "members":
			team.Members = readEach(r, e, 3, r.member)
		case "expect":
			team.Expect = r.expectations(e)
		default:
			r.reportUnknownKey(e, "version", "instance", "workspaces", "roles", "members", "groups", "expect")
		}
	}
	if len(groups) > 0 {
		r.expandGroups(groups, &team)
	}
	return team
}

func (r *reader) instance(parent entry) *rbac.Instance {
	instance := rbac.DefaultInstance()
	for _, e := range r.fields(parent) {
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
			r.reportUnknownKey(e, "deployment", "tenant_slots", "tier3_slots", "clusters")
		}
	}
	return &instance
}

func (r *reader) workspace(parent entry) edit.WorkspaceSpec {
	spec := edit.WorkspaceSpec{Mention: parent.mention()}
	for _, e := range r.fields(parent) {
		switch e.key {
		case "renamed_from":
			spec.RenamedFrom = r.name(e).Name
		case "marketplace":
			scalar(r, e, &spec.Marketplace, rbac.ParseBool)
		case "xano_id":
			scalar(r, e, &spec.XanoID, func(text string) (*rbac.XanoID, error) {
				id, err := rbac.ParseXanoID(text)
				return &id, err
			})
		case "tenants":
			spec.Tenants = readEach(r, e, 5, r.tenant)
		default:
			r.reportUnknownKey(e, "marketplace", "xano_id", "tenants", "renamed_from")
		}
	}
	return spec
}

func (r *reader) tenant(parent entry) edit.TenantSpec {
	spec := edit.TenantSpec{Mention: parent.mention(), TenantSettings: rbac.DefaultTenantSettings()}
	for _, e := range r.fields(parent) {
		switch e.key {
		case "renamed_from":
			spec.RenamedFrom = r.name(e).Name
		case "tier":
			scalar(r, e, &spec.Tier, rbac.ParseTier)
		case "rbac":
			scalar(r, e, &spec.RBAC, rbac.ParseBool)
		case "proxy_url":
			scalar(r, e, &spec.ProxyURL, rbac.ParseProxyURL)
		case "active":
			scalar(r, e, &spec.Active, rbac.ParseBool)
		default:
			r.reportUnknownKey(e, "tier", "rbac", "proxy_url", "active", "renamed_from")
		}
	}
	return spec
}

func (r *reader) role(parent entry) edit.RoleSpec {
	spec := edit.RoleSpec{Mention: parent.mention()}
	var settings []setting
	for _, e := range r.fields(parent) {
		switch e.key {
		case "renamed_from":
			spec.RenamedFrom = r.name(e).Name
		case "description":
			spec.Description = r.text(e)
		case "from":
			scalar(r, e, &spec.Values, predefinedValues)
		case "permissions":
			settings = r.settings(e)
		default:
			r.reportUnknownKey(e, "description", "from", "permissions", "renamed_from")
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
		names := lists.Map(rbac.PredefinedRoles(rbac.Cloud), func(r rbac.Role) rbac.Name { return r.Name })
		return rbac.Values{}, fault.Unknown("predefined role", rbac.Name(name), names)
	}
	return role.Values, nil
}
