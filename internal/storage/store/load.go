package store

import (
	"database/sql"
	"fmt"
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// load reads a scope as it is stored now.
func (t *tx) load(scope rbac.Scope) (*rbac.Stored, error) {
	state, err := t.loadValues(scope, nil)
	if err != nil {
		return nil, err
	}
	return t.withMarksAndFreezes(state)
}

// loadValues is load without the marks and the freezes. It also reads the members with some ids.
func (t *tx) loadValues(scope rbac.Scope, also []rbac.ID) (*rbac.Stored, error) {
	snap, err := t.snapshot(scope, also)
	if err != nil {
		return nil, err
	}
	return t.newStored(snap)
}

func (t *tx) snapshot(scope rbac.Scope, also []rbac.ID) (rbac.Snapshot, error) {
	l := loader{tx: t, extraMembers: also, values: valueDecoder{}}
	l.snap = rbac.Snapshot{Revision: t.revision, Time: t.now, NextID: t.nextID, Scope: scope}
	for _, step := range []func() error{l.places, l.members, l.layers, l.temporary, l.roles} {
		if err := step(); err != nil {
			return rbac.Snapshot{}, err
		}
	}
	return l.snap, nil
}

func (t *tx) newStored(snap rbac.Snapshot) (*rbac.Stored, error) {
	state, err := rbac.NewStored(snap)
	if err != nil {
		return nil, damaged(t.engine, err)
	}
	return state, nil
}

// loader fills a snapshot with the rows of its scope.
type loader struct {
	*tx
	snap         rbac.Snapshot
	extraMembers []rbac.ID
	values       valueDecoder

	onlyWorkspace rbac.ID // the workspace of one question, if the others are left out
}

func (l *loader) decode(text string, set func(rbac.Permission, rbac.Levels)) error {
	if err := l.values.decode(text, set); err != nil {
		return unreadable(l.engine, err)
	}
	return nil
}

func (l *loader) places() (err error) {
	i := &l.snap.Instance
	dest := args{&i.Deployment, &i.TenantSlots, &i.Tier3Slots, &i.Clusters}
	if err := l.query(instanceTable.selectAll(), nil, dest, nil); err != nil {
		return err
	}
	if err := l.workspaces(); err != nil {
		return err
	}
	if err := l.xanoIDs(); err != nil {
		return err
	}
	filter := l.workspaceFilter("workspace_id")
	var t rbac.Tenant
	const query = "SELECT id, workspace_id, name, tier, rbac, proxy_url, active FROM tenants"
	l.snap.Tenants, err = collect(l.tx, query+filter.where(), filter.params,
		&t, &t.ID, &t.Workspace, &t.Name, &t.Tier, &t.RBAC, &t.ProxyURL, &t.Active)
	return err
}

// workspaces loads only the workspace that a single question is about, if the scope names it. Otherwise, or if
// that workspace does not exist, it loads them all, so that an error can offer their names.
func (l *loader) workspaces() (err error) {
	const query = "SELECT id, name, marketplace FROM workspaces"
	var w rbac.Workspace
	if name := l.snap.Scope.OneQuestion; name != "" {
		l.snap.Workspaces, err = collect(l.tx, query+" WHERE name_key = ?", args{searchKey(name)},
			&w, &w.ID, &w.Name, &w.Marketplace)
		if err != nil || len(l.snap.Workspaces) == 1 {
			l.onlyWorkspace, l.snap.Scope.Narrow, l.snap.Scope.Workspace = w.ID, true, name
			return err
		}
	}
	l.snap.Workspaces, err = collect(l.tx, query, nil, &w, &w.ID, &w.Name, &w.Marketplace)
	return err
}

// workspaceFilter picks the rows of the one workspace that is loaded, or else all rows.
func (l *loader) workspaceFilter(column string) (filter conditions) {
	if l.onlyWorkspace != 0 {
		filter.add(column+" = ?", l.onlyWorkspace)
	}
	return filter
}

func (l *loader) xanoIDs() error {
	if !l.has(xanoWorkspacesTable) {
		return nil
	}
	var id rbac.ID
	var xanoID rbac.XanoID
	ids := map[rbac.ID]rbac.XanoID{}
	filter := l.workspaceFilter("id")
	err := l.query(xanoWorkspacesTable.selectAll()+filter.where(), filter.params, args{&id, &xanoID}, func() error {
		ids[id] = xanoID
		return nil
	})
	for _, w := range l.snap.Workspaces {
		w.XanoID = ids[w.ID]
	}
	return err
}

func (l *loader) roles() error {
	var r rbac.Role
	var values string
	var filter conditions
	filter.add("id >= ?", rbac.FirstID)
	if l.onlyWorkspace != 0 {
		held := heldRoles(l.snap.Members)
		if !slices.ContainsFunc(held, func(id rbac.ID) bool { return id >= rbac.FirstID }) {
			return nil
		}
		filter.add("id IN "+placeholders(len(held)), toArgs(held)...)
	}
	const query = "SELECT id, name, description, permissions FROM roles"
	return l.query(query+filter.where(), filter.params, args{&r.ID, &r.Name, &r.Description, &values}, func() error {
		role := new(r)
		l.snap.Roles = append(l.snap.Roles, role)
		return l.decode(values, func(p rbac.Permission, levels rbac.Levels) { role.Values[p] = levels })
	})
}

// heldRoles lists the roles that members have anywhere, for good or for a time.
func heldRoles(members []*rbac.Member) (ids []rbac.ID) {
	for _, m := range members {
		ids = append(ids, m.Role)
		for _, layer := range m.Layers {
			ids = append(ids, layer.Role)
		}
		for _, t := range m.Temporary {
			ids = append(ids, t.Role)
		}
	}
	return lists.Distinct(ids)
}

func (l *loader) layers() error {
	filter, some := l.layerFilter()
	if !some {
		return nil
	}
	members := l.membersByID()
	// These are the largest tables, and database/sql scans into plain types without reflection.
	var member, workspace, tenant int64
	var role sql.NullInt64
	var overrides string
	var layer rbac.Layer
	set := layer.Overrides.Set
	m := &rbac.Member{}
	add := func() error {
		if previous := m; m.ID != rbac.ID(member) {
			m = members[rbac.ID(member)]
			if m == nil {
				return damaged(l.engine, fmt.Errorf("it holds overrides of member %d, who does not exist", member))
			}
			if m.Layers == nil { // rows mostly come member by member, and members tend to have as many layers
				m.Layers = make([]rbac.Layer, 0, len(previous.Layers)+1)
			}
		}
		place := rbac.PlaceID{Workspace: rbac.ID(workspace), Tenant: rbac.ID(tenant)}
		layer = rbac.Layer{Place: place, Role: rbac.ID(role.Int64)}
		err := l.decode(overrides, set)
		m.SetLayer(layer)
		return err
	}
	inWorkspaces := workspaceLayersTable.selectAll()
	err := l.query(inWorkspaces+filter.where(), filter.params, args{&member, &workspace, &overrides}, add)
	if err != nil || len(l.snap.Tenants) == 0 {
		return err
	}
	const inTenants = "SELECT member_id, workspace_id, tenant_id, role_id, overrides " +
		"FROM tenant_layers JOIN tenants ON id = tenant_id"
	return l.query(inTenants+filter.where(), filter.params, args{&member, &workspace, &tenant, &role, &overrides}, add)
}

// layerFilter picks the layers in the scope, and reports whether there can be any.
func (l *loader) layerFilter() (filter conditions, some bool) {
	if len(l.snap.Members) == 0 {
		return filter, false
	}
	if !l.snap.Scope.Everyone {
		ids := rbac.IDs(l.snap.Members)
		filter.add("member_id IN "+placeholders(len(ids)), toArgs(ids)...)
	}
	if l.snap.Scope.Narrow {
		if l.narrowedTo() == 0 {
			return filter, false
		}
		filter.add("workspace_id = ?", l.narrowedTo())
	}
	return filter, true
}

// narrowedTo returns the one workspace of a narrow scope, or 0.
func (l *loader) narrowedTo() rbac.ID {
	for _, w := range l.snap.Workspaces {
		if l.snap.Scope.HasLayersIn(w.Name) {
			return w.ID
		}
	}
	return 0
}

func (l *loader) membersByID() map[rbac.ID]*rbac.Member {
	members := make(map[rbac.ID]*rbac.Member, len(l.snap.Members))
	for _, m := range l.snap.Members {
		members[m.ID] = m
	}
	return members
}
