package store

import (
	"cmp"
	"fmt"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// save brings the rows of everything that the changes touch into line with the state after them.
func (t *tx) save(s *rbac.Stored, changes []rbac.Change) error {
	// This comes first, since PostgreSQL cannot migrate once rows wait for their checks.
	if err := t.migrateTo(formatFor(changes)); err != nil {
		return err
	}
	if err := t.saveXanoIDs(s, changes); err != nil {
		return err
	}
	if err := t.releaseNames(changes); err != nil {
		return err
	}
	kept, removed := map[rbac.Kind][]rbac.ID{}, map[rbac.Kind][]rbac.ID{}
	var layered []rbac.ID
	var temporary []rbac.Change
	for run := range rbac.Records(changes) {
		switch c := run[0]; {
		case c.Kind == rbac.KindTemporary:
			temporary = append(temporary, run...)
		case c.InLayer():
			layered = append(layered, c.Subject)
		case c.Removes():
			removed[c.Kind] = append(removed[c.Kind], c.Subject)
		default:
			kept[c.Kind] = append(kept[c.Kind], c.Subject)
		}
	}
	if i := s.Instance; kept[rbac.KindInstance] != nil {
		const update = "UPDATE instance SET deployment = ?, tenant_slots = ?, tier3_slots = ?, clusters = ?"
		if err := t.exec(update, i.Deployment, i.TenantSlots, i.Tier3Slots, i.Clusters); err != nil {
			return err
		}
	}
	for _, entities := range entityTables {
		if err := t.deleteWhere(entities.table, "id", removed[entities.kind]); err != nil {
			return err
		}
		rows := t.upserter(entities.table)
		for _, id := range kept[entities.kind] {
			rows.add(entities.row(s, id)...)
		}
		if err := rows.finish(); err != nil {
			return err
		}
	}
	// Tokens are outside revisions, so an undo cannot bring these back.
	if err := t.deleteWhere(tokensTable, "member_id", removed[rbac.KindMember]); err != nil {
		return err
	}
	if len(temporary) > 0 {
		if err := t.indexTemporaryChanges(); err != nil {
			return err
		}
	}
	if err := t.saveTemporary(s, temporary); err != nil {
		return err
	}
	return t.saveLayers(s, lists.Distinct(layered))
}

// releaseNames frees the old names of renamed workspaces, since a pull can give one of them to another.
func (t *tx) releaseNames(changes []rbac.Change) error {
	for i := range changes {
		if c := &changes[i]; c.Kind == rbac.KindWorkspace && c.Field == rbac.FieldName && c.Before.Set && c.After.Set {
			const update = "UPDATE workspaces SET name_key = ? WHERE id = ?"
			if err := t.exec(update, fmt.Sprint(" ", c.Subject), c.Subject); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *tx) saveXanoIDs(s *rbac.Stored, changes []rbac.Change) error {
	var changed []rbac.ID
	for i := range changes {
		if changes[i].Field == rbac.FieldXanoID {
			changed = append(changed, changes[i].Subject)
		}
	}
	if len(changed) == 0 {
		return nil
	}
	if err := t.deleteWhere(xanoWorkspacesTable, "id", changed); err != nil {
		return err
	}
	rows := t.inserter(xanoWorkspacesTable)
	for _, id := range changed {
		if w := s.PlaceByID(rbac.PlaceID{Workspace: id}).Workspace; w != nil && w.XanoID != 0 {
			rows.add(id, w.XanoID)
		}
	}
	return rows.finish()
}

var entityTables = [...]struct {
	kind  rbac.Kind
	table table
	row   func(*rbac.Stored, rbac.ID) args
}{
	{rbac.KindWorkspace, workspacesTable, workspaceRow},
	{rbac.KindTenant, tenantsTable, tenantRow},
	{rbac.KindRole, rolesTable, roleRow},
	{rbac.KindMember, membersTable, memberRow},
}

func workspaceRow(s *rbac.Stored, id rbac.ID) args {
	w := s.PlaceByID(rbac.PlaceID{Workspace: id}).Workspace
	return args{id, w.Name, rbac.KeyOf(w.Name), boolToInt(w.Marketplace)}
}

func tenantRow(s *rbac.Stored, id rbac.ID) args {
	t := s.PlaceByID(rbac.PlaceID{Tenant: id}).Tenant
	return args{id, t.Workspace, t.Name, rbac.KeyOf(t.Name), t.Tier, boolToInt(t.RBAC), t.ProxyURL, boolToInt(t.Active)}
}

func roleRow(s *rbac.Stored, id rbac.ID) args {
	r := s.RoleByID(id)
	return args{id, r.Name, rbac.KeyOf(r.Name), r.Description, encodeValues(r.Values.Held())}
}

func memberRow(s *rbac.Stored, id rbac.ID) args {
	m := s.MemberByID(id)
	return args{id, m.Email, rbac.KeyOf(m.Email), rbac.KeyOf(m.Email.Local()), m.Name, m.Role}
}

// saveLayers writes all the layers of the members afresh.
func (t *tx) saveLayers(s *rbac.Stored, members []rbac.ID) error {
	for _, layers := range []table{workspaceLayersTable, tenantLayersTable} {
		if err := t.deleteWhere(layers, "member_id", members); err != nil {
			return err
		}
	}
	inWorkspaces, inTenants := t.inserter(workspaceLayersTable), t.inserter(tenantLayersTable)
	for _, id := range members {
		m := s.MemberByID(id)
		if m == nil {
			continue
		}
		for _, l := range m.Layers {
			if overrides := encodeValues(l.Overrides.All()); l.Place.Tenant == 0 {
				inWorkspaces.add(int64(id), int64(l.Place.Workspace), overrides)
			} else {
				inTenants.add(int64(id), int64(l.Place.Tenant), nullable(int64(l.Role), l.Role != 0), overrides)
			}
		}
	}
	return cmp.Or(inWorkspaces.finish(), inTenants.finish())
}
