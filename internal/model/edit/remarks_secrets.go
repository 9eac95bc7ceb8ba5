package edit

import (
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// secretsToRotate says which secrets the members who leave by a write could read just before it, directly or not.
// Both teams must be at the time of the write.
func secretsToRotate(before, after *rbac.Stored) []Remark {
	leavers := leaversOf(before, after)
	if len(leavers) == 0 {
		return nil
	}
	secrets := secretsRead{
		state: before.WithoutMembers(), places: map[rbac.PlaceID]bool{}, ofRoles: map[roleAt]bool{},
	}
	places := before.Places()
	readers := slices.DeleteFunc(leavers, func(m *rbac.Member) bool { return !secrets.add(atWork(before, m), places) })
	if len(readers) == 0 {
		return nil
	}
	text := "Secrets to consider rotating: " + english.Some(rbac.Emails(readers), fewNames) + " could read " +
		secrets.words(places)
	if len(readers) > 1 {
		text += ", between them"
	}
	return []Remark{{Kind: Secrets, Text: text + "."}}
}

// leaversOf lists, as they were before it, the members whom a write removes, suspends for good, or gives an end or an
// earlier end.
func leaversOf(before, after *rbac.Stored) (leavers []*rbac.Member) {
	for _, id := range rbac.TouchedMembers(before, after) {
		old, m := before.MemberByID(id), after.MemberByID(id)
		if old == nil {
			continue
		}
		was, is := old.Dates(before.Time), rbac.Dates{Role: rbac.Suspended}
		if m != nil {
			is = m.Dates(after.Time)
		}
		endsSooner := !is.End.IsZero() && (was.End.IsZero() || is.End.Before(was.End))
		if m == nil || was.Role != rbac.Suspended && (is.Role == rbac.Suspended || endsSooner) {
			leavers = append(leavers, old)
		}
	}
	return leavers
}

// atWork returns a member in force. Someone who is suspended only for a while still knows what they read before, so
// they get their regular role.
func atWork(s *rbac.Stored, m *rbac.Member) *rbac.Member {
	inForce := *s.MemberAt(m, s.Time)
	if dates := m.Dates(s.Time); inForce.Role == rbac.Suspended && dates.Start.IsZero() {
		inForce.Role = dates.Role
	}
	return &inForce
}

// secretsRead gathers the places whose secrets some members can read. The instance stands for cluster credentials.
type secretsRead struct {
	state   *rbac.State
	places  map[rbac.PlaceID]bool
	ofRoles map[roleAt]bool // the answer for a member who has no layers in the place's workspace
}

type roleAt struct {
	role  rbac.ID
	place rbac.PlaceID
}

// add notes the places whose secrets a member can read, and reports whether there are any.
func (s secretsRead) add(m *rbac.Member, places []rbac.Place) (readsSome bool) {
	withLayers := rbac.WorkspacesOf(m)
	for _, place := range places {
		key := roleAt{m.Role, place.ID()}
		reads, isKnown := s.ofRoles[key]
		if slices.Contains(withLayers, key.place.Workspace) {
			reads = s.canRead(m, place)
		} else if !isKnown {
			reads = s.canRead(m, place)
			s.ofRoles[key] = reads
		}
		if reads {
			s.places[key.place], readsSome = true, true
		}
	}
	return readsSome
}

func (s secretsRead) canRead(m *rbac.Member, place rbac.Place) bool {
	topics := indirect.Secrets.Topics(place)
	if place.Workspace == nil {
		topics = []rbac.Topic{{Grant: rbac.Grant{Permission: rbac.PermClusterSecrets, Level: rbac.Read}}}
	}
	return slices.ContainsFunc(topics, func(topic rbac.Topic) bool {
		return indirect.Allows(s.state, rbac.Question{Member: m, Place: place, Topic: topic})
	})
}

// words gives "environment variables in shop; tenant secrets in all tenants; cluster credentials".
func (s secretsRead) words(places []rbac.Place) string {
	var parts []string
	workspaces := slices.DeleteFunc(slices.Clone(places[1:]), func(p rbac.Place) bool { return p.Tenant != nil })
	if where := s.where(workspaces, "workspaces"); where != "" {
		parts = append(parts, "environment variables in "+where)
	}
	tenants := slices.DeleteFunc(slices.Clone(places), func(p rbac.Place) bool { return p.Tenant == nil })
	if where := s.where(tenants, "tenants"); where != "" {
		parts = append(parts, "tenant secrets in "+where)
	}
	if s.places[rbac.PlaceID{}] {
		parts = append(parts, "cluster credentials")
	}
	return strings.Join(parts, "; ")
}

// where names those of some places whose secrets can be read or, if they are many, the exceptions.
func (s secretsRead) where(places []rbac.Place, noun string) string {
	const fewPlaces, mostPlaces = 4, 12
	names := func(areRead bool) []string {
		isOther := func(p rbac.Place) bool { return s.places[p.ID()] != areRead }
		picked := slices.DeleteFunc(slices.Clone(places), isOther)
		return lists.Map(picked, func(p rbac.Place) string { return p.Name().String() })
	}
	read, others := names(true), names(false)
	switch {
	case len(read) <= fewPlaces || len(others) >= min(len(read), mostPlaces):
		return english.Some(read, mostPlaces)
	case len(others) == 0:
		return "all " + noun
	}
	return "all " + noun + " but " + english.And(others)
}
