package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// Leaver is someone who was removed in the period, or who is removed or Suspended here but still in Xano.
// In a review of some workspaces, it is also a member who had sensitive access there and can no longer enter.
type Leaver struct {
	Email rbac.Email
	Role  rbac.Name // their last role here, or their role in Xano

	Removal     *rbac.Entry // nil for someone who is still in Xano, or still a member
	WasAdmin    bool        // earlier in the period
	IsSuspended bool
	InXano      bool // by the last mark
	Had         []Had
}

// Words says what became of the leaver, and what they had.
func (l Leaver) Words() string { return strings.Join(l.Sentences(), ". ") }

// Sentences is Words, with each sentence apart.
func (l Leaver) Sentences() []string { return append([]string{l.fate()}, HadWords(l.Had)...) }

func (l Leaver) fate() string {
	switch {
	case l.IsSuspended:
		return fmt.Sprintf("suspended here, still %s in Xano", l.Role)
	case l.InXano:
		return fmt.Sprintf("removed here, still %s in Xano", l.Role)
	case l.Removal == nil:
		return fmt.Sprintf("is %s, and can no longer enter what is reviewed here", l.Role)
	}
	role := string(l.Role)
	if l.WasAdmin {
		role = "an Admin and then " + role
	}
	return fmt.Sprintf("was %s, and was removed by %s on %s",
		role, l.Removal.Actor, when.Day(l.Removal.Time))
}

// leavers lists first those who are still in Xano, and then the others, the latest first.
func (r *Review) leavers(admins map[rbac.ID]bool) []Leaver {
	var removed []rbac.ID
	removals := map[rbac.ID]Leaver{}
	for i, e := range r.MemberHistory {
		for _, c := range e.Changes {
			_, hasLater := removals[c.Subject]
			if c.Field == rbac.FieldRole && c.Removes() && !hasLater && r.State.MemberByID(c.Subject) == nil {
				removed = append(removed, c.Subject)
				role := r.regularRoleAtRemoval(e.Revision, c)
				removals[c.Subject] = Leaver{
					Email: rbac.Email(c.Name), Role: rbac.Name(role.Text), Removal: &r.MemberHistory[i],
					WasAdmin: admins[c.Subject] && role.Role != rbac.Admin, Had: r.Had[c.Subject],
				}
			}
		}
	}
	var leavers []Leaver
	for _, m := range r.stillInXano() {
		leavers = append(leavers, Leaver{
			Email: m.Email, Role: r.InXano.RoleByID(m.Role).Name,
			IsSuspended: r.inStore(m) != nil, InXano: true, Had: r.Had[m.ID],
		})
		delete(removals, m.ID)
	}
	for _, id := range removed {
		if leaver, ok := removals[id]; ok {
			leavers = append(leavers, leaver)
		}
	}
	return leavers
}

// noteShutOut lists as a leaver a member who has no row in a review of some workspaces, but had sensitive access there.
func (r *Review) noteShutOut(p *Person) {
	isInWorkspace := func(h Had) bool { return h.Permission.Scope() != rbac.InstanceScope }
	isListed := func(l Leaver) bool { return l.Email == p.Email && l.IsSuspended }
	if slices.ContainsFunc(p.Had, isInWorkspace) && !slices.ContainsFunc(r.Leavers, isListed) {
		r.Leavers = append(r.Leavers, Leaver{Email: p.Email, Role: p.Role.Name, Had: p.Had})
	}
}

// regularRoleAtRemoval returns the regular role of a member whom a revision removed. It takes the change that removed
// their lasting role, which is Suspended for a member with an end.
func (r *Review) regularRoleAtRemoval(revision rbac.Revision, removal rbac.Change) rbac.Recorded {
	i, found := slices.BinarySearchFunc(r.TemporaryHistory, revision, func(e rbac.Entry, wanted rbac.Revision) int {
		return cmp.Compare(wanted, e.Revision) // the newest is first
	})
	role := removal.Before
	if !found || role.Role != rbac.Suspended {
		return role
	}
	e := r.TemporaryHistory[i]
	for _, c := range e.Changes {
		t := c.Before.Temporary
		heldRole := c.Subject == removal.Subject && c.IsToOwnRole() && t != nil && t.Role != rbac.Suspended
		if heldRole && t.Unfinished(e.Time) && (role.Temporary == nil || t.Number < role.Temporary.Number) {
			role = c.Before
		}
	}
	return role
}

// stillInXano lists those who, by the mark, are in Xano though removed here, or active there though Suspended here.
func (r *Review) stillInXano() []*rbac.Member {
	if r.InXano == nil {
		return nil
	}
	return slices.DeleteFunc(r.InXano.Members(), func(there *rbac.Member) bool {
		here := r.inStore(there)
		return here != nil && (here.Role != rbac.Suspended || there.Role == rbac.Suspended)
	})
}

// inStore finds a member of Xano's team in the store, and inXano does the reverse. Xano knows people by email, so
// someone who was removed from the store and invited again is still the same person in Xano.
func (r *Review) inStore(there *rbac.Member) *rbac.Member {
	return cmp.Or(r.State.MemberByID(there.ID), r.State.FindMember(there.Email))
}

func (r *Review) inXano(here *rbac.Member) *rbac.Member {
	if r.InXano == nil {
		return nil
	}
	return cmp.Or(r.InXano.FindMember(here.Email), r.InXano.MemberByID(here.ID))
}

// StillInXano returns the leavers who, by the last mark, are still in Xano.
func (r *Review) StillInXano() []Leaver {
	return slices.DeleteFunc(slices.Clone(r.Leavers), func(l Leaver) bool { return !l.InXano })
}
