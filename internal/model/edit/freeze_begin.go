package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// isBulk reports whether the edit chooses its members or its workspaces by a rule, and not by name.
func (e SetOverrides) isBulk() bool { return e.AllMembers || e.HoldersOf != "" || e.AllWorkspaces }

// isFreeze reports whether the edit is a temporary bulk edit that can only take away.
func (e SetOverrides) isFreeze() bool {
	if e.lasts() || !e.isBulk() || e.noFreeze || e.secondRelease {
		return false
	}
	settings := foldAll(e.Settings)
	return len(settings) > 0 && !slices.ContainsFunc(settings, func(s rbac.Setting) bool { return !s.OnlyTakes() })
}

func foldAll(settings []rbac.Setting) (folded []rbac.Setting) {
	for p := range rbac.Permissions() {
		folded = append(folded, rbac.Fold(p, settings)...)
	}
	return folded
}

func (e SetOverrides) freezeRule(w *work, members []*rbac.Member, places []rbac.Place) rbac.FreezeRule {
	rule := rbac.FreezeRule{AllMembers: e.AllMembers, AllWorkspaces: e.AllWorkspaces, Settings: e.Settings}
	if role := w.FindRole(e.HoldersOf); role != nil && !e.AllMembers {
		rule.HoldersOf = role.ID
	} else if !e.AllMembers {
		rule.Members = rbac.IDs(members)
	}
	for _, place := range places {
		if place.Tenant != nil {
			rule.Tenants = append(rule.Tenants, place.Tenant.ID)
		} else if !e.AllWorkspaces {
			rule.Workspaces = append(rule.Workspaces, place.Workspace.ID)
		}
	}
	return rule
}

// ruleCovers reports whether one rule takes away all that another does, from the same members and at the same places.
// Members and places that were removed do not count.
func (w *work) ruleCovers(rule, other rbac.FreezeRule) bool {
	hasMember := func(id rbac.ID) bool {
		return slices.Contains(rule.Members, id) || w.Scope().Everyone && w.MemberByID(id) == nil
	}
	hasWorkspace := func(id rbac.ID) bool {
		return rule.AllWorkspaces || slices.Contains(rule.Workspaces, id) || !w.HasPlace(rbac.PlaceID{Workspace: id})
	}
	hasTenant := func(id rbac.ID) bool {
		return slices.Contains(rule.Tenants, id) || !w.HasPlace(rbac.PlaceID{Tenant: id})
	}
	settings := foldAll(rule.Settings)
	hasSetting := func(s rbac.Setting) bool { return slices.Contains(settings, s) }
	hasMembers := rule.AllMembers ||
		!other.AllMembers && rule.HoldersOf == other.HoldersOf && all(other.Members, hasMember)
	return hasMembers && (rule.AllWorkspaces || !other.AllWorkspaces) &&
		all(other.Workspaces, hasWorkspace) && all(other.Tenants, hasTenant) && all(foldAll(other.Settings), hasSetting)
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// beginFreeze stores the rule of a freeze. It first gives its dates to the earlier freezes that it repeats, for
// everyone whom those have reached. The setter then writes the freeze's own values.
func (s setter) beginFreeze(rule rbac.FreezeRule, members []*rbac.Member, places []rbac.Place) error {
	s.repeats.isFreeze = true
	reach := rbac.FreezeStep{Freeze: s.Revision + 1, Members: rbac.IDs(members)}
	reach.Workspaces = lists.Map(places, func(place rbac.Place) rbac.ID { return place.Workspace.ID })
	freezes, moved := freezesOf(s.steps, s.Time), map[*freeze]bool{}
	for _, f := range freezes {
		if !f.Overlaps(s.span) || !s.ruleCovers(rule, f.FreezeRule) {
			continue
		}
		step := rbac.FreezeStep{Freeze: f.revision, From: f.From, Until: s.span.Until}
		if s.span.Start(s.Time).Before(f.Start(s.Time)) {
			step.From = s.span.From
		}
		if moved[f] = (rbac.Span{From: step.From, Until: step.Until}) != f.Span; moved[f] {
			s.addStep(step)
		}
		if s.repeats.sameFreeze == 0 && s.ruleCovers(f.FreezeRule, rule) {
			s.repeats.sameFreeze, reach.Freeze = f.revision, f.revision
			reach.Members = slices.DeleteFunc(reach.Members, func(id rbac.ID) bool { return f.hasMember[id] })
			reach.Workspaces = slices.DeleteFunc(reach.Workspaces, func(id rbac.ID) bool { return f.hasWorkspace[id] })
		}
	}
	if s.repeats.sameFreeze == 0 {
		reach.Rule, reach.From, reach.Until = &rule, s.span.From, s.span.Until
	}
	if reach.Rule != nil || len(reach.Members)+len(reach.Workspaces) > 0 {
		s.addStep(reach)
	}
	if len(moved) == 0 {
		return nil
	}
	return s.eachOwnedValue(freezes, func(m *rbac.Member, owned ownedValue) {
		if moved[owned.freeze] {
			s.Move(m, owned.value, s.span)
		}
	})
}

// selectionFlags returns the flags that choose the edit's members.
func (e SetOverrides) selectionFlags() []string {
	switch {
	case e.AllMembers:
		return []string{"--all-members"}
	case e.HoldersOf != "":
		return []string{"--holders-of", string(e.HoldersOf)}
	}
	return cmdline.Flagged("-m", e.Members)
}

// remarkOnReach says whether a temporary bulk edit reaches those who come later.
func (e SetOverrides) remarkOnReach(w *work, span rbac.Span) {
	var later []string
	if e.AllMembers {
		later = append(later, "members who join")
	} else if e.HoldersOf != "" {
		later = append(later, "members who are given the role "+string(w.FindRole(e.HoldersOf).Name))
	}
	if e.AllWorkspaces {
		later = append(later, "workspaces that are created")
	}
	if e.isFreeze() {
		text := fmt.Sprintf("This is a freeze: until it ends, it also reaches %s.", english.And(later))
		w.remarks = append(w.remarks, Remark{Kind: Note, Text: text})
		return
	}
	remark := Remark{Kind: Note, Text: fmt.Sprintf("This does not reach %s later.", english.Or(later))}
	if settings := onlyTaking(e.Settings); len(settings) > 0 {
		placeFlags := slices.Concat(cmdline.Flagged("-w", e.Workspaces), cmdline.Flagged("-t", e.Tenants))
		if e.AllWorkspaces {
			placeFlags = []string{"--all-workspaces"}
		}
		remark.Advice = "A freeze does, and can only take away:"
		remark.Command = cmdline.BulkEdit(e.selectionFlags(), placeFlags, span, settings...)
	}
	w.remarks = append(w.remarks, remark)
}

// onlyTaking returns the settings that take away what some settings leave out, such as content-=CUD for content=R.
func onlyTaking(settings []rbac.Setting) (taking []rbac.Setting) {
	for _, s := range foldAll(settings) {
		switch left := s.Permission.Full() &^ s.Levels; {
		case !s.Permission.SettableAt(rbac.PlaceID{Workspace: rbac.FirstID}):
		case s.OnlyTakes():
			taking = append(taking, s)
		case s.Op == rbac.Assign && left != rbac.None:
			taking = append(taking, rbac.Taking(s.Permission, left))
		}
	}
	return taking
}
