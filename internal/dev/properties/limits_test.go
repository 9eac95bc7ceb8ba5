package properties_test

import (
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// checkGivesNothing checks that a write which can only take away gives nothing to anyone at any time, unless it is a
// repeat that shortens a limit.
func (w *world) checkGivesNothing(s step) {
	if !onlyTakes(s.edit) {
		return
	}
	for old, m := range s.stayers() {
		if edit.IsTemporary(s.edit) && s.shortensALimitOf(m) {
			continue
		}
		for _, d := range differences(s.before, old, s.after, m) {
			if d.is&^d.was != rbac.None {
				w.fail("%s", d.what)
			}
		}
	}
	w.cases["a write that only takes away"]++
}

func onlyTakes(e edit.Edit) bool {
	switch e := e.(type) {
	case edit.Assign:
		return e.Role == "Suspended"
	case edit.AssignInTenant:
		return e.Role == "Suspended"
	case edit.SetOverrides:
		gives := func(s rbac.Setting) bool {
			return s.Op != rbac.Remove && (s.Op != rbac.Assign || s.Levels != rbac.None)
		}
		return edit.IsTemporary(e) && !slices.ContainsFunc(e.Settings, gives)
	}
	return false
}

// shortensALimitOf reports whether a write gives one of a member's limits an earlier end. A start does not count,
// since no repeat may shorten the wait for it.
func (s step) shortensALimitOf(m *rbac.Member) bool {
	start := s.before.MemberByID(m.ID).Dates(s.Time).Start
	return slices.ContainsFunc(s.Changes, func(c rbac.Change) bool {
		if c.Subject != m.ID || c.Fate(s.Time) != rbac.Moved {
			return false
		}
		old, t := c.Before.Temporary, c.After.Temporary
		keepsStart := !m.Dates(s.Time).Start.Before(start)
		return t.Until.Before(old.Until) && (!t.IsRole || t.Role == rbac.Suspended) && keepsStart
	})
}

// checkKeepsLimits checks that a lasting write lifts only the limits that it names.
func (w *world) checkKeepsLimits(s step) {
	if _, isUndo := s.edit.(edit.Undo); isUndo || edit.IsTemporary(s.edit) {
		return
	}
	for old, m := range s.stayers() {
		for _, at := range turns(s.Time, old, m) {
			w.checkSuspensions(s, old, m, at)
			w.checkLevels(s, old, m, at)
		}
	}
}

// checkSuspensions checks that a member whom a limit made Suspended at a time still is, in each tenant too.
func (w *world) checkSuspensions(s step, old, m *rbac.Member, at time.Time) {
	var cells []rbac.Cell
	isOutForGood := old.Dates(s.Time) == rbac.Dates{Role: rbac.Suspended}
	if !isOutForGood && !s.namesALimitOnTheRole(old) {
		cells = append(cells, rbac.OwnRole())
	}
	for _, t := range old.TemporaryInForce(at) {
		if t.Role == rbac.Suspended && t.Place.Tenant != 0 && s.after.HasPlace(t.Place) {
			cells = append(cells, t.Cell)
		}
	}
	for _, cell := range cells {
		if old.RoleAt(cell, at) != rbac.Suspended {
			continue
		}
		w.cases["a suspension that is kept"]++
		if m.RoleAt(cell, at) != rbac.Suspended {
			w.fail("%s is no longer Suspended in %v at %s", m.Email, cell.Place, at)
		}
	}
}

// namesALimitOnTheRole reports whether a write states one of a member's dates, or is an assign that may lift a limit.
func (s step) namesALimitOnTheRole(old *rbac.Member) bool {
	isThem := func(ref rbac.MemberRef) bool {
		m, err := s.before.Member(ref)
		return err == nil && m.ID == old.ID
	}
	switch e := s.edit.(type) {
	case edit.Assign:
		role := old.RegularRole(s.Time)
		return slices.ContainsFunc(e.Members, isThem) && (role == rbac.Suspended || role == s.before.FindRole(e.Role).ID)
	case edit.SetMember:
		return !e.Starting.IsZero() || !e.Until.IsZero()
	case edit.Import:
		return slices.ContainsFunc(e.Rows, func(r edit.ImportRow) bool {
			return isThem(r.Email.Ref()) && (!r.Start.IsZero() || !r.End.IsZero())
		})
	case edit.Apply:
		return slices.ContainsFunc(e.Members, func(m edit.MemberSpec) bool {
			return isThem(m.Email.Ref()) && (!m.Starting.IsZero() || !m.Until.IsZero())
		})
	}
	return false
}

// checkLevels checks that the levels which temporary overrides took from a member at a time are still away.
func (w *world) checkLevels(s step, old, m *rbac.Member, at time.Time) {
	stored := func(team *rbac.Stored, m *rbac.Member, cell rbac.Cell) rbac.Levels {
		standing := team.WithoutMembers().Standing(team.MemberAt(m, at), team.PlaceByID(cell.Place))
		return standing.Stored(cell.Permission).Levels
	}
	cells := lists.Map(old.TemporaryInForce(at), func(t rbac.Temporary) rbac.Cell { return t.Cell })
	for _, cell := range lists.Distinct(cells) {
		inherits := func(t rbac.Temporary) bool { return t.Setting().Op == rbac.Inherit }
		if cell.IsRole || !s.after.HasPlace(cell.Place) ||
			old.RoleAt(rbac.OwnRole(), at) == rbac.Suspended && slices.ContainsFunc(old.UnfinishedOn(cell, at), inherits) {
			continue // what a Suspended member inherits is away because of the suspension
		}
		free := old.Clone()
		free.Temporary = slices.DeleteFunc(free.Temporary, func(t rbac.Temporary) bool { return t.Cell == cell })
		away := stored(s.before, free, cell) &^ stored(s.before, old, cell) &^ s.namedLevels(cell)
		if away == rbac.None {
			continue
		}
		w.cases["levels that are kept away"]++
		if back := away & stored(s.after, m, cell); back != rbac.None {
			w.fail("%s has %s=%s back in %q at %s\nwas %v\nis %v", m.Email, cell.Permission, cell.Permission.Format(back),
				s.after.PlaceByID(cell.Place).Name(), at, old.UnfinishedOn(cell, at), m.UnfinishedOn(cell, at))
		}
	}
}

// namedLevels returns the levels of an override on which a write may lift a limit.
func (s step) namedLevels(cell rbac.Cell) (named rbac.Levels) {
	e, _ := s.edit.(edit.SetOverrides)
	place := s.after.PlaceByID(cell.Place).Name()
	has := func(names []rbac.Name, name rbac.Name) bool {
		return slices.ContainsFunc(names, func(other rbac.Name) bool { return rbac.KeyOf(other) == rbac.KeyOf(name) })
	}
	isThere := (e.AllWorkspaces || has(e.Workspaces, place.Workspace)) &&
		(len(e.Tenants) == 0 && place.Tenant == "" || has(e.Tenants, place.Tenant))
	for _, setting := range e.Settings {
		switch {
		case !isThere || !setting.Covers(cell.Permission) || setting.Op == rbac.Remove:
		case setting.Op == rbac.Add:
			named |= setting.Levels
		default:
			named = cell.Permission.Full()
		}
	}
	return named
}
