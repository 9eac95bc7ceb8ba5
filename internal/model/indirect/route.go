package indirect

import (
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// CheckTopic refuses a route, because a route has no indirect ways. The error names the action to ask about instead.
func CheckTopic(topic rbac.Topic) error {
	if !topic.IsRoute() {
		return nil
	}
	return fault.Invalidf("a route is one way in, so it has no indirect ways").
		WithHint("Ask about %s instead.", taskOfRoute(topic.Action))
}

// taskOfRoute returns the action that best matches a route, or else the route's main grant.
func taskOfRoute(route *rbac.Action) rbac.Topic {
	best, bestScore := rbac.Topic{Grant: route.Needs[0]}, 0
	needsOnlyEntry := route.Needs[0] == rbac.Grant{Permission: rbac.PermWorkspace, Level: rbac.Read}
	for action := range rbac.Actions() {
		score := 0
		if action.Needs[0] == route.Needs[0] {
			score = 1 + sharedWords(action, route)
		}
		// If a route needs only entry to the workspace, as the export route does, its path says more than its needs.
		if needsOnlyEntry && action.Place != rbac.AtTenant {
			score = max(score, 2*sharedWords(action, route))
		}
		if score > bestScore {
			best, bestScore = rbac.Topic{Action: action}, score
		}
	}
	return best
}

// sharedWords counts the words of an action's name that are in a route's path, such as "truncate".
// What an action calls a record, a path calls content.
func sharedWords(action, route *rbac.Action) (count int) {
	name := strings.NewReplacer("record", "content", "table.", "", "tenant.", "", "workspace.", "").Replace(action.Name)
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '.' || r == '-' }) {
		if strings.Contains(route.Name, "/"+word) {
			count++
		}
	}
	return count
}
