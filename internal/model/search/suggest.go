package search

import (
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// ParseTopic accepts exactly what rbac.ParseTopic does.
// For an unknown question, its error offers the best readings of the words.
func ParseTopic(text string) (rbac.Topic, error) {
	const most = 3
	topic, err := rbac.ParseTopic(text)
	if err != nil && isPasted(text) {
		return topic, fault.Invalidf("the question looks like a curl command or a line of a log, " +
			"and a question is only a method and a URL").
			WithHint("To have the route found in it, give it to explain with --ticket.")
	}
	if !fault.Is(err, fault.NotFound) || rbac.LooksLikeRoute(text) || hasUsefulHint(text, fault.From(err)) {
		return topic, err
	}
	readings := Words(fault.Clip(text))
	_, rest, _ := strings.Cut(fault.Clip(text), " ")
	onlyTheLevelFits := strings.HasPrefix(err.Error(), "unknown permission") && Words(rest) == nil
	if len(readings) == 0 || onlyTheLevelFits {
		return topic, err
	}
	names := lists.Map(readings[:min(most, len(readings))], func(r Reading) string { return r.Topic.String() })
	return topic, fault.New(fault.NotFound, "unknown question %q", fault.Clip(text)).
		WithHint("Did you mean %s?", english.Or(names))
}

// isPasted reports whether a text looks like a curl command or a line of a log, and not just a method and a path.
func isPasted(text string) bool {
	fields := strings.Fields(strings.TrimSuffix(strings.TrimSpace(text), " HTTP/1.1"))
	isCurl := len(fields) > 1 && fields[0] == "curl"
	return isCurl || rbac.LooksLikeRoute(text) && (len(fields) > 2 || strings.HasPrefix(text, `{"`))
}

// hasUsefulHint reports whether an error suggests a near match that would turn the text into a valid question. A near
// match for a level helps only if a permission follows the level.
func hasUsefulHint(text string, err *fault.Error) bool {
	if !strings.HasPrefix(err.Hint, "Did you mean") {
		return false
	}
	_, rest, _ := strings.Cut(strings.TrimSpace(text), " ")
	_, known := rbac.FindPermission(strings.TrimSpace(rest))
	return known || !strings.HasPrefix(err.Message, "unknown level")
}

// Entries lists the names of the catalog's actions and permissions that fit some words, best first.
// An entry that the words name exactly comes first.
func Entries(words string) (names []string) {
	if p, ok := rbac.FindPermission(strings.TrimSpace(words)); ok {
		names = append(names, p.String())
	}
	readings := Words(words)
	if topic, err := rbac.ParseTopic(words); err == nil && !topic.IsRoute() {
		readings = slices.Insert(readings, 0, Reading{Topic: topic})
	}
	for _, r := range readings {
		if r.Topic.Action != nil {
			names = append(names, r.Topic.Action.Name)
		} else {
			names = append(names, r.Topic.Grant.Permission.String())
		}
	}
	return lists.Distinct(names)
}
