package store

import (
	"context"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Commit implements backend.Backend.
func (s *Store) Commit(ctx context.Context, req backend.Request) (outcome edit.Outcome, err error) {
	if !s.engine.exists() {
		// An edit that is refused must not leave a new store behind.
		if _, err := req.Run(rbac.Empty().AsOf(s.options.Clock()), nil); err != nil {
			return edit.Outcome{}, err
		}
	}
	err = s.write(ctx, func(t *tx) error {
		// Look for a repeated request before checking the token: the first try may have taken away the sender's own
		// right to write.
		done, err := column[rbac.Revision](t, "SELECT revision FROM revisions WHERE request_id = ?", req.ID)
		if err != nil {
			return err
		}
		if len(done) > 0 {
			outcome, err = t.replay(req.Edit, done[0])
			return err
		}
		if req.Actor, err = s.authorize(t, req.Actor); err != nil {
			return err
		}
		if req.Review != nil {
			outcome, err = t.commitReview(req)
		} else {
			outcome, err = t.commitEdit(req)
		}
		return err
	})
	return outcome, err
}

// commitReview is commitEdit, and then records the review, whether or not the edit made a revision.
func (t *tx) commitReview(req backend.Request) (edit.Outcome, error) {
	isRepeat, err := t.hasEventOf(req.ID)
	if err != nil || isRepeat { // a review that changed nothing has no revision to find it by
		return edit.Outcome{Revision: t.revision, Time: t.now}, err
	}
	outcome, err := t.commitEdit(req)
	if err != nil {
		return edit.Outcome{}, err
	}
	event := backend.Event{Kind: backend.ReviewEvent, Actor: req.Actor}
	event.Reason, event.Review = req.Reason, req.Review
	if len(outcome.Changes) > 0 {
		event.Revision = outcome.Revision
	}
	return outcome, t.addEvent(event, req.ID)
}

// replay gives the outcome that an edit had when it became a revision.
func (t *tx) replay(e edit.Edit, revision rbac.Revision) (edit.Outcome, error) {
	madeAt, err := t.madeAt(revision)
	if err != nil {
		return edit.Outcome{}, err
	}
	before, err := t.loadAt(rbac.Everything(), backend.Moment{Revision: new(revision - 1), Time: new(timeOf(madeAt))})
	if err != nil {
		return edit.Outcome{}, err
	}
	result, err := edit.Run(before.Stored(), e, t.past)
	result.Revision = revision
	return result.Outcome, err
}

func (t *tx) commitEdit(req backend.Request) (edit.Outcome, error) {
	state, err := t.load(req.Edit.Scope())
	if err != nil {
		return edit.Outcome{}, err
	}
	result, err := req.Run(state, t.past)
	if err != nil || result.IsEmpty() {
		return result.Outcome, err
	}
	lostTokens, err := TokenWarnings(result.Outcome, t.countTokens)
	if err != nil {
		return edit.Outcome{}, err
	}
	result.Warnings = append(lostTokens, result.Warnings...)
	events, err := t.lostTokenEvents(result.Changes, req)
	if err != nil {
		return edit.Outcome{}, err
	}
	if err := t.save(result.After, result.Changes); err != nil {
		return edit.Outcome{}, err
	}
	if err := t.recordDueTimes(t.revision+1, result.Changes); err != nil {
		return edit.Outcome{}, err
	}
	if err := t.record(req, result); err != nil {
		return edit.Outcome{}, err
	}
	if err := t.addFreezeSteps(result.FreezeSteps); err != nil {
		return edit.Outcome{}, err
	}
	for _, event := range events {
		if err := t.addEvent(event, ""); err != nil {
			return edit.Outcome{}, err
		}
	}
	result.Revision = t.revision
	return result.Outcome, t.exec("UPDATE permctl SET revision = ?, next_id = ?", t.revision, result.After.NextID())
}

func (t *tx) past(from, to rbac.Revision, subjects ...rbac.ID) ([]rbac.Entry, error) {
	return t.history(backend.Query{From: from, To: to, Subjects: subjects, Changes: true})
}
