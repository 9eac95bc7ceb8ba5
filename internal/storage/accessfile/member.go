package accessfile

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func (r *reader) member(parent entry) edit.MemberSpec {
	spec := edit.MemberSpec{Email: rbac.Email(parent.key), Line: parent.line}
	for _, e := range r.fields(parent) {
		switch e.key {
		case "renamed_from":
			spec.RenamedFrom = rbac.Email(r.name(e).Name)
		case "name":
			spec.Name = r.text(e)
		case "role":
			spec.Role = r.name(e)
		case "starting":
			scalar(r, e, &spec.Starting, parseStart)
		case "until":
			scalar(r, e, &spec.Until, parseEnd)
		case "workspaces":
			layersIn := func(workspace entry) []edit.LayerSpec { return r.layers(parent, workspace) }
			spec.Layers = slices.Concat(readEach(r, e, 1, layersIn)...)
		default:
			r.reportUnknownKey(e, "name", "role", "starting", "until", "workspaces", "renamed_from")
		}
	}
	return spec
}

// layers reads a member's layers in a workspace's tenants, and in the workspace itself.
func (r *reader) layers(member, workspace entry) (layers []edit.LayerSpec) {
	layer := edit.LayerSpec{Workspace: workspace.mention()}
	for _, e := range r.fields(workspace) {
		switch e.key {
		case "permissions":
			settings := r.settings(e)
			layer.Overrides = r.overrides(settings, placeholderWorkspace())
			if r.ownSettings != nil {
				r.ownSettings[layerKey{rbac.KeyOf(member.key), rbac.KeyOf(workspace.key)}] = settings
			}
		case "tenants":
			layers = readEach(r, e, 2, func(tenant entry) edit.LayerSpec { return r.tenantLayer(workspace, tenant) })
		default:
			r.reportUnknownKey(e, "permissions", "tenants")
		}
	}
	return append(layers, layer)
}

// placeholderID stands for a workspace or tenant that has not been looked up yet.
const placeholderID = rbac.FirstID

func placeholderWorkspace() rbac.PlaceID { return rbac.PlaceID{Workspace: placeholderID} }

func (r *reader) tenantLayer(workspace, tenant entry) edit.LayerSpec {
	layer := edit.LayerSpec{Workspace: workspace.mention(), Tenant: tenant.mention()}
	for _, e := range r.fields(tenant) {
		switch e.key {
		case "role":
			if role := r.name(e); rbac.KeyOf(role.Name) != rbac.InheritWord {
				layer.Role = role
			}
		case "permissions":
			layer.Overrides = r.overrides(r.settings(e), rbac.PlaceID{Workspace: placeholderID, Tenant: placeholderID})
		default:
			r.reportUnknownKey(e, "role", "permissions")
		}
	}
	return layer
}

func (r *reader) overrides(settings []setting, place rbac.PlaceID) (overrides rbac.Overrides) {
	for _, s := range settings {
		r.check(s.line, overrides.Apply(s.Setting, place, rbac.None))
	}
	r.countValues(countOverrides(&overrides))
	return overrides
}

func countOverrides(overrides *rbac.Overrides) (n int) {
	for range overrides.All() {
		n++
	}
	return n
}

type setting struct {
	rbac.Setting
	line int
}

// settings reads a mapping of permissions. A mapping has no order, so "all" goes first wherever it stands.
func (r *reader) settings(parent entry) []setting {
	var settings []setting
	for _, e := range r.entriesBy(parent, permissionIdentity) {
		value := r.levels(e)
		s, err := rbac.NewSetting(e.key, rbac.Assign, value)
		switch {
		case !r.check(e.line, err):
		case s.All:
			settings = slices.Insert(settings, 0, setting{s, e.line})
		default:
			settings = append(settings, setting{s, e.line})
		}
	}
	return settings
}

// levels reads a permission's value, which may be a list, as in content: [read, update].
func (r *reader) levels(e entry) string {
	if e.value.Kind != yaml.SequenceNode {
		return r.text(e)
	}
	return strings.Join(lists.Map(r.items(e), r.text), " ")
}

// permissionIdentity returns the same key for a permission's name, key and title, so that duplicates are found.
func permissionIdentity(key string) rbac.Key {
	if p, ok := rbac.FindPermission(key); ok {
		return rbac.Key(p.String())
	}
	return rbac.KeyOf(key)
}
