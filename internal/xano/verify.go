package xano

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Verdict is how a store compares with what can be read of Xano.
type Verdict struct {
	Changes     []rbac.Change    // that a pull would make
	OnlyInStore []rbac.PlaceName // workspaces and active tenants that Xano did not list
	Activity    *Activity        // nil unless it was asked for

	Compared, NotCompared string
	Warnings              []string
}

// Agrees reports whether nothing was found.
func (v Verdict) Agrees() bool {
	return len(v.Changes)+len(v.OnlyInStore) == 0 && (v.Activity == nil || len(v.Activity.Findings) == 0)
}

// Compare compares the instance with a whole team.
func (in *Instance) Compare(s *rbac.State) (v Verdict, err error) {
	changes, warnings, err := edit.Changes(s.Stored(), in.Pull)
	if err != nil {
		return v, err
	}
	v.Warnings = warnings
	if len(in.Withheld) > 0 {
		v.Warnings = append(v.Warnings,
			"not compared without --assume-bit-order, since their meaning is not known: "+english.And(in.Withheld))
	}
	// An id that the store has not recorded is no difference.
	v.Changes = slices.DeleteFunc(changes, func(c rbac.Change) bool {
		return c.Field == rbac.FieldXanoID && c.Before.Text == rbac.XanoID(0).String()
	})
	v.Changes = append(v.Changes, in.otherTemporaryRole(s)...)
	v.OnlyInStore = in.onlyInStore(s)
	tenants := 0
	for _, w := range in.Pull.Workspaces {
		tenants += len(w.Tenants)
	}
	v.Compared = fmt.Sprintf("Compared: %s, %s, and the role of %s.",
		english.Count(len(in.workspaces), "workspace"), english.Count(tenants, "tenant"), in.Pull.Email)
	others := len(s.Members())
	if s.FindMember(in.Pull.Email) != nil {
		others--
	}
	v.NotCompared = fmt.Sprintf("Not checked, since Xano has no route for them: "+
		"other members (the store has %s), their roles, and anyone's overrides.", english.Number(others))
	return v, nil
}

// otherTemporaryRole returns a change if the token's member has temporary roles, and their role in Xano is not the role
// in force. A pull leaves this difference alone, so the pull's changes do not include it.
func (in *Instance) otherTemporaryRole(s *rbac.State) []rbac.Change {
	m := s.FindMember(in.Pull.Email)
	if m == nil || len(m.UnfinishedOn(rbac.OwnRole(), s.Time)) == 0 {
		return nil
	}
	role, inXano := s.RoleByID(m.Role), cmp.Or(s.FindRole(in.Pull.Role), &rbac.Role{Name: in.Pull.Role})
	if role == inXano {
		return nil
	}
	return []rbac.Change{{
		Address: rbac.Address{Kind: rbac.KindMember, Subject: m.ID, Field: rbac.FieldRole},
		Name:    rbac.Name(m.Email),
		Before:  rbac.Recorded{Set: true, Text: string(role.Name)},
		After:   rbac.Recorded{Set: true, Text: string(inXano.Name)},
	}}
}

func (in *Instance) onlyInStore(s *rbac.State) (places []rbac.PlaceName) {
	matches := in.Pull.Match(&s.Team)
	for _, w := range s.Workspaces() {
		var pulled edit.PulledWorkspace
		if i := slices.Index(matches, w); i >= 0 {
			pulled = in.Pull.Workspaces[i]
		} else {
			places = append(places, rbac.PlaceName{Workspace: w.Name})
		}
		for _, name := range s.ActiveTenants(w) {
			hasName := func(t edit.PulledTenant) bool { return rbac.KeyOf(t.Name) == rbac.KeyOf(name) }
			listed := slices.ContainsFunc(pulled.Tenants, hasName)
			if !listed && !in.tenantsUnread[rbac.KeyOf(pulled.Name)] {
				places = append(places, rbac.PlaceName{Workspace: w.Name, Tenant: name})
			}
		}
	}
	return places
}
