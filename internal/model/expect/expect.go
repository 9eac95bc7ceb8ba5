// Package expect checks assertions about who can do what.
package expect

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// Expectation says that a question has a certain answer for one member, for
// every holder of a role (in a tenant, as a tenant role too), or for exactly some members and no others.
type Expectation struct {
	At      fault.Position    `json:"at,omitzero"`
	Ask     rbac.Ask          `json:"ask"` // its Member is set for an expectation about one member
	Role    rbac.Name         `json:"role,omitempty"`
	Only    *[]rbac.MemberRef `json:"only,omitempty"`
	Allowed bool              `json:"allowed"`

	// Indirect is set to count indirect ways too. A server that does not know the field refuses the request.
	Indirect bool `json:"indirect,omitempty"`
}

// String describes the expectation: "holders of Developer cannot workspace.enter in payroll".
func (e Expectation) String() string {
	who, verb := string(e.Ask.Member), "cannot"
	switch {
	case e.Role != "":
		who = "holders of " + string(e.Role)
	case e.Only != nil && len(*e.Only) == 0:
		who = "nobody"
	case e.Only != nil:
		who = "only " + english.And(*e.Only)
	}
	if e.Allowed {
		verb = "can"
	}
	text := fmt.Sprintf("%s %s %s", who, verb, e.Ask.Topic)
	if e.Ask.Workspace != "" {
		text += " in " + e.Ask.PlaceName.String()
	}
	if e.Ask.Datasource != "" {
		text += " on " + string(e.Ask.Datasource)
	}
	if e.Ask.Via == rbac.API {
		text += " by api"
	}
	if e.Indirect {
		text += ", counting indirect ways"
	}
	if e.Indirect && e.Ask.Tenant == "" && e.Ask.Topic.Place() == rbac.AtEnvironment {
		text += " outside tenants"
	}
	return text
}

// Result is the result of checking an expectation.
type Result struct {
	Expectation
	Wrong   []rbac.Question // the questions whose answer is not the expected answer
	Vacuous string          // why there was nothing to ask, which is a failure too
}

// Held reports whether the expectation is met.
func (r Result) Held() bool { return len(r.Wrong) == 0 && r.Vacuous == "" }

// Broken returns the results whose expectations are not met.
func Broken(results []Result) []Result { return slices.DeleteFunc(slices.Clone(results), Result.Held) }

// maxWrong limits the wrong answers that are kept. A few expectations can ask about every member in every workspace.
const maxWrong = 2_000_000

// Check checks expectations against a whole team. An unknown name is an error, never a pass or a failure, and the error
// lists every unknown name.
func Check(s *rbac.State, expectations []Expectation) ([]Result, error) {
	var problems fault.Problems
	results := make([]Result, 0, len(expectations))
	wrongAnswersLeft := maxWrong
	for _, e := range expectations {
		result, err := e.check(s, wrongAnswersLeft)
		if fault.Is(err, fault.TooLarge) {
			return nil, err
		}
		if !problems.Add(e.At, err) {
			results = append(results, result)
			wrongAnswersLeft -= len(result.Wrong)
		}
	}
	return results, problems.Err()
}

func (e Expectation) check(s *rbac.State, wrongAnswersLeft int) (Result, error) {
	if err := indirect.CheckTopic(e.Ask.Topic); e.Indirect && err != nil {
		return Result{}, err
	}
	ask, err := s.Locate(e.Ask)
	if err != nil {
		return Result{}, err
	}
	members, allowed, err := e.subjects(s, ask)
	if err != nil {
		return Result{}, err
	}
	// Who holds a role depends on the tenant, so the tenant must be named.
	if ask.Topic.Place() == rbac.AtTenant && ask.Tenant == "" {
		return Result{}, ask.Topic.CheckAskableAt(rbac.Place{})
	}
	questions, err := s.OpenQuestions(ask)
	if err != nil {
		return Result{}, err
	}
	result, allows := Result{Expectation: e}, indirect.AllowsFunc(e.Indirect)
	switch {
	case len(members) == 0 && e.Role != "":
		result.Vacuous = fmt.Sprintf("nobody holds the role %s", e.Role)
	case len(questions) == 0:
		result.Vacuous = rbac.NowhereToAsk(e.Ask.Topic).Message
	}
	for _, m := range members {
		for _, q := range questions {
			q.Member = m
			if allows(s, q) != allowed(m) {
				result.Wrong = append(result.Wrong, q)
			}
		}
		if len(result.Wrong) > wrongAnswersLeft {
			return Result{}, fault.New(fault.TooLarge, "%s: the expectations are broken past the limit of %s answers",
				e.At, english.Number(maxWrong)).WithHint("Name a workspace in this one, or correct it.")
		}
	}
	return result, nil
}

// subjects returns the members to ask about, and a function that gives the expected answer for each member.
func (e Expectation) subjects(s *rbac.State, located rbac.Ask) ([]*rbac.Member, func(*rbac.Member) bool, error) {
	sameForAll := func(*rbac.Member) bool { return e.Allowed }
	switch {
	case e.Only != nil:
		only, err := lists.Resolve(*e.Only, s.Member)
		return s.Members(), func(m *rbac.Member) bool { return slices.Contains(only, m) }, err
	case e.Role != "":
		role, err := s.Role(e.Role)
		if err != nil {
			return nil, nil, err
		}
		place, err := s.Place(located.PlaceName)
		lacksRole := func(m *rbac.Member) bool { return m.Role != role.ID && m.Layer(place.ID()).Role != role.ID }
		return slices.DeleteFunc(s.Members(), lacksRole), sameForAll, err
	}
	m, err := s.Member(e.Ask.Member)
	return []*rbac.Member{m}, sameForAll, err
}
