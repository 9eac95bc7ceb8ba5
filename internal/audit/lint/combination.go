package lint

import (
	"fmt"
	"slices"

	"permctl/internal/model/rbac"
)

// combination is a set of values that is risky together.
type combination struct {
	permissions []rbac.Permission
	matches     func(*rbac.Values) bool
	text        string
	fix         rbac.Setting
}

func (l *linter) exportRevealsEnv() {
	l.findCombinations(combination{
		permissions: []rbac.Permission{rbac.PermExport, rbac.PermSettings},
		matches: func(v *rbac.Values) bool {
			return v[rbac.PermExport].Has(rbac.On) && !v[rbac.PermSettings].Has(rbac.Update)
		},
		text: "export without Update on settings: an export holds the environment variables that they cannot open",
		fix:  rbac.Setting{Permission: rbac.PermExport, Op: rbac.Assign},
	})
}

func (l *linter) debugWritesLive() {
	l.findCombinations(combination{
		permissions: []rbac.Permission{rbac.PermRunDebug, rbac.PermLiveDatasource, rbac.PermContent},
		matches: func(v *rbac.Values) bool {
			writesLive, writesContent := v[rbac.PermLiveDatasource]&rbac.Write != 0, v[rbac.PermContent]&rbac.Write != 0
			return v[rbac.PermRunDebug].Has(rbac.On) && writesLive && !writesContent
		},
		text: "no write access to content, but run-debug and write access to the live datasource: " +
			"a workflow that they run can change live data",
		fix: rbac.Setting{Permission: rbac.PermLiveDatasource, Op: rbac.Remove, Levels: rbac.Write},
	})
}

func (l *linter) writeWithoutRead() {
	var combinations []combination
	for p := range rbac.Permissions() {
		combinations = append(combinations, combination{
			permissions: []rbac.Permission{p},
			matches:     func(v *rbac.Values) bool { return v[p]&rbac.Write != 0 && !v[p].Has(rbac.Read) },
			text:        fmt.Sprintf("write access to %s without Read", p),
			fix:         rbac.Setting{Permission: p, Op: rbac.Add, Levels: rbac.Read},
		})
	}
	l.findCombinations(combinations...)
}

// findCombinations reports a custom role once, and a member only where an
// override of theirs is part of the combination and can take effect.
func (l *linter) findCombinations(combinations ...combination) {
	for _, role := range l.custom {
		for _, c := range combinations {
			if c.matches(&role.Values) {
				l.report(string(role.Name), setRole(role, c.fix), "The role has %s.", c.text)
			}
		}
	}
	var granted rbac.Values
	l.eachLayer(func(st *rbac.Standing, layer *rbac.Layer) {
		for _, c := range combinations {
			overridden := func(p rbac.Permission) bool { return layer.Overrides.Has(p) && l.whyInert(st, p) == "" }
			if !slices.ContainsFunc(c.permissions, overridden) {
				continue
			}
			for _, p := range c.permissions {
				granted[p] = st.Granted(p).Levels
			}
			if place := st.Place.Name(); c.matches(&granted) {
				fix, whyNot := l.setOverrideKeepingLimits(st, c.fix)
				l.report(string(st.Member.Email), fix, "In %s they have %s.%s", place, c.text, whyNot)
			}
		}
	})
}
