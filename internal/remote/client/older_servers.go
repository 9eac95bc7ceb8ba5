package client

import (
	"context"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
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
	if err != nil || c.level.Has(api.Dates) {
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
	past := backend.Past(ctx, c)
	result, err := edit.Run(state.Stored(), e, past)
	switch {
	case fault.Is(err, fault.Upgrade):
		return nil, nil, fault.From(err).WithHint(hint)
	case err != nil: // the server might let it pass, for example an expectation that a contractor breaks
		return nil, nil, err
	}
	if plain, aboutDates := withoutIdleDates(state.Stored(), e, past, result); plain != nil {
		return plain, append(warnings, aboutDates...), nil
	}
	if edit.NeedsDates(e, result) {
		return nil, nil, fault.New(fault.Upgrade, "the server at %s is from an earlier release, "+
			"which would not keep to a member's dates or to a temporary limit in this change", c.options.URL).
			WithHint(hint)
	}
	return e, warnings, nil
}

// withoutIdleDates takes the dates out of an import if they make no difference to its result, so that an older
// server still takes a directory that has everyone's first day. It also returns the warnings about those dates.
// It returns nil for any other edit.
func withoutIdleDates(s *rbac.Stored, e edit.Edit, past edit.Past, result edit.Result) (edit.Edit, []string) {
	plain, hadDates := edit.WithoutDates(e)
	if !hadDates {
		return nil, nil
	}
	without, err := edit.Run(s, plain, past)
	if err != nil || edit.NeedsDates(plain, without) || !without.HasSameChanges(result.Outcome) {
		return nil, nil
	}
	comesAgain := func(warning string) bool { return slices.Contains(without.Warnings, warning) }
	return plain, slices.DeleteFunc(result.Warnings, comesAgain)
}
