package explain

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Overview is all of a member's access, told as what their role gives and where they differ from that.
// Every effective value follows from it:
//
//   - A workspace has the usual values, but for its exceptions.
//   - A tenant has the values of its workspace, but for its exceptions and for what a note says is closed.
type Overview struct {
	Usual      string           // what the role gives, in words
	Plain      []rbac.PlaceName // the workspaces with no exception
	Exceptions []SharedExceptions
	Notes      []string // about the usual values, and about tenants that are closed
}

// SharedExceptions are some places that differ from the usual values in the same ways.
type SharedExceptions struct {
	Places     []rbac.PlaceName
	Exceptions []Exception
}

// Exception is one way in which a place differs.
type Exception struct {
	What    string // some permissions, a tenant role, or "cannot enter"
	How     string
	GivesUp bool // it only takes away
}

// unnamedPlace lets places with the same cause share their words.
func unnamedPlace() placeLabel { return placeLabel{workspace: "the workspace", tenant: "the tenant"} }

// Overview explains a member who is not Suspended. The question gives the member, the way in and the datasource.
func (x *Explainer) Overview(q rbac.Question) Overview {
	usual, notes := x.usualValues(q)
	o := Overview{Usual: DescribeValues(usual, slices.Collect(rbac.Permissions())), Notes: notes}
	var found []SharedExceptions
	var closed []closedTenant
	for _, workspace := range x.State.Workspaces() {
		q.Place = rbac.Place{Workspace: workspace}
		values := x.allowedValues(q)
		exceptions, isOpen := x.workspaceExceptions(q, usual, values)
		if len(exceptions) == 0 {
			o.Plain = append(o.Plain, q.Place.Name())
		}
		found = append(found, SharedExceptions{[]rbac.PlaceName{q.Place.Name()}, exceptions})
		if !isOpen {
			continue
		}
		for _, q.Place.Tenant = range x.State.Tenants(workspace) {
			exceptions, gate := x.tenantExceptions(q, values)
			found = append(found, SharedExceptions{[]rbac.PlaceName{q.Place.Name()}, exceptions})
			closed = append(closed, closedTenant{q.Place.Name(), gate})
		}
	}
	found = slices.DeleteFunc(found, func(s SharedExceptions) bool { return len(s.Exceptions) == 0 })
	for _, alike := range lists.GroupBy(found, func(s SharedExceptions) string { return fmt.Sprint(s.Exceptions) }) {
		places := lists.Map(alike, func(s SharedExceptions) rbac.PlaceName { return s.Places[0] })
		o.Exceptions = append(o.Exceptions, SharedExceptions{places, alike[0].Exceptions})
	}
	o.Notes = append(o.Notes, tenantNotes(closed)...)
	return o
}

// PlaceCount returns the number of places that have an exception.
func (o Overview) PlaceCount() (n int) {
	for _, shared := range o.Exceptions {
		n += len(shared.Places)
	}
	return n
}

// usualValues returns what the member's role gives in a workspace that they can enter and have no other override in.
// The notes say what the role gives in vain.
func (x *Explainer) usualValues(q rbac.Question) (_ rbac.Values, notes []string) {
	role := x.State.RoleByID(q.Member.Role)
	q.Place = rbac.Place{Workspace: &rbac.Workspace{ID: x.State.NextID()}}
	entry := rbac.Layer{Place: q.Place.ID()}
	entry.Overrides.Set(rbac.PermWorkspace, role.Values[rbac.PermWorkspace]|rbac.Read)
	q.Member = &rbac.Member{ID: q.Member.ID, Role: role.ID, Layers: []rbac.Layer{entry}}
	values := x.allowedValues(q)
	values[rbac.PermWorkspace] = role.Values[rbac.PermWorkspace]

	cause := func(p rbac.Permission) string {
		if w, gate, isClosed := x.closedGate(q, p, unnamedPlace()); isClosed {
			return w.whyClosed(gate)
		}
		return ""
	}
	inVain := permissionsWhere(func(p rbac.Permission) bool {
		return role.Values[p] != rbac.None && values[p] == rbac.None
	})
	for _, alike := range lists.GroupBy(inVain, cause) {
		if why := cause(alike[0]); why != "" {
			notes = append(notes, fmt.Sprintf("The role's %s %s nothing, because %s.",
				english.And(permissionNames(alike)), english.Plural(len(alike), "does", "do"), why))
		}
	}
	if limit := LiveLimit(values); limit != "" {
		notes = slices.Insert(notes, 0, "With that, they "+limit+".")
	}
	return values, notes
}

func (x *Explainer) workspaceExceptions(q rbac.Question, usual, values rbac.Values) (_ []Exception, isOpen bool) {
	if w, gate, isClosed := x.closedGate(q, rbac.PermWorkspace, unnamedPlace()); isClosed {
		how := w.whyClosed(gate)
		if gate.Granted.Source == rbac.FromWorkspaceOverride {
			how = "closed by an override" + untilWords(&w.d.Standing, rbac.PermWorkspace)
		}
		return []Exception{{What: "cannot enter", How: how, GivesUp: true}}, false
	}
	return x.differences(q, usual, values), true
}

// differences gives an exception for each group of permissions whose values differ in the same way from those expected.
func (x *Explainer) differences(q rbac.Question, expected, values rbac.Values) []Exception {
	standing := x.State.Standing(q.Member, q.Place)
	differing := permissionsWhere(func(p rbac.Permission) bool {
		return p.SettableAt(q.Place.ID()) && values[p] != expected[p]
	})
	aboutLiveData := rbac.PermContent
	if slices.Contains(differing, rbac.PermLiveDatasource) {
		aboutLiveData = rbac.PermLiveDatasource
	}
	exception := func(p rbac.Permission) Exception {
		e := Exception{GivesUp: values[p]&^expected[p] == rbac.None}
		if w, gate, isClosed := x.closedGate(q, p, unnamedPlace()); isClosed {
			e.How = "nothing: " + w.whyClosed(gate)
			return e
		}
		e.How = valueInPlaceOf(p, values[p], expected[p]) + untilWords(&standing, p)
		if limit := LiveLimit(values); p == aboutLiveData && limit != "" {
			e.How += ": they " + limit
		}
		return e
	}
	return lists.Map(lists.GroupBy(differing, exception), func(alike []rbac.Permission) Exception {
		e := exception(alike[0])
		e.What = strings.Join(permissionNames(alike), ", ")
		return e
	})
}

func valueInPlaceOf(p rbac.Permission, value, expected rbac.Levels) string {
	words := func(levels rbac.Levels) string {
		switch levels {
		case rbac.None:
			return "nothing"
		case rbac.CRUD:
			return "all four levels"
		default:
			return LevelWords(levels)
		}
	}
	switch {
	case p.IsToggle():
		return p.Format(value)
	case value == rbac.None:
		return words(value)
	case expected.Has(value):
		return "only " + words(value)
	}
	return words(value) + ", in place of " + words(expected)
}
