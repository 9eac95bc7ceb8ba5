package explain

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// allowedValues asks a question about every grant, and returns the levels for which the answer is yes.
func (x *Explainer) allowedValues(q rbac.Question) (values rbac.Values) {
	for p := range rbac.Permissions() {
		for level := range p.Full().Each() {
			if x.State.Allows(about(q, p, level)) {
				values[p] |= level
			}
		}
	}
	return values
}

// about returns the question with one grant as its topic.
func about(q rbac.Question, p rbac.Permission, level rbac.Levels) rbac.Question {
	q.Topic = rbac.Topic{Grant: rbac.Grant{Permission: p, Level: level}}
	return q
}

// closedGate finds the first gate that keeps the member from every level of a permission, if there is such a gate.
func (x *Explainer) closedGate(q rbac.Question, p rbac.Permission, at placeLabel) (*wording, rbac.Check, bool) {
	w := x.wording(x.State.Decide(about(q, p, cmp.Or(p.Full()&rbac.Read, rbac.On))), at)
	for _, c := range w.d.Checks {
		if !c.OK && c.Code < rbac.CodeGrant {
			return w, c, true
		}
	}
	return w, rbac.Check{}, false
}

// whyClosed says in a clause why a gate is closed: "role Readonly has Tenant Center Impersonate off".
func (w *wording) whyClosed(c rbac.Check) string {
	switch {
	case c.Code == rbac.CodeSuspended:
		return w.suspension() + untilWords(&w.d.Standing, rbac.PermTenantCenter)
	case c.Code == rbac.CodeNoProxy:
		return "the tenant has a proxy URL"
	case !c.OnGrant():
		_, why := w.condition(c)
		return why
	}
	p := c.Grant.Permission
	lack := " gives no " + GrantName(c.Grant)
	if p.IsToggle() {
		lack = " has " + p.Title() + " off"
	}
	return w.source(c.Granted.Source) + lack + untilWords(&w.d.Standing, p)
}

// untilWords gives ", until" and a time if a temporary override or tenant role is behind a permission's value.
func untilWords(st *rbac.Standing, p rbac.Permission) string {
	values := slices.DeleteFunc(st.TemporaryBehind(p), func(t rbac.Temporary) bool { return t.Cell == rbac.OwnRole() })
	if len(values) == 0 {
		return ""
	}
	first := slices.MinFunc(values, func(a, b rbac.Temporary) int { return a.Until.Compare(b.Until) })
	return ", until " + when.UTC(first.Until)
}

// LevelWords gives "Create, Read and Update".
func LevelWords(levels rbac.Levels) string {
	return english.And(lists.Map(slices.Collect(levels.Each()), rbac.Levels.Words))
}

// DescribeValues words the values of some permissions as briefly as it can, and leaves none of them open:
// "everything except clusters", "Read on everything except logs, with content=RU", or "only content=R".
func DescribeValues(values rbac.Values, permissions []rbac.Permission) string {
	describe := func(base string, baseLevels rbac.Levels) string {
		var lacking, others []string
		for _, p := range permissions {
			switch {
			case values[p] == p.Full()&baseLevels:
			case values[p] == rbac.None:
				lacking = append(lacking, p.String())
			default:
				others = append(others, p.String()+"="+values[p].Letters())
			}
		}
		if len(lacking) > 0 {
			base += " except " + english.And(lacking)
		}
		switch {
		case len(others) == 0:
			return base
		case baseLevels == rbac.None:
			return "only " + english.And(others)
		}
		return base + ", with " + english.And(others)
	}
	texts := []string{
		describe("nothing", rbac.None),
		describe("everything", rbac.CRUD|rbac.On),
		describe("Read on everything", rbac.Read),
	}
	return slices.MinFunc(texts, func(a, b string) int { return len(a) - len(b) })
}

// LiveLimit says what a member with some values can do with other records but not with live records:
// "can read live records but not change them directly". It returns "" if there is no such difference.
func LiveLimit(values rbac.Values) string {
	live := values[rbac.PermContent] & values[rbac.PermLiveDatasource]
	verbs := func(levels rbac.Levels) (words []string) {
		for level := range levels.Each() {
			words = append(words, map[rbac.Levels]string{
				rbac.Create: "add", rbac.Read: "read", rbac.Update: "edit", rbac.Delete: "delete",
			}[level])
		}
		if levels.Has(rbac.Write) {
			return append(slices.DeleteFunc(words, func(word string) bool { return word != "read" }), "change")
		}
		return words
	}
	switch missing := values[rbac.PermContent] &^ live; {
	case missing == rbac.None:
		return ""
	case live == rbac.None:
		return "cannot " + english.Or(verbs(missing)) + " live records directly"
	default:
		return fmt.Sprintf("can %s live records but not %s them directly",
			english.And(verbs(live)), english.Or(verbs(missing)))
	}
}

func permissionsWhere(wanted func(rbac.Permission) bool) []rbac.Permission {
	return slices.DeleteFunc(slices.Collect(rbac.Permissions()), func(p rbac.Permission) bool { return !wanted(p) })
}

func permissionNames(permissions []rbac.Permission) []string {
	return lists.Map(permissions, rbac.Permission.String)
}
