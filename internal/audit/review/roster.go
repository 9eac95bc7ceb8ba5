package review

import (
	"math"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

// Roster knows who had each email at each revision, so that a decision follows the person and not the address.
type Roster struct {
	Now *rbac.State

	byEmail, byLocal map[rbac.Key][]*tenure
	lastEmails       map[rbac.ID]rbac.Email
}

// tenure is the revisions in which one member had one email. It includes from, and does not include until.
type tenure struct {
	member      rbac.ID
	from, until rbac.Revision
}

// NewRoster takes a whole team, and its history of changes to members, newest first.
func NewRoster(now *rbac.State, history []rbac.Entry) *Roster {
	r := &Roster{now, map[rbac.Key][]*tenure{}, map[rbac.Key][]*tenure{}, map[rbac.ID]rbac.Email{}}
	earliest := map[rbac.ID]*tenure{}
	add := func(member rbac.ID, email rbac.Email, until rbac.Revision) {
		t := &tenure{member: member, until: until}
		whole, local := rbac.KeyOf(email), rbac.KeyOf(email.Local())
		r.byEmail[whole] = append(r.byEmail[whole], t)
		r.byLocal[local] = append(r.byLocal[local], t)
		if earliest[member] == nil {
			r.lastEmails[member] = email
		}
		earliest[member] = t
	}
	for _, m := range now.Members() {
		add(m.ID, m.Email, math.MaxInt64)
	}
	for _, e := range history {
		for _, c := range e.Changes {
			if c.Field != rbac.FieldEmail {
				continue
			}
			if t := earliest[c.Subject]; c.After.Set && t != nil {
				t.from = e.Revision
			}
			if c.Before.Set {
				add(c.Subject, rbac.Email(c.Before.Text), e.Revision)
			}
		}
	}
	return r
}

// Find returns whom a name meant at a revision, or now for nil. If the name meant nobody then, Find returns the only
// person who ever had the name.
func (r *Roster) Find(ref rbac.MemberRef, revision *rbac.Revision) (signoff.Subject, error) {
	at := r.Now.Revision
	if revision != nil {
		at = *revision
	}
	tenures := r.tenures(ref)
	isAnotherTime := func(t *tenure) bool { return at < t.from || at >= t.until }
	then := membersOf(slices.DeleteFunc(slices.Clone(tenures), isAnotherTime))
	ever := membersOf(tenures)
	switch {
	case len(then) == 1:
		return r.subject(then[0]), nil
	case len(then) > 1:
		emails := lists.Map(then, func(id rbac.ID) rbac.Email { return r.lastEmails[id] })
		return signoff.Subject{}, fault.Invalidf("%q could be %s", ref, english.Or(emails)).
			WithHint("Give the whole email.")
	case len(ever) == 0 || revision == nil && len(r.Now.Named(ref)) > 0:
		m, err := r.Now.Member(ref) // by display name, or else for the near matches
		if err != nil {
			return signoff.Subject{}, err
		}
		return r.subject(m.ID), nil
	case len(ever) == 1:
		return r.subject(ever[0]), nil
	}
	return signoff.Subject{}, fault.Invalidf("nobody was %s at revision %d, and several people have been", ref, at).
		WithHint("Give the row a revision at which the one who is meant had that email.")
}

// WasShared reports whether more than one person has had a name.
func (r *Roster) WasShared(ref rbac.MemberRef) bool { return len(membersOf(r.tenures(ref))) > 1 }

func (r *Roster) tenures(ref rbac.MemberRef) []*tenure {
	if tenures := r.byEmail[rbac.KeyOf(ref)]; tenures != nil {
		return tenures
	}
	return r.byLocal[rbac.KeyOf(ref)]
}

func membersOf(tenures []*tenure) []rbac.ID {
	return lists.Distinct(lists.Map(tenures, func(t *tenure) rbac.ID { return t.member }))
}

func (r *Roster) subject(member rbac.ID) signoff.Subject {
	return signoff.Subject{ID: member, Email: r.lastEmails[member], Gone: r.Now.MemberByID(member) == nil}
}
