package accessfile

import (
	"cmp"
	"iter"
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Export writes a whole team as an access file: its lasting values, with each member's regular role and the dates that
// are still to come. The file is sorted, and depends only on the team and its time. It always has every section,
// because --prune leaves a missing section alone.
func Export(s *rbac.Stored) Document {
	var roles []pair
	for _, role := range s.Roles() {
		if !role.Predefined() {
			fields := withoutEmpty(text("description", role.Description), permissions(role.Values.Held()))
			roles = append(roles, mapping(role.Name, fields...))
		}
	}
	return Document{
		number("version", Version),
		mapping("instance",
			text("deployment", s.Instance.Deployment),
			number("tenant_slots", s.Instance.TenantSlots),
			number("tier3_slots", s.Instance.Tier3Slots),
			number("clusters", s.Instance.Clusters)),
		mapping("workspaces", lists.Map(s.Workspaces(), func(w *rbac.Workspace) pair {
			tenants := mapping("tenants", lists.Map(s.Tenants(w), exportTenant)...)
			var xanoID pair
			if w.XanoID != 0 {
				xanoID = number("xano_id", w.XanoID)
			}
			return mapping(w.Name, withoutEmpty(boolean("marketplace", w.Marketplace), xanoID, tenants)...)
		})...),
		mapping("roles", roles...),
		mapping("members", lists.Map(s.Members(), func(m *rbac.Member) pair { return exportMember(s, m) })...),
	}
}

func exportMember(s *rbac.Stored, m *rbac.Member) pair {
	dates := m.Dates(s.Time)
	var until pair
	if !dates.HasEnded() {
		until = date("until", dates.End)
	}
	return mapping(m.Email, withoutEmpty(
		text("name", m.Name), text("role", s.RoleByID(dates.Role).Name), date("starting", dates.Start), until,
		exportLayers(&s.Team, s.LayersOf(m)))...)
}

// ExportFix writes a fix as the lines to merge into an access file.
func ExportFix(s *rbac.State, member rbac.Email, fixes []*rbac.Fix) Document {
	var layers []rbac.Layer
	for _, fix := range fixes {
		layers = append(layers, fix.Layers()...)
	}
	return Document{mapping("members", mapping(member, exportLayers(&s.Team, layers)))}
}

// ExportChanges writes changes to roles' values, overrides and tenant roles as the lines to merge into an access file.
func ExportChanges(changes []rbac.Change) (document Document) {
	for _, c := range changes {
		path := []string{"roles", string(c.Name)}
		if c.InLayer() {
			path = []string{"members", string(c.Name), "workspaces", string(c.Where.Workspace)}
		}
		if c.Where.Tenant != "" {
			path = append(path, "tenants", string(c.Where.Tenant))
		}
		value := pair{key: string(c.Field), scalar: cmp.Or(c.After.Text, rbac.InheritWord)}
		if c.Kind != rbac.KindTenantRole {
			path, value.word = append(path, "permissions"), true
		}
		document = document.with(path, value)
	}
	return document
}

// with adds a value to the mapping at the end of a path of keys.
func (d Document) with(path []string, value pair) Document {
	if len(path) == 0 {
		return append(d, value)
	}
	i := slices.IndexFunc(d, func(p pair) bool { return p.key == path[0] })
	if i < 0 {
		i, d = len(d), append(d, mapping(path[0]))
	}
	d[i].nested = d[i].nested.with(path[1:], value)
	return d
}

func exportTenant(t *rbac.Tenant) pair {
	return mapping(t.Name, withoutEmpty(
		number("tier", t.Tier), boolean("rbac", t.RBAC), text("proxy_url", t.ProxyURL), boolean("active", t.Active))...)
}

// exportLayers nests layers under their workspaces. The layers must be in order: a workspace's own layer first, and
// then the layers of its tenants.
func exportLayers(s *rbac.Team, layers []rbac.Layer) pair {
	var workspaces []pair
	for len(layers) > 0 {
		workspace := s.PlaceByID(layers[0].Place).Workspace
		var own pair
		var tenants []pair
		for ; len(layers) > 0 && layers[0].Place.Workspace == workspace.ID; layers = layers[1:] {
			layer := &layers[0]
			tenant := s.PlaceByID(layer.Place).Tenant
			if tenant == nil {
				own = permissions(layer.Overrides.All())
				continue
			}
			var role pair
			if layer.Role != 0 {
				role = text("role", s.RoleByID(layer.Role).Name)
			}
			tenants = append(tenants, mapping(tenant.Name, withoutEmpty(role, permissions(layer.Overrides.All()))...))
		}
		workspaces = append(workspaces, mapping(workspace.Name, withoutEmpty(own, mapping("tenants", tenants...))...))
	}
	return mapping("workspaces", workspaces...)
}

func permissions(values iter.Seq2[rbac.Permission, rbac.Levels]) pair {
	out := pair{key: "permissions"}
	for p, levels := range values {
		out.nested = append(out.nested, pair{key: p.String(), scalar: p.Format(levels), word: true})
	}
	return out
}
