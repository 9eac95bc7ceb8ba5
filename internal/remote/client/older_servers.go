package client

import (
	"context"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/remote/api"
	"permctl/internal/storage/backend"
)

// AdaptEdit returns an edit as the server will take it, so that a preview shows what will happen. It refuses an edit
// that a server of an earlier release would carry out differently from what the user meant: for example, a change of
// role that would also remove a contractor's end.
func (c *Client) AdaptEdit(ctx context.Context, e edit.Edit) (_ edit.Edit, warnings []string, err error) {
	if !edit.MayMeetLimits(e) {
		return e, nil, nil
	}
	if c.level == 0 {
		_, err = c.Whoami(ctx)
	}
	if err != nil || c.level.Has(api.Dates) || !c.level.Has(api.TemporaryValues) {
		return e, nil, err
	}
	e, wasFreeze := edit.WithoutFreeze(e)
	if wasFreeze {
		warnings = append(warnings,
			"the server is from an earlier release, so this does not reach members or workspaces that come later")
	}
	if c.level.HasOnlyPlainValues() && edit.IsTemporary(e) {
		e = edit.ForSecondRelease(e)
		warnings = append(warnings, edit.SecondReleaseWarnings(e)...)
	}
	state, err := c.Load(ctx, e.Scope(), backend.Moment{})
	if err != nil {
		return nil, nil, err
	}
	const hint = "Nothing was written. Upgrade permctl on the server."
	switch result, err := edit.Plan(state.Stored(), e, backend.Past(ctx, c)); {
	case fault.Is(err, fault.Upgrade):
		return nil, nil, fault.From(err).WithHint(hint)
	case result.NeedsDates:
		return nil, nil, fault.New(fault.Upgrade, "the server at %s is from an earlier release, "+
			"which would not keep to a member's dates or to a temporary limit in this change", c.options.URL).WithHint(hint)
	}
	return e, warnings, nil // any other refusal comes again with the write
}
