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
		return lastNamed(ctx, b, rbac.KindMember, rbac.KeyOf(ref), err)
	}
	return m.ID, nil
}

// WorkspaceID is MemberID for a workspace.
func WorkspaceID(ctx context.Context, b backend.Backend, s *rbac.State, name rbac.Name) (rbac.ID, error) {
	w, err := s.Workspace(name)
	if err != nil {
		return lastNamed(ctx, b, rbac.KindWorkspace, rbac.KeyOf(name), err)
	}
	return w.ID, nil
}

// lastNamed looks in the history for the member or workspace that last had a name which is unknown now.
// If there is none, it returns the error unknown, which the lookup in the present gave.
func lastNamed(ctx context.Context, b backend.Backend, kind rbac.Kind, name rbac.Key, unknown error) (rbac.ID, error) {
	if !fault.Is(unknown, fault.NotFound) {
		return 0, unknown
	}
	entries, err := b.History(ctx, backend.Query{Kind: kind, Changes: true})
	if err != nil {
		return 0, err
	}
	for _, e := range entries {
		for _, c := range e.Changes {
			if rbac.KeyOf(c.Name) == name || kind == rbac.KindMember && rbac.KeyOf(rbac.Email(c.Name).Local()) == name {
				return c.Subject, nil
			}
		}
	}
	return 0, unknown
}
