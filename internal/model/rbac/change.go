package rbac

import (
	"time"

	"permctl/internal/base/fault"
)

// Kind says what a change is to. The names are part of the store's format.
type Kind string

// The kinds of change.
const (
	KindInstance   Kind = "instance"
	KindWorkspace  Kind = "workspace"
	KindTenant     Kind = "tenant"
	KindRole       Kind = "role"
	KindMember     Kind = "member"
	KindOverride   Kind = "override"
	KindTenantRole Kind = "tenant_role"
	KindTemporary  Kind = "temporary"
)

// Address says which stored value a change is to. Renames do not move it.
type Address struct {
	Kind    Kind
	Subject ID // the thing; for an override or tenant role, the member
	Place   PlaceID
	Field   Field
	Number  int // of a temporary value
}

// Recorded is one side of a change, as the history has it. The zero value is nothing at all.
type Recorded struct {
	Set  bool
	Text string
	Role ID // where Text is the name that a role had at the time

	Temporary *Temporary // for a change of that kind; Text is then its value without the times
}

// Same reports whether two sides hold the same value, whatever a role was called in each.
func (r Recorded) Same(other Recorded) bool {
	if r.Temporary != nil || other.Temporary != nil {
		return r.Set && other.Set && *r.Temporary == *other.Temporary
	}
	return r == other || r.Role != 0 && r.Role == other.Role
}

// Change is one stored value before and after, with the names that things had then.
type Change struct {
	Address
	Name   Name // of the subject
	Where  PlaceName
	Before Recorded
	After  Recorded
}

// Creates reports whether the change is part of making a workspace, tenant, role or member.
func (c Change) Creates() bool { return !c.InLayer() && !c.Before.Set }

// Removes reports whether the change is part of removing a workspace, tenant, role or member.
func (c Change) Removes() bool { return !c.InLayer() && !c.After.Set }

// Target names what the change is to: "the instance", "tenant shop/acme", "role Support".
func (c Change) Target() string {
	switch c.Kind {
	case KindInstance:
		return "the instance"
	case KindTenant:
		return "tenant " + c.Where.String()
	case KindOverride, KindTenantRole, KindTemporary:
		if c.Where == (PlaceName{}) {
			return string(c.Name)
		}
		return string(c.Name) + " in " + c.Where.String()
	default:
		return string(c.Kind) + " " + string(c.Name)
	}
}

// InLayer reports whether the address is of an override, a tenant role or a temporary value.
// Each of those is part of a member, and is not a record of its own.
func (s Address) InLayer() bool {
	return s.Kind == KindOverride || s.Kind == KindTenantRole || s.Kind == KindTemporary
}

// Actor is who made a change.
type Actor string

// EditKind names a type of edit. The names are part of the store's format and of the server's API.
type EditKind string

// Entry is one revision in a store's history.
type Entry struct {
	Revision Revision
	Time     time.Time
	Actor    Actor
	Reason   string
	Summary  string
	Edit     EditKind // "" if an earlier release made the revision
	Undoes   Revision
	Changes  []Change
}

// UnknownRevision is the error for a revision that a store does not have.
func UnknownRevision(revision, head Revision) error {
	err := fault.New(fault.NotFound, "there is no revision %d: the store is at revision %d", revision, head)
	if revision.LooksLikeATime() {
		return err.WithHint("A bare number is a revision. Write a date as 2026-03-01.")
	}
	return err.OrSee("log")
}
