package explain

import (
	"cmp"
	"context"
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// markedMember is a member as they were when Xano was last marked as matching the store.
type markedMember struct {
	state  *rbac.State
	member *rbac.Member // nil if the member did not exist yet
}

// ReadMark loads the store's last mark, if there is one, so that explanations also say what Xano answers.
func (x *Explainer) ReadMark(ctx context.Context, b backend.Backend, m *rbac.Member) error {
	mark, err := backend.LastMark(ctx, b)
	if mark == nil {
		return err
	}
	// Match members as the steps for Xano do: by the member's present email first, and otherwise by their id.
	email := x.emailAt(m, mark.Revision)
	s, err := b.Load(ctx, rbac.Only(m.Email.Ref(), email.Ref()), mark.Moment())
	if err == nil {
		x.atLastMark = &markedMember{s, cmp.Or(s.FindMember(m.Email), s.MemberByID(m.ID))}
	}
	return err
}

func (x *Explainer) emailAt(m *rbac.Member, revision rbac.Revision) rbac.Email {
	email := m.Email
	for _, e := range x.History {
		for _, c := range e.Changes {
			if e.Revision > revision && c.Subject == m.ID && c.Field == rbac.FieldEmail && c.Before.Set {
				email = rbac.Email(c.Before.Text)
			}
		}
	}
	return email
}

// inXano answers a question as of the mark. It also names the member, workspace or tenant that Xano lacks, if any.
func (x *Explainer) inXano(q rbac.Question) (allowed bool, missing string) {
	s, place := x.atLastMark.state, q.Topic.Narrow(q.Place)
	if x.atLastMark.member == nil {
		return false, string(q.Member.Email)
	}
	there, exists := s.SamePlace(place, &x.State.Team)
	switch {
	case !exists && there.Workspace == nil:
		return false, "the workspace"
	case !exists:
		return false, "the tenant"
	}
	q.Member, q.Place = x.atLastMark.member, there
	return x.allows(s, q), ""
}

// XanoNote says which answers are still different in Xano. The questions are about one member at one place.
func (x *Explainer) XanoNote(questions ...rbac.Question) string {
	if x.atLastMark == nil || x.Present != nil {
		return ""
	}
	var differing []string
	for _, q := range questions {
		allowed, missing := x.inXano(q)
		answer := english.YesNo(allowed)
		switch {
		case allowed == x.allows(x.State, q):
		case missing != "":
			return fmt.Sprintf("Not in Xano yet: %s is not there, so it is still no.", missing)
		case len(questions) == 1:
			return fmt.Sprintf("Not in Xano yet: there it is still %s.", answer)
		default:
			differing = append(differing, fmt.Sprintf("%s for %s", answer, q.Topic))
		}
	}
	if len(differing) == 0 {
		return ""
	}
	return "Not in Xano yet: there it is still " + english.Some(differing, 8) + "."
}

// XanoPlacesNote names the places where any of a member's answers is still different in Xano.
func (x *Explainer) XanoPlacesNote(q rbac.Question) string {
	if x.atLastMark == nil || x.Present != nil {
		return ""
	}
	var places []string
	for _, q.Place = range x.State.Places() {
		if x.differsInXano(q) {
			places = append(places, q.Place.Name().String())
		}
	}
	if len(places) == 0 {
		return ""
	}
	return "Not in Xano yet: there their access is still different in " + english.Some(places, MaxNamedPlaces) + "."
}

// differsInXano reports whether any grant that is decided at a question's place has another answer in Xano.
func (x *Explainer) differsInXano(q rbac.Question) bool {
	for p := range rbac.Permissions() {
		for level := range p.Full().Each() {
			q := about(q, p, level)
			if !q.Topic.AskableAt(q.Place) || q.Topic.Narrow(q.Place) != q.Place {
				continue
			}
			if allowed, _ := x.inXano(q); allowed != x.allows(x.State, q) {
				return true
			}
		}
	}
	return false
}
