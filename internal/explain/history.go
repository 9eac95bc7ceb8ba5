package explain

import (
	"fmt"
	"strings"

	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// The first words of the origins of a value that comes from a role.
const (
	roleGiven    = "role given"
	roleValueSet = "role's value set"
)

// origins says who set each of the stored values that a source depends on.
func (w *wording) origins(p rbac.Permission, source rbac.Source) []string {
	st := &w.d.Standing
	member, place := st.Member.ID, st.Place.ID()
	var origins []string
	temporary := map[rbac.Address]bool{} // the addresses at which a temporary value hides the lasting value
	for _, t := range st.TemporaryBehind(p) {
		origin := fmt.Sprintf("%s lasts until %s", w.State.Describe(t), when.UTC(t.Until))
		if !w.isDate(st.Member, t) {
			origins = append(origins, origin+w.givenBy(st.Member, t))
		} else if t.Role != rbac.Suspended {
			words := nonEmpty(dateWords(w.datesOf(st.Member)), w.datesOrigin(st.Member))
			origins = append(origins, strings.Join(words, "; "))
		}
		// A += or -= leaves the lasting override in view, if there is one.
		if !t.IsRelative() || !w.State.AsStored(st.Member).Value(t.Cell).Overridden {
			t.Number = 0
			temporary[t.Address(member)] = true
		}
	}
	if source == rbac.FromSuspension && w.isOutsideDates() {
		return nonEmpty(append(origins, w.datesOrigin(st.Member))...)
	}
	add := func(what string, address rbac.Address) {
		covered := temporary[rbac.Address{
			Kind: rbac.KindTemporary, Subject: address.Subject, Place: address.Place, Field: address.Field,
		}]
		if entry := w.lastChange(address); entry != nil && !covered {
			origins = append(origins, what+" "+byline(entry, ", revision "+entry.Revision.String()))
		}
	}
	role, given := st.Role, rbac.Address{Kind: rbac.KindMember, Subject: member, Field: rbac.FieldRole}
	switch {
	case source == rbac.FromWorkspaceOverride:
		place.Tenant = 0
		fallthrough
	case source == rbac.FromTenantOverride:
		add("set", rbac.Address{Kind: rbac.KindOverride, Subject: member, Place: place, Field: p.Field()})
		return origins
	case source == rbac.FromTenantRole, source == rbac.FromSuspension && role.ID != rbac.Suspended:
		role, given.Kind, given.Place = st.TenantRole, rbac.KindTenantRole, place
	}
	add(roleGiven, given)
	add(roleValueSet, rbac.Address{Kind: rbac.KindRole, Subject: role.ID, Field: p.Field()})
	if role.ID == rbac.Developer && p == rbac.PermTenantSecrets {
		add("deployment set", deploymentAddress())
	}
	return origins
}

func deploymentAddress() rbac.Address {
	return rbac.Address{Kind: rbac.KindInstance, Field: rbac.FieldDeployment}
}

// Byline says who made a revision, when, and why.
func Byline(e rbac.Entry) string { return byline(&e, "") }

func byline(e *rbac.Entry, number string) string {
	text := fmt.Sprintf("by %s on %s%s", e.Actor, when.UTC(e.Time), number)
	if e.Reason != "" {
		text += `: "` + e.Reason + `"`
	}
	return text
}

func (x *Explainer) lastChange(address rbac.Address) *rbac.Entry {
	for i := range x.History {
		for j := range x.History[i].Changes {
			if x.History[i].Changes[j].Address == address {
				return &x.History[i]
			}
		}
	}
	return nil
}
