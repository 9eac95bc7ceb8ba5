package store

import (
	"context"

	"permctl/internal/backend"
	"permctl/internal/edit"
	"permctl/internal/rbac"
)

// Commit implements backend.Backend.
func (s *Store) Commit(ctx context.Context, req backend.Request) (outcome edit.Outcome, err error) {
	if !s.engine.exists() {
		// An edit that is refused must not leave a new store behind.
		if _, err := req.Run(rbac.Empty(), nil); err != nil {
			return edit.Outcome{}, err
		}
	}
	err = s.write(ctx, func(t *tx) error {
		outcome, err = t.commitEdit(req)
		return err
	})
	return outcome, err
}

func (t *tx) commitEdit(req backend.Request) (edit.Outcome, error) {
	state, err := t.load(req.Edit.Scope())
	if err != nil {
		return edit.Outcome{}, err
	}
	result, err := req.Run(state, t.past)
	if err != nil || len(result.Changes) == 0 {
		return result.Outcome, err
	}
	if err := t.save(result.After, result.Changes); err != nil {
		return edit.Outcome{}, err
	}
	if err := t.record(req, result.Summary, result.Changes); err != nil {
		return edit.Outcome{}, err
	}
	result.Revision = t.revision
	return result.Outcome, t.exec("UPDATE permctl SET revision = ?, next_id = ?", t.revision, result.After.NextID())
}

func (t *tx) past(from, to rbac.Revision) ([]rbac.Entry, error) {
	return t.history(backend.Query{From: from, To: to, Changes: true})
}
