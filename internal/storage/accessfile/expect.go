package accessfile

import (
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/expect"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

// valuesPerExpectation is how much an expectation counts towards the limit on values.
const valuesPerExpectation = 6

// expectations leaves out any expectation that has an error, since it could not be checked.
func (r *reader) expectations(parent entry) []expect.Expectation {
	var expectations []expect.Expectation
	for _, item := range r.items(parent) {
		if !r.countValues(valuesPerExpectation) {
			break
		}
		problemsBefore := len(r.problems)
		x := r.expectation(item)
		if len(r.problems) == problemsBefore {
			expectations = append(expectations, x)
		}
	}
	return expectations
}

func (r *reader) expectation(item entry) expect.Expectation {
	x := expect.Expectation{At: r.at(item.line)}
	subjects, claims := 0, 0
	for _, e := range r.entries(item) {
		if isNull(e.value) { // ignoring an empty tenant or datasource would change the question
			r.check(e.line, fault.Invalidf("%s has no value", fault.Clip(e.key)).
				WithHint("Give one, or remove the key."))
			subjects, claims = 1, 1
			break
		}
		switch e.key {
		case "member":
			x.Ask.Member = rbac.MemberRef(r.name(e).Name)
			subjects++
		case "role":
			x.Role = r.name(e).Name
			subjects++
		case "only":
			x.Only = new(lists.Map(r.items(e), func(e entry) rbac.MemberRef { return rbac.MemberRef(r.name(e).Name) }))
			subjects++
		case "can", "cannot":
			topic, err := search.ParseTopic(r.text(e))
			r.check(e.line, err)
			x.Ask.Topic, x.Allowed = topic, e.key == "can"
			claims++
		case "workspace":
			x.Ask.Workspace = r.name(e).Name
		case "tenant":
			x.Ask.Tenant = r.name(e).Name
		case "via":
			scalar(r, e, &x.Ask.Via, rbac.ParseVia)
		case "datasource":
			x.Ask.Datasource = rbac.Datasource(r.name(e).Name)
		case "indirect":
			scalar(r, e, &x.Indirect, rbac.ParseBool)
		default:
			r.reportUnknownKey(e, "member", "role", "only", "can", "cannot",
				"workspace", "tenant", "via", "datasource", "indirect")
		}
	}
	if subjects != 1 {
		r.check(item.line, fault.Invalidf("an expectation needs exactly one of member, role and only"))
	}
	if claims != 1 {
		r.check(item.line, fault.Invalidf("an expectation needs exactly one of can and cannot"))
	} else if x.Only != nil && !x.Allowed {
		r.check(item.line, fault.Invalidf("only goes with can, not cannot").
			WithHint("List exactly the members who can."))
	}
	return x
}
