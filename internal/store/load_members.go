package store

import (
	"slices"
	"strings"

	"permctl/internal/lists"
	"permctl/internal/rbac"
)

func (l *loader) members() (err error) {
	if l.snap.Scope.Everyone {
		l.snap.Members, err = l.readMembers(conditions{})
		return err
	}
	var picked conditions
	if keys := toArgs(lists.Map(l.snap.Scope.Members, searchKey[rbac.MemberRef])); len(keys) > 0 {
		picked.add("email_key IN "+marks(len(keys)), keys...)
		picked.add("local_key IN "+marks(len(keys)), keys...)
	}
	if len(l.also) > 0 {
		picked.add("id IN "+marks(len(l.also)), toArgs(l.also)...)
	}
	if len(picked.tests) > 0 {
		if l.snap.Members, err = l.readMembers(conditions{[]string{strings.Join(picked.tests, " OR ")}, picked.params}); err != nil {
			return err
		}
	}
	if missed := unmatched(l.snap.Scope.Members, l.snap.Members); len(missed) > 0 {
		everyone, err := l.readMembers(conditions{})
		if err != nil {
			return err
		}
		l.snap.Directory = rbac.Emails(everyone)
		l.snap.Members = append(l.snap.Members, named(missed, everyone, l.snap.Members)...)
	}
	l.snap.Admins, err = l.countAdmins()
	return err
}

func (t *tx) readMembers(c conditions) ([]*rbac.Member, error) {
	var m rbac.Member
	return collect(t, "SELECT id, email, name, role_id FROM members"+c.where(), c.params, &m, &m.ID, &m.Email, &m.Name, &m.Role)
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

// named picks from everyone those who have one of the display names, and are not loaded yet.
func named(refs []rbac.MemberRef, everyone, loaded []*rbac.Member) []*rbac.Member {
	names := lists.Map(refs, rbac.Look[rbac.MemberRef])
	return slices.DeleteFunc(everyone, func(m *rbac.Member) bool {
		return m.Name == "" || !slices.Contains(names, rbac.Look(m.Name)) || slices.ContainsFunc(loaded, func(other *rbac.Member) bool { return other.ID == m.ID })
	})
}
