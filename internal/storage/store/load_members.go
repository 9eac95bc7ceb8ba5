package store

import (
	"database/sql"
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

func (l *loader) members() (err error) {
	if l.snap.Scope.Everyone {
		l.snap.Members, err = l.readMembers(conditions{})
		return err
	}
	var picked conditions
	if keys := toArgs(lists.Map(l.snap.Scope.Members, searchKey[rbac.MemberRef])); len(keys) > 0 {
		picked.add("email_key IN "+placeholders(len(keys)), keys...)
		picked.add("local_key IN "+placeholders(len(keys)), keys...)
	}
	if len(l.extraMembers) > 0 {
		picked.add("id IN "+placeholders(len(l.extraMembers)), toArgs(l.extraMembers)...)
	}
	if role := l.snap.Scope.HoldersOf; role != "" {
		const roleID = "(SELECT id FROM roles WHERE name_key = ?)"
		picked.add("role_id = "+roleID, searchKey(role))
		if l.has(temporaryTable) { // for the members who have the role until their end
			picked.add("role_id = ? AND EXISTS (SELECT 1 FROM temporary_values "+
				"WHERE member_id = members.id AND workspace_id = 0 AND role_id = "+roleID+")",
				rbac.Suspended, searchKey(role))
		}
	}
	if len(picked.tests) > 0 {
		anyOf := conditions{[]string{strings.Join(picked.tests, " OR ")}, picked.params}
		if l.snap.Members, err = l.readMembers(anyOf); err != nil {
			return err
		}
	}
	if missed := unmatched(l.snap.Scope.Members, l.snap.Members); len(missed) > 0 {
		if err := l.loadByDisplayName(missed); err != nil {
			return err
		}
	}
	l.snap.Admins, err = l.countAdmins()
	return err
}

// loadByDisplayName loads the members whose display names match some references. It also loads
// everyone's email, for an error to offer near matches from.
func (l *loader) loadByDisplayName(refs []rbac.MemberRef) error {
	// Two joined strings load several times as fast as a row for each member. No email or name holds a line break.
	var emails, names sql.NullString
	const query = "SELECT string_agg(email, ?), string_agg(nullif(name, ''), ?) FROM members"
	if err := l.query(query, args{"\n", "\n"}, args{&emails, &names}, nil); err != nil {
		return err
	}
	l.snap.Directory = make([]rbac.Email, 0, strings.Count(emails.String, "\n")+1)
	for email := range strings.Lines(emails.String) {
		l.snap.Directory = append(l.snap.Directory, rbac.Email(strings.TrimSuffix(email, "\n")))
	}
	looks := lists.Map(refs, rbac.VisibleKey[rbac.MemberRef])
	alike := lists.Distinct(slices.DeleteFunc(strings.Split(names.String, "\n"), func(name string) bool {
		return name == "" || !slices.Contains(looks, rbac.VisibleKey(name))
	}))
	if len(alike) == 0 {
		return nil
	}
	found, err := l.readMembers(conditions{[]string{"name IN " + placeholders(len(alike))}, toArgs(alike)})
	l.snap.Members = append(l.snap.Members, withDisplayNames(refs, found, l.snap.Members)...)
	return err
}

func (t *tx) readMembers(c conditions) ([]*rbac.Member, error) {
	var m rbac.Member
	const query = "SELECT id, email, name, role_id FROM members"
	return collect(t, query+c.where(), c.params, &m, &m.ID, &m.Email, &m.Name, &m.Role)
}

// searchKey returns an empty key for text that cannot be a name. PostgreSQL would refuse some of that as a parameter.
func searchKey[S ~string](ref S) rbac.Key {
	if rbac.CheckText("name", string(ref)) != nil {
		return ""
	}
	return rbac.KeyOf(ref)
}

// unmatched returns the references that fit no member's email. They may be display names.
func unmatched(refs []rbac.MemberRef, members []*rbac.Member) []rbac.MemberRef {
	return slices.DeleteFunc(slices.Clone(refs), func(ref rbac.MemberRef) bool {
		return slices.ContainsFunc(members, func(m *rbac.Member) bool { return ref.Matches(m.Email) })
	})
}

// withDisplayNames returns the members whose display name matches a reference, and who are not loaded yet.
func withDisplayNames(refs []rbac.MemberRef, everyone, loaded []*rbac.Member) []*rbac.Member {
	names := lists.Map(refs, rbac.VisibleKey[rbac.MemberRef])
	return slices.DeleteFunc(everyone, func(m *rbac.Member) bool {
		isNamed := m.Name != "" && slices.Contains(names, rbac.VisibleKey(m.Name))
		return !isNamed || slices.ContainsFunc(loaded, func(other *rbac.Member) bool { return other.ID == m.ID })
	})
}
