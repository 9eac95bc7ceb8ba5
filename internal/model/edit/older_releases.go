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

// MayMeetLimits reports whether what an edit does can depend on members' dates and on temporary limits.
func MayMeetLimits(e Edit) bool {
	switch e.(type) {
	case Assign, AssignInTenant, SetOverrides, Copy, Apply, Import, ImportOverrides, Pull:
		return true
	}
	return IsTemporary(e)
}
