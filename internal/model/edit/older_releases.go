package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// ForSecondRelease returns a temporary edit as the second release means it, for a client or a server of that
// release. There a cell has one temporary value, which is whole and starts at once. The edit is refused wherever
// that would differ from today's rules. Any other edit means the same to both.
func ForSecondRelease(e Edit) Edit {
	switch e := e.(type) {
	case Invite:
		e.secondRelease = true
		return e
	case Assign:
		e.secondRelease = true
		return e
	case AssignInTenant:
		e.secondRelease = true
		return e
	case SetOverrides:
		e.secondRelease = true
		return e
	}
	return e
}

// SecondReleaseWarnings says what an edit loses by being carried out by the second release.
func SecondReleaseWarnings(e Edit) []string {
	if set, ok := e.(SetOverrides); ok && slices.ContainsFunc(set.Settings, rbac.Setting.IsRelative) {
		return []string{"the server is from an earlier release, which stores a temporary += or -= as the whole value " +
			"that it gives now: that does not follow a later change of role"}
	}
	return nil
}

func (s setter) layAsSecondRelease(m *rbac.Member, t rbac.Temporary) (hasEffect bool, _ error) {
	if t.IsRelative() {
		trial := m.Clone()
		s.Lay(trial, t, func(rbac.Temporary) bool { return true })
		t.Relative, t.Value = rbac.Setting{}, s.MemberAt(trial, s.Time).Value(t.Cell)
		if !s.HasThroughout(trial, t.Cell, t.Value, t.Span) {
			cause := fmt.Sprintf("for %s, what lies beneath the += or -= changes before it ends", m.Email)
			return false, needsThirdRelease(cause)
		}
	}
	hasEffect, err := s.repeats.lay(m, t)
	if slices.ContainsFunc(m.UnfinishedOn(t.Cell, s.Time), func(t rbac.Temporary) bool { return !t.IsPlain() }) {
		return false, needsThirdRelease(fmt.Sprintf("%s has another temporary value there", m.Email))
	}
	return hasEffect, err
}

func needsThirdRelease(cause string) error {
	return fault.New(fault.Upgrade, "%s, which an earlier release cannot handle: upgrade permctl", cause).
		WithHint("Nothing was written.")
}

// WithoutFreeze returns an edit as a server that knows no freezes carries it out, and reports whether it was a freeze.
func WithoutFreeze(e Edit) (_ Edit, wasFreeze bool) {
	set, ok := e.(SetOverrides)
	if !ok || !set.isFreeze() {
		return e, false
	}
	set.noFreeze = true
	return set, true
}

// WithoutDates returns an import without its members' dates, and reports whether it had any.
func WithoutDates(e Edit) (_ Edit, hadDates bool) {
	sheet, ok := e.(Import)
	if !ok {
		return e, false
	}
	sheet.Rows = slices.Clone(sheet.Rows)
	for i, row := range sheet.Rows {
		hadDates = hadDates || !row.Start.IsZero() || !row.End.IsZero()
		sheet.Rows[i].Start, sheet.Rows[i].End = Date{}, Date{}
	}
	return sheet, hadDates
}

// HasSameChanges reports whether two outcomes, which were worked out from one team, leave that team the same.
func (o Outcome) HasSameChanges(other Outcome) bool {
	return slices.EqualFunc(o.Changes, other.Changes, func(a, b rbac.Change) bool {
		return a.Address == b.Address && a.After.Same(b.After)
	})
}

// NeedsDates reports whether a release that knows no dates or limits would give an edit another result.
func NeedsDates(e Edit, result Result) bool {
	sheet, isImport := e.(Import)
	if result.NeedsDates || !isImport {
		return result.NeedsDates
	}
	// Such a release passes over a row that has the member's lasting role. So a row that says Suspended would leave a
	// contractor their access.
	keepsLastingRole := map[rbac.Key]bool{}
	for _, row := range sheet.Rows {
		keepsLastingRole[rbac.KeyOf(row.Email)] = true
	}
	for _, c := range result.Changes {
		if c.IsToOwnRole() && c.Kind == rbac.KindMember {
			delete(keepsLastingRole, rbac.KeyOf(c.Name))
		}
	}
	return slices.ContainsFunc(result.Changes, func(c rbac.Change) bool {
		return c.IsToOwnRole() && keepsLastingRole[rbac.KeyOf(c.Name)]
	})
}

// CheckOlderPreview refuses the result of an edit if a release that knows no dates or freezes would have shown another
// result in its preview. Whoever confirmed that preview has not agreed to this result.
func CheckOlderPreview(s *rbac.Stored, e Edit, past Past, result Result) error {
	differs := NeedsDates(e, result)
	if !differs && len(s.FreezeSteps()) > 0 {
		shown, err := Plan(s.WithFreezeSteps(nil), e, past)
		differs = err != nil || !shown.HasSameChanges(result.Outcome)
	}
	if !differs || result.IsEmpty() {
		return nil
	}
	return fault.New(fault.Upgrade, "a member's dates or a temporary limit make this change differ "+
		"from what this release shows in a preview: upgrade permctl").
		WithHint("Nothing was written. The server is from a later release.")
}

// MayMeetLimits reports whether what an edit does can depend on members' dates and on temporary limits.
func MayMeetLimits(e Edit) bool {
	switch e.(type) {
	case Assign, AssignInTenant, SetOverrides, Copy, Apply, Import, ImportOverrides, Pull:
		return true
	case SetRole, DeleteRole, ImportRoles, SetInstance, SetTenant: // they can change what a temporary inherit gives
		return true
	}
	return IsTemporary(e)
}
