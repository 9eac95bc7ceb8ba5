package rbac

import (
	"cmp"
	_ "embed"
	"net/url"
	"slices"
	"strings"
	"sync"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
)

// routeTable has a row for each route of Xano's Metadata API: method, path, place, needs, conditions and basis.
//
//go:embed routes.tsv
var routeTable string

// routes parses the table on first use, so that only a command that is asked about a route pays for it.
var routes = sync.OnceValue(func() (actions []*Action) {
	_, rows, _ := strings.Cut(routeTable, "\n")
	list := func(cell string) []string {
		return strings.FieldsFunc(strings.TrimPrefix(cell, "-"), func(r rune) bool { return r == ';' })
	}
	condition := func(text string) Condition { return Condition(strings.TrimSpace(text)) }
	for row := range strings.Lines(rows) {
		cells := strings.Split(strings.TrimSpace(row), "\t")
		name := cells[0] + " " + cells[1]
		actions = append(actions, &Action{
			Name: name, Phrase: "call " + name, Place: PlaceKind(cells[2]),
			IsRoute: true, Inferred: cells[5] == "inferred",
			Needs:      lists.Map(list(cells[3]), mustGrant),
			Conditions: lists.Map(list(cells[4]), condition),
		})
	}
	return actions
})

func mustGrant(text string) Grant {
	g, err := parseGrant(strings.TrimSpace(text))
	if err != nil {
		panic(err)
	}
	return g
}

// Routes lists the routes of the Metadata API as actions.
// A route has no needs if Xano does not state them, and then it cannot be asked about.
func Routes() []*Action { return routes() }

// Call is a route as it was typed, with what its path says of the place.
type Call struct {
	text      string
	Workspace XanoID // 0 if the path has none, or a placeholder
	Tenant    Name
}

// LooksLikeRoute reports whether a question is meant as a route, and not as an action or a grant.
func LooksLikeRoute(text string) bool { return strings.Contains(text, "/") }

// parseRoute reads a method and a path or a whole URL.
func parseRoute(text string) (Topic, error) {
	method, target, hasMethod := strings.Cut(strings.TrimSuffix(text, " HTTP/1.1"), " ")
	if !hasMethod {
		return Topic{}, fault.Invalidf("the route has no method").
			WithHint("Put GET, POST, PUT, PATCH or DELETE before it.")
	}
	method, segments := strings.ToUpper(method), segmentsOf(target)
	var best *Action
	var methods []string
	for _, route := range routes() {
		routeMethod, _, _ := strings.Cut(route.Name, " ")
		switch {
		case !route.fits(segments):
		case routeMethod != method:
			methods = append(methods, routeMethod)
		case best == nil || slices.Compare(route.literals(), best.literals()) > 0:
			best = route
		}
	}
	switch {
	case best == nil:
		return Topic{}, unknownRoute(method, segments, methods)
	case len(best.Needs) == 0:
		return Topic{}, fault.Invalidf("Xano does not state what %s needs, so there is no yes or no", best.Name).
			WithHint("To see all that the member has, run explain with no question. For a token, run xano whoami.")
	}
	call, err := best.call(text, segments)
	return Topic{Action: best, Call: call}, err
}

// segmentsOf drops the origin, /api:meta and the query.
func segmentsOf(target string) []string {
	if end := strings.IndexAny(target, "?#"); end >= 0 {
		target = target[:end]
	}
	if _, rest, isURL := strings.Cut(target, "://"); isURL {
		_, target, _ = strings.Cut(rest, "/")
	}
	segments := lists.Map(strings.Split(strings.Trim(target, "/"), "/"), func(segment string) string {
		if decoded, err := url.PathUnescape(segment); err == nil {
			return decoded
		}
		return segment
	})
	i := slices.Index(segments, "api:meta")
	followsBareHost := i == 1 && strings.Contains(segments[0], ".") // as in a URL with no scheme
	if i == 0 || followsBareHost {
		return segments[i+1:]
	}
	return segments
}

func (a *Action) segments() []string { return strings.Split(a.Name, "/")[1:] }

func isPlaceholder(segment string) bool {
	return strings.HasPrefix(segment, "{") && strings.HasSuffix(segment, "}")
}

func (a *Action) fits(segments []string) bool {
	return strings.Count(a.Name, "/") == len(segments) &&
		slices.EqualFunc(a.segments(), segments, func(want, have string) bool {
			return strings.EqualFold(want, have) || isPlaceholder(want) && have != ""
		})
}

// literals has a 1 for each literal segment and a 0 for each placeholder.
// Of two routes that fit a path, the route with the earlier literal segment wins.
func (a *Action) literals() []int {
	return lists.Map(a.segments(), func(segment string) int {
		if isPlaceholder(segment) {
			return 0
		}
		return 1
	})
}

func (a *Action) call(text string, segments []string) (_ *Call, err error) {
	call := &Call{text: text}
	for i, name := range a.segments() {
		switch given := segments[i]; {
		case isPlaceholder(given):
		case name == "{tenant_name}":
			call.Tenant = Name(given)
		case name == "{workspace_id}":
			call.Workspace, err = ParseXanoID(given)
			if err != nil || call.Workspace == 0 {
				return nil, fault.Invalidf("%q in the route is not a workspace's Xano id", fault.Clip(given)).
					WithHint("Give its number, or write {workspace_id} and name it with -w.")
			}
		}
	}
	return call, nil
}

func unknownRoute(method string, segments, otherMethods []string) error {
	path := "/" + strings.Join(segments, "/")
	err := fault.New(fault.NotFound, "unknown route %q", fault.Clip(method+" "+path))
	if len(otherMethods) > 0 {
		return err.WithHint("That path takes %s.", english.Or(lists.Distinct(otherMethods)))
	}
	return err.WithHint("permctl knows the routes of the Metadata API, under /api:meta, and not your own endpoints. "+
		"To ask in other words:").WithCommand("help", "questions")
}

// Locate fills in what a route says of an Ask: the way in, the workspace and the tenant.
// It returns any other Ask as it is.
func (s *State) Locate(ask Ask) (Ask, error) {
	if !ask.Topic.IsRoute() {
		return ask, nil
	}
	via, err := ParseVia(string(cmp.Or(ask.Via, API)))
	if err != nil {
		return ask, err
	}
	if via != API {
		return ask, fault.Invalidf("a route is asked by the Metadata API, and not the UI").
			WithHint("Leave the way in out.")
	}
	call := cmp.Or(ask.Topic.Call, &Call{})
	ask.Via, ask.Topic.Call = API, nil
	if call.Tenant != "" && ask.Tenant != "" && KeyOf(call.Tenant) != KeyOf(ask.Tenant) {
		return ask, fault.Invalidf("the route is to the tenant %s, and the question names %s", call.Tenant, ask.Tenant).
			WithHint("Leave one of them out.")
	}
	ask.Tenant = cmp.Or(call.Tenant, ask.Tenant)
	switch byID, named := s.WorkspaceInXano(call.Workspace), s.FindWorkspace(ask.Workspace); {
	case call.Workspace == 0:
	case ask.Workspace == "" && byID == nil:
		return ask, fault.New(fault.NotFound, "no workspace is recorded with the Xano id %s", call.Workspace).
			WithHint("Name the workspace with -w, or record its id with xano pull or workspace set --xano-id.")
	case ask.Workspace == "":
		ask.Workspace = byID.Name
	case named != nil && byID != nil && named != byID:
		return ask, fault.Invalidf("the route is to workspace %s, which is %s and not %s",
			call.Workspace, byID.Name, named.Name).WithHint("Leave the workspace out.")
	case named != nil && byID == nil && named.XanoID != 0:
		return ask, fault.Invalidf("the route is to workspace %s, and %s has the Xano id %s",
			call.Workspace, named.Name, named.XanoID).WithHint("Check which of them is meant.")
	}
	return ask, nil
}
