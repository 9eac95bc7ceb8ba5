package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Copy gives the targets the source's access: everywhere, role included, or in
// some workspaces only, where overrides make up for the difference in roles.
type Copy struct {
	From       rbac.MemberRef   `json:"from"`
	To         []rbac.MemberRef `json:"to"`
	Workspaces []rbac.Name      `json:"workspaces,omitempty"`
}

// Scope needs the source and the targets.
func (e Copy) Scope() rbac.Scope { return rbac.Only(append(slices.Clone(e.To), e.From)...) }

func (e Copy) apply(w *work) error {
	source, err := w.Member(e.From)
	if err != nil {
		return err
	}
	targets, err := lists.Resolve(e.To, w.Member)
	if err != nil {
		return err
	}
	workspaces, err := lists.Resolve(e.Workspaces, w.Workspace)
	if err != nil {
		return err
	}
	if i := slices.Index(targets, source); i >= 0 {
		w.warn("%s is the source, and stays as they are", source.Email)
		targets = slices.Delete(targets, i, i+1)
	}
	w.label = fmt.Sprintf("copy from %s: ", source.Email)
	written := everyCell
	if len(workspaces) > 0 {
		written = within(workspaces)
	}
	w.remarkOnSource(source, targets, written)
	w.needsDates = source.Role != source.RegularRole(w.Time)
	source = source.Regular(w.Time)
	defer w.warnOfStayingOut(adviceToAssign)
	return w.change(targets, written, func(m *rbac.Member) error {
		if len(workspaces) > 0 {
			w.noteKept(m, only(rbac.OwnRole())) // the overrides make up for their regular role alone
			w.needsDates = w.needsDates || m.Role != m.RegularRole(w.Time)
			return copyWithin(w.regular(), source, m, workspaces)
		}
		w.giveRole(m, source.Role)
		m.Layers, w.workspacesNamed[m.Email] = slices.Clone(source.Layers), true
		return nil
	})
}

func copyWithin(s *rbac.State, source, target *rbac.Member, workspaces []*rbac.Workspace) error {
	for _, m := range []*rbac.Member{source, target} {
		if m.RegularRole(s.Time) == rbac.Suspended {
			return fault.Refusedf("%s is Suspended, so overrides cannot make the two members alike", m.Email).
				WithHint("Give them another role first, or copy without -w.")
		}
	}
	role := s.RoleByID(target.RegularRole(s.Time))
	for _, workspace := range workspaces {
		place := rbac.Place{Workspace: workspace}
		standing, layer := s.Standing(source, place), rbac.Layer{Place: place.ID()}
		for p := range rbac.Permissions() {
			if levels := standing.Granted(p).Levels; p.SettableAt(layer.Place) && levels != role.Values[p] {
				layer.Overrides.Set(p, levels)
			}
		}
		target.SetLayer(layer)
		for _, tenant := range s.Tenants(workspace) {
			target.SetLayer(source.Layer(rbac.PlaceID{Workspace: workspace.ID, Tenant: tenant.ID}))
		}
	}
	return nil
}

// remarkOnSource says what a copy leaves behind: the source's temporary values, and above all any limit that a target
// lacks. It looks at the source's own role, and at the cells that are copied.
func (w *work) remarkOnSource(source *rbac.Member, targets []*rbac.Member, copied cells) {
	var limits []rbac.Temporary
	grants := 0
	for _, t := range source.Unfinished(w.Time) {
		switch {
		case !source.IsDate(t, w.Time) && !w.IsLimit(source, t):
			grants++
		case t.Cell == rbac.OwnRole() || copied(t.Cell):
			limits = append(limits, t)
		}
	}
	if grants > 0 {
		w.warn("only lasting values are copied, and not the %s of %s",
			english.Count(grants, "temporary value"), source.Email)
	}
	freezes := freezesOf(w.steps, w.Time)
	lacking := func(target *rbac.Member) string {
		var words []string
		for _, limit := range limits {
			if !w.sharesLimit(source, target, limit, freezes) {
				words = append(words, describeTemporary(w.Stored, source, limit))
			}
		}
		return english.Some(words, fewNames)
	}
	for _, alike := range lists.GroupBy(targets, lacking) {
		if words := lacking(alike[0]); words != "" {
			text := fmt.Sprintf("they do not get every limit of %s, who has %s.", source.Email, words)
			who := english.And(rbac.Emails(alike))
			w.remarks = append(w.remarks, Remark{Kind: CheckFirst, Who: who, Text: text})
		}
	}
}

// sharesLimit reports whether the target of a copy has one of the source's limits too, or will get it from a freeze.
func (w *work) sharesLimit(source, target *rbac.Member, limit rbac.Temporary, freezes []*freeze) bool {
	for _, owned := range valuesOfFreezes(freezes, source, limit.Cell, w.Time) {
		role := source.RegularRole(w.Time)
		comesUnderIt := owned.freeze.AllMembers || owned.freeze.HoldersOf == role && target.RegularRole(w.Time) == role
		if owned.value == limit && w.MemberByID(target.ID) == nil && comesUnderIt {
			return true
		}
	}
	if source.IsDate(limit, w.Time) && limit.Role != rbac.Suspended {
		end := target.Dates(w.Time).End
		return !end.IsZero() && !end.After(limit.Until)
	}
	return slices.ContainsFunc(target.UnfinishedOn(limit.Cell, w.Time), func(t rbac.Temporary) bool {
		isSame := t.Role == limit.Role && t.Setting() == limit.Setting()
		return isSame && !t.Until.Before(limit.Until) && !t.Start(w.Time).After(limit.Start(w.Time))
	})
}
