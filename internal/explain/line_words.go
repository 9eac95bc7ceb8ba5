package explain

import (
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Sentences words all that the line says. After the first check, it leaves out who gave the member their role.
func (l Line) Sentences(isFirst bool) string {
	if !isFirst && l.source == rbac.FromRole {
		l.Origins = nil
	}
	parts := slices.Concat([]string{l.Label}, l.Why, mergeOrigins(l.Origins))
	return strings.Join(lists.Map(parts, english.Sentence), " ")
}

// Cause words the line in one sentence: the value that decides it, and who set that value. It leaves out who gave
// the member their role, which is seldom what a reader wonders about.
func (l Line) Cause() string {
	text := l.Why[0]
	if l.Result == Failed && l.grant.Level != rbac.None {
		text = l.grant.Permission.Title() + ": " + text
	} else if l.Result == Failed {
		text = l.Label + ": " + text
	}
	if len(l.Origins) > 0 && l.source != rbac.FromRole {
		text += " (" + strings.Join(mergeOrigins(l.Origins), "; ") + ")"
	}
	return english.Sentence(text)
}

// mergeOrigins names a revision once where it set both a member's role and that role's value.
func mergeOrigins(origins []string) (merged []string) {
	for _, origin := range origins {
		by, isOfValue := strings.CutPrefix(origin, roleValueSet)
		if i := slices.Index(merged, roleGiven+by); isOfValue && i >= 0 {
			merged[i] = "set" + by
		} else {
			merged = append(merged, origin)
		}
	}
	return merged
}
