package fault

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"permctl/internal/base/english"
)

const (
	maxSuggestions = 3
	maxQuoted      = 80
)

// MaxListed is the most known names that an error lists in full.
const MaxListed = 8

// Unknown makes the error for a name that is not known. The hint suggests similar names, or lists all the known names
// if there are few. Otherwise the hint is empty.
func Unknown[S ~string](noun string, name S, known []S) *Error {
	e := New(NotFound, "unknown %s %q", noun, Clip(string(name)))
	if near := Near(name, known); len(near) > 0 {
		e.IsMistypedEmail = strings.Contains(string(name), "@") && strings.Contains(string(near[0]), "@")
		return e.WithHint("Did you mean %s?", english.Or(near))
	}
	if len(known) == 1 {
		return e.WithHint("The only one is %s.", known[0])
	}
	if len(known) > 0 && len(known) <= MaxListed {
		return e.WithHint("Choose from %s.", english.Or(known))
	}
	return e
}

// OrSee suggests a command that lists the known names, unless the error already has a hint.
func (e *Error) OrSee(args ...string) *Error {
	if e.Hint != "" {
		return e
	}
	return e.WithHint("To see what there is:").WithCommand(args...)
}

// Clip shortens users' text to what is worth quoting in a message.
func Clip(text string) string {
	text = Redact(text)
	count := 0
	for i := range text {
		count++
		if count > maxQuoted {
			return text[:i] + "…"
		}
	}
	return text
}

// Near returns the few known names that name most resembles, best first.
func Near[S ~string](name S, known []S) []S {
	type match struct {
		name     S
		distance int
	}
	want := strings.ToLower(Clip(string(name)))
	var matches []match
	for _, k := range known {
		if d, ok := resemblance(want, strings.ToLower(string(k))); ok {
			matches = append(matches, match{k, d})
		}
	}
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.name, b.name))
	})
	var near []S
	for _, m := range matches[:min(len(matches), maxSuggestions)] {
		if m.distance <= matches[0].distance+1 {
			near = append(near, m.name)
		}
	}
	return near
}

// resemblance returns the edit distance between two names, and whether they are similar. It compares emails by the part
// before the @, since a shared domain would make every address look alike.
func resemblance(want, have string) (distance int, near bool) {
	want, _, _ = strings.Cut(want, "@")
	have, _, _ = strings.Cut(have, "@")
	limit := min(len(want)/4+1, 3)
	if len(want) == len(have) && len(want) >= 3 {
		limit = max(limit, 2) // two letters swapped
	}
	if gap := len(want) - len(have); -limit <= gap && gap <= limit {
		if d := levenshtein.ComputeDistance(want, have); d <= limit {
			return d, true
		}
	}
	return limit, len(want) >= 3 && strings.Contains(have, want)
}
