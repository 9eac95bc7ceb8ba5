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
	Stored *rbac.Stored // as of the zero time, when every date in the file is still to come
}

// NewStore reads an access file as a whole team.
func NewStore(file input.File) (*Store, error) {
	parsed, err := Parse(file)
	if err != nil {
		return nil, err
	}
	result, err := edit.Plan(rbac.Empty().AsOf(time.Now()), parsed.Apply(false), nil)
	if err != nil {
		return nil, err
	}
	team, err := withAllDates(result.After.AsOf(time.Time{}), parsed.Members)
	if err != nil {
		return nil, err
	}
	return &Store{parsed, team}, nil
}

// withAllDates gives the members of a team the role and the dates that their entries have. Applying a file leaves no
// trace of a start that has passed, or of the role before an end that has passed, and a question about the past needs
// both.
func withAllDates(s *rbac.Stored, entries []edit.MemberSpec) (*rbac.Stored, error) {
	draft := s.Draft()
	for _, entry := range entries {
		start, end := entry.Starting.At, entry.Until.At
		if start.IsZero() && end.IsZero() {
			continue
		}
		m := s.FindMember(entry.Email).Clone()
		m.Role, m.Temporary, m.Marks = s.FindRole(entry.Role.Name).ID, nil, rbac.Marks{}
		switch {
		case m.Role == rbac.Suspended:
		case end.IsZero():
			m.SetStart(start, s.Time)
		case start.Before(end):
			m.SetEnd(end, s.Time)
			m.SetStart(start, s.Time)
		default: // they left before they were to start
			m.Role = rbac.Suspended
		}
		if err := draft.PutMember(m); err != nil {
			return nil, err
		}
	}
	return draft.Finish()
}

// Load returns the whole team, whatever the scope. At another time, only the members' dates make a difference.
func (s *Store) Load(_ context.Context, _ rbac.Scope, at backend.Moment) (*rbac.State, error) {
	switch {
	case at.Revision != nil:
		return nil, fault.Invalidf("%s is an access file, which has no revisions", s.Team.File).
			WithHint("Give a time, or ask an earlier version of the file, or the store that it was applied to.")
	case at.Time != nil:
		return s.Stored.AsOf(*at.Time).InForce(), nil
	}
	return s.Stored.AsOf(time.Now()).InForce(), nil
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
