package ticket

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Situation is where a reading is asked, and by which way in.
type Situation struct {
	Places     []rbac.PlaceName // never empty; a place with no workspace stands for them all
	Via        rbac.Via
	Datasource rbac.Datasource

	isNamed bool // the text or the flags say plainly where
}

// situation says where a failure is to be asked about.
func (t text) situation(f failure, s *rbac.State, flags rbac.Ask) (where Situation, err error) {
	ch := t.chooser(f)
	where.Via, where.Datasource = flags.Via, flags.Datasource
	if where.Via == "" && (f.call != nil || slices.Contains(choose(ch, t.ways).values, rbac.API)) {
		where.Via = rbac.API
	}
	// If several datasources are named, the live datasource is chosen, since only that datasource can be denied.
	datasources, isDoubtful := choose(ch, t.datasources), len(t.unknownPlaces) > 0
	switch {
	case where.Datasource != "" || len(datasources.values) == 0:
	case slices.Contains(datasources.values, rbac.Live):
		where.Datasource = rbac.Live
	default:
		where.Datasource = datasources.values[0]
		isDoubtful = isDoubtful || datasources.score < 2*int(inTheClause)
	}
	if f.call != nil && f.call.err != nil {
		return where, f.call.err
	}
	workspaces, tenants := ch.places(f, s, flags)
	where.Places = placesOf(s, workspaces, tenants)
	if !ch.topic.NeedsWorkspace() {
		where.isNamed = true
		return where, nil
	}
	needsNoTenant := len(tenants.values) == 0 && ch.topic.Place() != rbac.AtTenant
	where.isNamed = !isDoubtful && (tenants.isSure || workspaces.isSure && needsNoTenant)
	return where, ch.checkPlaceIsNamed(where.Places[0], flags)
}

// explicitScore is the score of a place that a flag or a route names. It is higher than any mention's score.
const explicitScore = 2*int(inTheClause) + 2

// places chooses the workspaces and tenants, from the flags, the route or the text.
func (ch chooser) places(f failure, s *rbac.State, flags rbac.Ask) (workspaces, tenants choice[rbac.Name]) {
	ch.isChoosingPlace = true
	workspaces, tenants = choose(ch, ch.workspaces), choose(ch, ch.tenants)
	override := func(c *choice[rbac.Name], name rbac.Name) {
		if name != "" {
			*c = choice[rbac.Name]{[]rbac.Name{name}, explicitScore, true}
		}
	}
	if f.call != nil {
		if w := s.WorkspaceInXano(f.call.workspace); w != nil {
			override(&workspaces, w.Name)
		}
		if ch.topic.Place() != rbac.AtTenant {
			tenants = choice[rbac.Name]{}
		}
		override(&tenants, f.call.tenant)
	}
	override(&workspaces, flags.Workspace)
	override(&tenants, flags.Tenant)
	if tenants.score <= 2*int(byContrast) && workspaces.score > tenants.score && ch.topic.Place() != rbac.AtTenant {
		tenants = choice[rbac.Name]{}
	}
	return workspaces, tenants
}

// placesOf pairs tenants with their workspaces. Where the two do not agree, the nearer mention wins.
func placesOf(s *rbac.State, workspaces, tenants choice[rbac.Name]) (places []rbac.PlaceName) {
	var anywhere []rbac.PlaceName
	for _, name := range tenants.values {
		for _, w := range s.Workspaces() {
			if tenant := s.FindTenant(w.ID, name); tenant != nil {
				anywhere = append(anywhere, rbac.Place{Workspace: w, Tenant: tenant}.Name())
			}
		}
	}
	isElsewhere := func(p rbac.PlaceName) bool { return !hasName(workspaces.values, p.Workspace) }
	places = slices.DeleteFunc(slices.Clone(anywhere), isElsewhere)
	switch {
	case len(places) > 0:
		return places
	case len(anywhere) > 0 && tenants.score > workspaces.score:
		return anywhere
	case tenants.score == explicitScore || len(tenants.values) > 0 && len(anywhere) == 0:
		// The tenant does not exist in the workspace. Asking the question will report that.
		return []rbac.PlaceName{{Workspace: cmp.Or(workspaces.values...), Tenant: tenants.values[0]}}
	case len(workspaces.values) == 0:
		return []rbac.PlaceName{{}}
	}
	for _, name := range workspaces.values {
		places = append(places, rbac.PlaceName{Workspace: name})
	}
	if tenants.score == workspaces.score {
		places = append(places, anywhere...)
	}
	return places
}

func hasName(names []rbac.Name, name rbac.Name) bool {
	return slices.ContainsFunc(names, func(other rbac.Name) bool { return rbac.KeyOf(other) == rbac.KeyOf(name) })
}

func namesIn(mentions []mention[rbac.Name]) []rbac.Name {
	return lists.Map(mentions, func(m mention[rbac.Name]) rbac.Name { return m.value })
}

// checkPlaceIsNamed refuses to cover every workspace when the text names a place that cannot be used:
// the answer would lead with a workspace that the writer never spoke of.
func (ch chooser) checkPlaceIsNamed(place rbac.PlaceName, flags rbac.Ask) error {
	ids := choose(ch, ch.unknownIDs).values
	others := lists.Distinct(namesIn(slices.Concat(ch.workspaces, ch.tenants)))
	switch {
	case place.Workspace != "" || flags.Tenant != "":
		return nil
	case len(ids) > 0:
		return fault.New(fault.NotFound, "no workspace is recorded with the Xano id %s, which the ticket names",
			ids[0]).
			WithHint("Name the workspace with -w, or record its id with xano pull or workspace set --xano-id.")
	case len(others) > 0 && place.Tenant == "":
		return fault.Invalidf("the ticket was read as %s, but it names %s only as where that does not fail",
			ch.topic, english.Some(others, 5)).
			WithHint("Ask the writer where it fails, and name that workspace with -w.")
	}
	return nil
}

// usedAndUnused lists what the readings took from the text, and the places in the text that they did not use.
func (t text) usedAndUnused(readings []Reading, flags rbac.Ask) (taken, left []string) {
	var workspaces, tenants []rbac.Name
	var ways []string
	if t.isThread {
		taken = append(taken, "the words of its earlier message")
	}
	for _, r := range readings {
		for _, place := range r.Places {
			workspaces, tenants = append(workspaces, place.Workspace), append(tenants, place.Tenant)
		}
		switch {
		case r.Topic.IsRoute():
			taken = append(taken, "the route")
		case r.Via != flags.Via:
			ways = append(ways, "the Metadata API as the way in")
		}
		if r.Datasource != flags.Datasource {
			ways = append(ways, fmt.Sprintf("the %s datasource", r.Datasource))
		}
	}
	taken = slices.Concat(taken,
		describeNames("workspace", workspaces, flags.Workspace),
		describeNames("tenant", tenants, flags.Tenant),
		ways)
	left = slices.Concat(
		describeNames("workspace", namesIn(t.workspaces), workspaces...),
		describeNames("tenant", namesIn(t.tenants), tenants...))
	for _, m := range t.unknownIDs {
		left = append(left, "the workspace with the Xano id "+m.value.String())
	}
	return lists.Distinct(taken), lists.Distinct(append(left, t.unknownPlaces[:min(len(t.unknownPlaces), 5)]...))
}

// describeNames gives "the tenants acme and globex", or nothing if every name is among the exceptions.
func describeNames(noun string, names []rbac.Name, except ...rbac.Name) []string {
	names = slices.DeleteFunc(slices.Clone(lists.Distinct(names)), func(name rbac.Name) bool {
		return name == "" || hasName(except, name)
	})
	if len(names) == 0 {
		return nil
	}
	return []string{"the " + english.Plural(len(names), noun, noun+"s") + " " + english.Some(names, 5)}
}
