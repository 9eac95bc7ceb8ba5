package history

import (
	"context"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// MemberID returns the id of a member. If nobody has that name now, it is the id of the last member who had it.
func MemberID(ctx context.Context, b backend.Backend, s *rbac.State, ref rbac.MemberRef) (rbac.ID, error) {
	m, err := s.Member(ref)
	if err != nil {
		return lastNamed(ctx, b, backend.Query{Kind: rbac.KindMember}, rbac.KeyOf(ref), err)
	}
	return m.ID, nil
}

// WorkspaceID is MemberID for a workspace.
func WorkspaceID(ctx context.Context, b backend.Backend, s *rbac.State, name rbac.Name) (rbac.ID, error) {
	w, err := s.Workspace(name)
	if err != nil {
		return lastNamed(ctx, b, backend.Query{Kind: rbac.KindWorkspace}, rbac.KeyOf(name), err)
	}
	return w.ID, nil
}

// lastNamed looks in the history for the member or the place that last had a name which is unknown now.
// If there is none, it returns the error unknown, which the lookup in the present gave.
func lastNamed(ctx context.Context, b backend.Backend, q backend.Query, name rbac.Key, unknown error) (rbac.ID, error) {
	if !fault.Is(unknown, fault.NotFound) {
		return 0, unknown
	}
	q.Changes = true
	entries, err := b.History(ctx, q)
	if err != nil {
		return 0, err
	}
	for _, e := range entries {
		for _, c := range e.Changes {
			isLocalPart := q.Kind == rbac.KindMember && rbac.KeyOf(rbac.Email(c.Name).Local()) == name
			if rbac.KeyOf(c.Name) == name || isLocalPart {
				return c.Subject, nil
			}
		}
	}
	return 0, unknown
}

// PlaceID is MemberID for a workspace, or for a tenant of it. It also finds a place by a name that it used to have.
func PlaceID(ctx context.Context, b backend.Backend, s *rbac.State, name rbac.PlaceName) (rbac.PlaceID, error) {
	place, unknown := s.Place(name)
	if !fault.Is(unknown, fault.NotFound) {
		return place.ID(), unknown
	}
	workspace, err := WorkspaceID(ctx, b, s, name.Workspace)
	if err != nil || name.Tenant == "" {
		return rbac.PlaceID{Workspace: workspace}, err
	}
	if tenant := s.FindTenant(workspace, name.Tenant); tenant != nil {
		return rbac.PlaceID{Workspace: workspace, Tenant: tenant.ID}, nil
	}
	ofTenants := backend.Query{Kind: rbac.KindTenant, Workspace: workspace}
	tenant, err := lastNamed(ctx, b, ofTenants, rbac.KeyOf(name.Tenant), unknown)
	return rbac.PlaceID{Workspace: workspace, Tenant: tenant}, err
}
