package explain

import (
	"fmt"
	"slices"
	"time"

	"permctl/internal/english"
	"permctl/internal/rbac"
)

// recent is how long after a change a member may well still be inside with their old access.
const recent = 7 * 24 * time.Hour

// Time writes a time for people. It is in UTC, since the text gets pasted to readers elsewhere.
func Time(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 UTC") }

// origins says who put in place each of the stored values behind a source.
func (w *wording) origins(p rbac.Permission, source rbac.Source) []string {
	st := &w.d.Standing
	member, place := st.Member.ID, st.Place.ID()
	var origins []string
	add := func(what string, slot rbac.Slot) {
		if entry := w.lastChange(slot); entry != nil {
			origins = append(origins, what+" "+byline(entry))
		}
	}
	role, given := st.Role, rbac.Slot{Kind: rbac.KindMember, Subject: member, Field: rbac.FieldRole}
	switch {
	case source == rbac.FromWorkspaceOverride:
		place.Tenant = 0
		fallthrough
	case source == rbac.FromTenantOverride:
		add("set", rbac.Slot{Kind: rbac.KindOverride, Subject: member, Place: place, Field: p.Field()})
		return origins
	case source == rbac.FromTenantRole, source == rbac.FromSuspension && role.ID != rbac.Suspended:
		role, given.Kind, given.Place = st.TenantRole, rbac.KindTenantRole, place
	}
	add("role given", given)
	add("role's value set", rbac.Slot{Kind: rbac.KindRole, Subject: role.ID, Field: p.Field()})
	if role.ID == rbac.Developer && p == rbac.PermTenantSecrets {
		add("deployment set", deploymentSlot())
	}
	return origins
}

func deploymentSlot() rbac.Slot {
	return rbac.Slot{Kind: rbac.KindInstance, Field: rbac.FieldDeployment}
}

func byline(e *rbac.Entry) string {
	text := fmt.Sprintf("by %s on %s, revision %d", e.Actor, Time(e.Time), e.Revision)
	if e.Reason != "" {
		text += `: "` + e.Reason + `"`
	}
	return text
}

func (x *Explainer) lastChange(slot rbac.Slot) *rbac.Entry {
	for i := range x.History {
		for j := range x.History[i].Changes {
			if x.History[i].Changes[j].Slot == slot {
				return &x.History[i]
			}
		}
	}
	return nil
}

// TimeNote says which revision an answer about the past is from, or else warns
// of a recent change that a member who is still inside has not got yet.
func (x *Explainer) TimeNote(m *rbac.Member) string {
	if x.Present != nil {
		return fmt.Sprintf("This is the team as it was at revision %d; the store is at revision %d.", x.State.Revision, x.Present.Revision)
	}
	for _, e := range x.History {
		joined := slices.ContainsFunc(e.Changes, func(c rbac.Change) bool { return c.Subject == m.ID && c.Creates() })
		if joined || x.Now.Sub(e.Time) > recent {
			break
		}
		if slices.ContainsFunc(e.Changes, func(c rbac.Change) bool { return movesAccess(c, m) }) {
			return fmt.Sprintf("Their access last changed on %s (revision %d). If they were inside the instance then, "+
				"they keep what they had until they leave and enter again; --at %d shows what that is.", Time(e.Time), e.Revision, e.Revision-1)
		}
	}
	return ""
}

func movesAccess(c rbac.Change, m *rbac.Member) bool {
	if c.Kind == rbac.KindRole {
		_, isPermission := rbac.FindPermission(string(c.Field))
		return isPermission && m.Holds(c.Subject)
	}
	return c.Subject == m.ID && (c.InLayer() || c.Field == rbac.FieldRole) || c.Slot == deploymentSlot() && m.Holds(rbac.Developer)
}

// ReentryNote says whether entering again would change the answers to questions
// about the past, of one member at one place. It follows any renames.
func (x *Explainer) ReentryNote(questions ...rbac.Question) string {
	if x.Present == nil {
		return ""
	}
	var changed []string
	for _, then := range questions {
		now, place := then, then.Place.ID()
		now.Member, now.Place = x.Present.MemberByID(then.Member.ID), x.Present.PlaceByID(place)
		if now.Member == nil || now.Place.ID() != place {
			return "That member or place has been removed since. Any that has the name now is a new one: ask without --at."
		}
		switch allowed := x.Present.Allows(now); {
		case allowed == x.State.Allows(then):
		case len(questions) > 1:
			changed = append(changed, then.Topic.MainGrant().Permission.String())
		case allowed:
			return "Entering again would change the answer: it is now yes."
		default:
			return "Entering again would change the answer: it is now no."
		}
	}
	if len(changed) > 0 {
		return "Entering again would change the answer for " + english.Some(slices.Compact(changed), 8) + "."
	}
	return "Entering again would not change the answer."
}
