package store

import (
	"cmp"
	"fmt"

	"permctl/internal/model/rbac"
)

// temporary gives the loaded members their temporary values in the scope.
func (l *loader) temporary() error {
	if !l.has(temporaryTable) || len(l.snap.Members) == 0 {
		return nil
	}
	var filter conditions
	if !l.snap.Scope.Everyone {
		filter.add("member_id IN "+placeholders(len(l.snap.Members)), toArgs(rbac.IDs(l.snap.Members))...)
	}
	if l.snap.Scope.Narrow {
		filter.add("workspace_id IN (0, ?)", l.narrowedTo())
	}
	members := l.membersByID()
	return l.eachTemporary(filter, func(member rbac.ID, t rbac.Temporary) error {
		if members[member] == nil {
			return damaged(l.engine, fmt.Errorf("it holds a temporary value of member %d, who does not exist", member))
		}
		members[member].SetTemporary(t)
		return nil
	})
}

func (t *tx) eachTemporary(filter conditions, each func(member rbac.ID, value rbac.Temporary) error) error {
	var member, workspace, tenant, role, end int64
	var field, text string
	dest := args{&member, &workspace, &tenant, &field, &text, &role, &end}
	return t.query(temporaryTable.selectAll()+filter.where(), filter.params, dest, func() error {
		place := rbac.PlaceID{Workspace: rbac.ID(workspace), Tenant: rbac.ID(tenant)}
		value, err := rbac.DecodeTemporary(place, rbac.Field(field), text, rbac.ID(role))
		if err != nil {
			return unreadable(t.engine, err)
		}
		return each(rbac.ID(member), *value.Temporary)
	})
}

// countAdmins counts the lasting Admins who have no temporary role, in force or to come.
func (t *tx) countAdmins() (n int, err error) {
	query, params := "SELECT count(*) FROM members WHERE role_id = ?", args{rbac.Admin}
	if t.has(temporaryTable) {
		query += " AND NOT EXISTS (SELECT 1 FROM temporary_values " +
			"WHERE member_id = members.id AND workspace_id = 0 AND ends_at > ?)"
		params = append(params, t.now.UnixMicro())
	}
	err = t.query(query, params, args{&n}, nil)
	return n, err
}

// saveTemporary writes all the temporary values of the members afresh.
func (t *tx) saveTemporary(s *rbac.Stored, members []rbac.ID) error {
	if len(members) == 0 {
		return nil
	}
	if err := t.deleteWhere(temporaryTable, "member_id", members); err != nil {
		return err
	}
	rows := t.inserter(temporaryTable)
	for _, id := range members {
		for _, value := range cmp.Or(s.MemberByID(id), &rbac.Member{}).Temporary {
			end := value.Until.UnixMicro()
			if value.Early { // for good, even if the clock is set back
				end = 0
			}
			field, text := s.EncodeTemporary(value)
			rows.add(id, value.Place.Workspace, value.Place.Tenant, string(field), text, value.Role, end)
		}
	}
	return rows.finish()
}
