package view

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Roughly how many characters a short report has for a list of names, beside a label on 80 columns.
const (
	oneLine  = 60
	twoLines = 2 * oneLine
)

// countWithin returns how many names fit in some room. The first name always does.
func countWithin[S ~string](names []S, room int) int {
	for i, name := range names {
		if room -= len(name) + len(", "); room < 0 {
			return max(i, 1)
		}
	}
	return len(names)
}

// namesWithin lists the names that fit in some room, and counts the rest.
func namesWithin[S ~string](names []S, room int) string {
	count := countWithin(names, room)
	if count == len(names)-1 { // "and 1 more" would save little
		count++
	}
	return english.Some(names, count)
}

// membersInBrief names a few members, or counts many.
func membersInBrief(members []rbac.Email) string {
	if len(members) <= 2 || countWithin(members, oneLine) == len(members) {
		return english.And(members)
	}
	return english.Count(len(members), "member")
}

// withoutFollowers leaves out each tenant whose workspace is among the places.
func withoutFollowers(places []rbac.PlaceName) []rbac.PlaceName {
	has := map[rbac.PlaceName]bool{}
	for _, place := range places {
		has[place] = true
	}
	return slices.DeleteFunc(lists.Distinct(places), func(place rbac.PlaceName) bool {
		return place.Tenant != "" && has[rbac.PlaceName{Workspace: place.Workspace}]
	})
}

// placesInBrief names a few places, or counts many: "sandbox and shop", or "6 workspaces and the instance".
func placesInBrief(places []rbac.PlaceName) string {
	var workspaces, tenants, instance []string
	for _, place := range places {
		switch {
		case place.Tenant != "":
			tenants = append(tenants, place.String())
		case place.Workspace != "":
			workspaces = append(workspaces, place.String())
		default:
			instance = []string{place.String()}
		}
	}
	inBrief := func(names []string, noun string) []string {
		const room = 40
		if countWithin(names, room) < len(names) {
			return []string{english.Count(len(names), noun)}
		}
		return slices.Sorted(slices.Values(names))
	}
	return english.And(slices.Concat(inBrief(workspaces, "workspace"), inBrief(tenants, "tenant"), instance))
}

// emailList matches three or more members as package english joins them, with its count of the rest if there is one.
var emailList = regexp.MustCompile(`((?:[^\s@]+@\S+, )+[^\s@]+@\S+) and (?:([\d,]+) more|([^\s@]+@\S*[^\s,;:.]))`)

// cutMemberLists cuts each list of members in a remark or a warning to a number of names. Those are sentences by the
// time that they get here, since a server may have written them.
func cutMemberLists(text string, limit int) string {
	return emailList.ReplaceAllStringFunc(text, func(list string) string {
		parts := emailList.FindStringSubmatch(list)
		names := strings.Split(parts[1], ", ")
		rest, err := strconv.Atoi(strings.ReplaceAll(parts[2], ",", ""))
		if err != nil { // the list ends with a name
			names, rest = append(names, parts[3]), 0
		}
		if len(names)+rest <= limit+1 || len(names) <= limit {
			return list
		}
		return strings.Join(names[:limit], ", ") + " and " + english.Number(len(names)-limit+rest) + " more"
	})
}
