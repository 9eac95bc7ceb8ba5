package rbac

import (
	"errors"
	"slices"
)

// Scope says how much of a team a Team holds. The instance, workspaces, tenants
// and roles are all there, except under OneQuestion; the zero Scope is those alone.
//
// A row that was not loaded would look like Inherit, which could be a wrong yes.
// So looking up a name outside the scope returns ErrOutOfScope, and a method
// that has no error to return panics with it: either is a bug in the caller.
type Scope struct {
	Everyone  bool
	Members   []MemberRef // when not everyone
	HoldersOf Name        // when not everyone: also the members who have this as their regular role

	// Narrow leaves out the members' layers, but for those in Workspace and its tenants.
	Narrow    bool
	Workspace Name

	// OneQuestion lets a store leave out what no question about these members in that workspace can need: the other
	// workspaces with their tenants and layers, and the roles that the members do not have. It may also leave
	// out the marks and the freezes, which decide no question. A store may ignore it.
	OneQuestion Name
}

// ErrOutOfScope reports a read of something that was not loaded.
var ErrOutOfScope = errors.New("read outside the loaded scope")

// Everything is the scope of a whole team.
func Everything() Scope { return Scope{Everyone: true} }

// maxNamed is about where looking members up one by one stops being the quicker way.
const maxNamed = 200

// Only is the scope of some members, with all their layers. For very many, it is everyone.
func Only(members ...MemberRef) Scope {
	if len(members) > maxNamed {
		return Everything()
	}
	return Scope{Members: members}
}

// EveryoneIn is the scope of all members, with their layers in one workspace or, for "", in none.
func EveryoneIn(workspace Name) Scope {
	return Scope{Everyone: true, Narrow: true, Workspace: workspace}
}

// Scope is all that it takes to answer the question, or to say what is wrong with it.
func (a Ask) Scope() Scope {
	scope := Only(a.Member)
	if !a.Topic.IsRoute() { // whose path may name a place
		scope.OneQuestion = a.Workspace
	}
	return scope
}

// Covers reports whether a state of scope s holds all that one of scope other would.
func (s Scope) Covers(other Scope) bool {
	if s.Narrow && (!other.Narrow || KeyOf(s.Workspace) != KeyOf(other.Workspace)) {
		return false
	}
	hasHolders := other.HoldersOf == "" || KeyOf(s.HoldersOf) == KeyOf(other.HoldersOf)
	return s.Everyone || !other.Everyone && hasHolders && !slices.ContainsFunc(other.Members, s.lacks)
}

// HasLayersIn reports whether the scope takes in the members' layers in a workspace.
func (s Scope) HasLayersIn(workspace Name) bool {
	return !s.Narrow || KeyOf(s.Workspace) == KeyOf(workspace)
}

func (s Scope) lacks(member MemberRef) bool {
	return !s.Everyone && !slices.ContainsFunc(s.Members, func(m MemberRef) bool { return KeyOf(m) == KeyOf(member) })
}

// WithHoldersOf returns the scope with the holders of a role too. It leaves out the holders of Suspended, so that
// suspending someone is as quick as it can be.
func (s Scope) WithHoldersOf(role Name) Scope {
	if !s.Everyone && KeyOf(role) != "suspended" {
		s.HoldersOf = role
	}
	return s
}
