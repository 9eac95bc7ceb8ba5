package accessfile

import (
	"context"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Store is an access file as a read-only backend, with no history.
type Store struct {
	File
	Stored *rbac.Stored
}

// NewStore reads an access file as a whole team.
func NewStore(file input.File) (*Store, error) {
	parsed, err := Parse(file)
	if err != nil {
		return nil, err
	}
	result, err := edit.Plan(rbac.Empty(), parsed.Apply(false), nil)
	if err != nil {
		return nil, err
	}
	return &Store{parsed, result.After}, nil
}

// Load returns the whole team, whatever the scope.
func (s *Store) Load(_ context.Context, _ rbac.Scope, at backend.Moment) (*rbac.State, error) {
	if !at.IsNow() {
		return nil, fault.Invalidf("%s is an access file, which has no history for --at", s.Team.File).
			WithHint("Ask an earlier version of the file, or the store that it was applied to.")
	}
	return s.Stored.At(time.Now()), nil
}

// Commit always refuses.
func (s *Store) Commit(context.Context, backend.Request) (edit.Outcome, error) {
	return edit.Outcome{}, ReadOnly(s.Team.File)
}

// ReadOnly is the error for a write to an access file.
func ReadOnly(path string) error {
	return fault.Refusedf("%s is an access file, which commands cannot change", path).
		WithHint("Edit the file, or apply it to a store and change that. --dry-run works on it as it is.")
}

// History is always empty.
func (*Store) History(context.Context, backend.Query) ([]rbac.Entry, error) { return nil, nil }

// Close does nothing.
func (*Store) Close() error { return nil }
