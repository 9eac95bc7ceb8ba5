package client

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// Commit implements backend.Backend.
func (c *Client) Commit(ctx context.Context, req backend.Request) (edit.Outcome, error) {
	kind, data, err := edit.Encode(req.Edit)
	if err != nil {
		return edit.Outcome{}, err
	}
	reply, err := ask[api.CommitReply](ctx, c, api.CommitRoute, api.CommitRequest{
		Kind: kind, Edit: data, Reason: req.Reason, IfRevision: req.IfRevision, Review: req.Review,
		RequestID: backend.RequestID(rand.Text()),
	})
	if req.Review != nil && errors.Is(err, errOldServer) {
		req.Review = nil
		outcome, err := c.Commit(ctx, req)
		outcome.Warnings = append(outcome.Warnings,
			"the server is from an earlier release, so the review itself was not recorded: keep the file")
		return outcome, err
	}
	if pull, ok := req.Edit.(edit.Pull); ok && errors.Is(err, errOldServer) && pull.HasXanoIDs() {
		req.Edit = pull.WithoutXanoIDs()
		outcome, err := c.Commit(ctx, req)
		outcome.Warnings = append(outcome.Warnings,
			"the server is from an earlier release, so Xano's workspace ids were not recorded")
		return outcome, err
	}
	if err != nil {
		return edit.Outcome{}, err
	}
	outcome, err := reply.Model()
	if err != nil {
		return edit.Outcome{}, fault.Uncertainf("the server's reply is not readable: %v", err)
	}
	lacksDates := !c.level.Has(api.Dates) && slices.ContainsFunc(outcome.Changes, rbac.Change.IsToOwnRole)
	if lacksDates || !c.level.Has(api.FullOutcomes) && len(outcome.Changes) > 0 {
		if err := c.fillInOutcome(ctx, req.Edit, &outcome); err != nil {
			outcome.Warnings = append(outcome.Warnings,
				"the server is from an earlier release, so this report may lack new Admins, and later gains and losses")
		}
	}
	return outcome, nil
}

// fillInOutcome works out what an earlier release leaves out of a write's outcome, from the team before and after it.
func (c *Client) fillInOutcome(ctx context.Context, e edit.Edit, o *edit.Outcome) error {
	state, err := c.Load(ctx, rbac.Everything(), backend.Moment{Revision: &o.Revision})
	if err != nil {
		return err
	}
	after := state.Stored()
	before, err := history.Before(ctx, c, after, o.Changes)
	if err != nil {
		return err
	}
	o.Time, o.Impact = after.Time, impact.Of(before, after)
	o.Remarks = edit.Remarks(e, before, after, *o)
	return nil
}

// KeepsEvents reports whether the server, which must have replied once, records reviews and tokens.
func (c *Client) KeepsEvents() bool { return c.level.Has(api.Events) }
