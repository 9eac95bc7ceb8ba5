package store

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/lists"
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

// saveTemporary stores some changes to temporary values. A member who only gets new values keeps their other rows,
// so that planning a freeze does not write all the earlier freezes again. Any other member's rows are written afresh.
func (t *tx) saveTemporary(s *rbac.Stored, changes []rbac.Change) error {
	var afresh []rbac.ID
	rows := t.inserter(temporaryTable)
	values := map[rbac.ID][]rbac.Temporary{}
	byMember := lists.GroupBy(changes, func(c rbac.Change) rbac.ID { return c.Subject })
	for _, own := range byMember {
		id := own[0].Subject
		if slices.ContainsFunc(own, func(c rbac.Change) bool { return c.Before.Set }) {
			afresh, values[id] = append(afresh, id), cmp.Or(s.MemberByID(id), &rbac.Member{}).Temporary
		} else {
			values[id] = lists.Map(own, func(c rbac.Change) rbac.Temporary { return *c.After.Temporary })
		}
	}
	if err := t.deleteWhere(temporaryTable, "member_id", afresh); err != nil {
		return err
	}
	for _, own := range byMember {
		for _, value := range values[own[0].Subject] {
			end := value.Until.UnixMicro()
			if value.Early { // for good, even if the clock is set back
				end = 0
			}
			field, text := s.EncodeTemporary(value)
			rows.add(own[0].Subject, value.Place.Workspace, value.Place.Tenant, string(field), text, value.Role, end)
		}
	}
	return rows.finish()
}
