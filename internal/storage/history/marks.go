package history

import (
	"context"
	"slices"

	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// WithMarks works out the marks of a team that did not come with its own, such as a team that was taken back a revision
// in memory, or one from a server of an earlier release.
func WithMarks(ctx context.Context, b backend.Backend, s *rbac.Stored) (*rbac.Stored, error) {
	const perRequest = 1000
	if s.Revision == 0 {
		return s, nil
	}
	for members := range slices.Chunk(s.NeedMarks(), perRequest) {
		entries, err := b.History(ctx, backend.Query{To: s.Revision, Subjects: members, Changes: true})
		if err != nil {
			return nil, err
		}
		s = s.WithMarks(entries)
	}
	return s, nil
}

// Before returns the team as it was just before a revision, from the team as that revision left it.
func Before(ctx context.Context, b backend.Backend, after *rbac.Stored, changes []rbac.Change) (*rbac.Stored, error) {
	before, err := after.Rewind(after.Revision-1, []rbac.Entry{{Revision: after.Revision, Changes: changes}})
	if err != nil || !slices.ContainsFunc(changes, rbac.Change.IsToOwnRole) {
		return before, err
	}
	return WithMarks(ctx, b, before)
}
