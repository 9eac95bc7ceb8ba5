package rbac

import (
	"cmp"
	"slices"
	"time"
)

// A limit is a member's start, their end, a temporary suspension, or the levels that a temporary override takes away.
// A write lifts only the limits that it names. This file says what that leaves of a member's temporary values.

// IsLimit reports whether one of a member's temporary values is a suspension, or takes levels away.
func (s *Stored) IsLimit(m *Member, t Temporary) bool {
	return t.Role == Suspended || s.Takes(m, t) != None
}

// OnlyTakes reports whether a setting can never give anything: it is a -=, or the value none or off.
func (s Setting) OnlyTakes() bool { return s.Op == Remove || s.Op == Assign && s.Levels == None }

// Takes returns the levels that one of a member's temporary overrides takes away. A -= takes the levels that it
// names. A whole value takes the levels that the member would otherwise have at some time in its span.
func (s *Stored) Takes(m *Member, t Temporary) (taken Levels) {
	switch setting := t.Setting(); {
	case t.IsRole || setting.Op == Add:
		return None
	case setting.OnlyTakes():
		return cmp.Or(setting.Levels, t.Permission.Full())
	}
	for period, beneath := range s.Stages(s.beneath(m, t), s.Time) {
		if period.Overlaps(t.Span) {
			taken |= s.levelsOf(beneath, t.Cell) &^ s.levelsOf(s.With(beneath, []Temporary{t}), t.Cell)
		}
	}
	return taken
}

// beneath returns a member with only what lies beneath one of their temporary overrides. It leaves out suspensions,
// because those may be lifted later.
func (s *Stored) beneath(m *Member, t Temporary) *Member {
	regular := m.In(t.Place.Workspace)
	regular.Role = m.RegularRole(s.Time)
	regular.Temporary = regular.pickTemporary(func(other Temporary) bool {
		return other.Role != Suspended && other.Compare(t) < 0 && other.Overlaps(t.Span)
	})
	return regular
}

func (s *Stored) levelsOf(m *Member, override Cell) Levels {
	standing := s.standing(m, s.PlaceByID(override.Place))
	return standing.Stored(override.Permission).Levels
}

// Taking returns the setting that takes some levels of a permission away, and can give nothing.
func Taking(p Permission, levels Levels) Setting {
	if p.IsToggle() {
		return Setting{Permission: p, Op: Assign}
	}
	return Setting{Permission: p, Op: Remove, Levels: levels}
}

// Lifts returns the levels of a permission on which some lasting settings lift a limit: the levels that a += names,
// or every level for a whole value.
func Lifts(p Permission, settings []Setting) (lifted Levels) {
	for _, s := range Fold(p, settings) {
		if s.Op == Add {
			lifted |= s.Levels
		} else if !s.IsRelative() {
			lifted = p.Full()
		}
	}
	return lifted
}

// KeepLimits changes the temporary values of a cloned member on the cells that a lasting write is to. It ends all that
// they give. It keeps all that they take away, except for the levels on which the write lifts a limit.
// Old is the member before the write. KeepLimits reports whether it kept anything.
func (s *Stored) KeepLimits(old, m *Member, written func(Cell) bool, lifted func(Cell) Levels) (keptSome bool) {
	for _, t := range m.pickTemporary(func(t Temporary) bool { return t.Unfinished(s.Time) && written(t.Cell) }) {
		taken := s.Takes(old, t)
		switch kept := taken &^ lifted(t.Cell); {
		case t.Role == Suspended || m.IsDate(t, s.Time):
		case kept == None:
			m.EndTemporary(s.Time, t.is)
			continue
		case kept != taken || !t.Setting().OnlyTakes():
			s.narrow(m, t, kept)
		}
		keptSome = true
	}
	return keptSome
}

// narrow replaces a temporary override of a cloned member with one that only takes some levels away.
func (s *Stored) narrow(m *Member, t Temporary, levels Levels) {
	narrowed := NewTemporary(t.Place, Taking(t.Permission, levels), t.Span)
	narrowed.Number = t.Number
	narrowed.Value = s.ValueAtStart(m, narrowed)
	m.SetTemporary(narrowed)
}

// KeepInheritedLimits takes a team that a lasting write has made from an earlier team. A temporary inherit takes levels
// away only while the value that it inherits lacks them, so a write to another cell, or to a role, could lift that
// limit without naming it. Each such inherit becomes the -= of what it was taking away.
// KeepInheritedLimits returns the same team if there is no such value.
func (s *Stored) KeepInheritedLimits(before *Stored) *Stored {
	for _, m := range s.withTemporary() {
		old := before.MemberByID(m.ID)
		for _, t := range m.Temporary {
			isInherit := !t.IsRole && t.Setting().Op == Inherit && t.Unfinished(s.Time)
			if !isInherit || old == nil || !old.Has(t) || old.RegularRole(s.Time) == Suspended {
				continue
			}
			if taken := before.Takes(old, t); taken&s.gainedThrough(t, m, before) != None {
				s = s.replaceMembers([]ID{m.ID}, func(m *Member) {
					m.Temporary = slices.Clone(m.Temporary)
					s.narrow(m, t, taken)
				})
			}
		}
	}
	return s
}

// gainedThrough returns the levels that a member's temporary override gives at some time, and did not give at that
// time in an earlier team.
func (s *Stored) gainedThrough(t Temporary, m *Member, before *Stored) (gained Levels) {
	was, is := before.beneath(before.MemberByID(m.ID), t), s.beneath(m, t)
	was.SetTemporary(t)
	is.SetTemporary(t)
	for _, period := range Periods(s.Time, was, is) {
		if at := period.Start(s.Time); t.InForceAt(at) {
			gained |= s.levelsOf(s.MemberAt(is, at), t.Cell) &^ before.levelsOf(before.MemberAt(was, at), t.Cell)
		}
	}
	return gained
}

// OverrideLasting applies lasting settings to a cloned member at a place. A += or -= starts from what their regular
// role gives, and not from the Suspended that lies beneath the role of a member with an end.
func (s *Stored) OverrideLasting(m *Member, place Place, settings ...Setting) error {
	regular := m.Regular(s.Time)
	err := s.Override(regular, place, settings...)
	m.Layers = regular.Layers
	return err
}

// LimitInTheWay returns a limit that a lasting setting at a place would lift. A limit on a workspace counts too if the
// setting is for one of its tenants, and would let the member past the limit there.
func (s *Stored) LimitInTheWay(m *Member, place Place, setting Setting) (Temporary, bool) {
	p, step := setting.Permission, FixStep{place, []Setting{setting}}
	values := m.pickTemporary(func(t Temporary) bool {
		reachesPlace := t.Place == place.ID() || t.Place == PlaceID{Workspace: place.Workspace.ID}
		return !t.IsRole && t.Permission == p && reachesPlace && t.Unfinished(s.Time)
	})
	if len(values) == 0 {
		return Temporary{}, false
	}
	after := m.Clone()
	if step.makeLasting(s, after) != nil {
		return Temporary{}, false
	}
	// A suspension may be lifted later, so the member is looked at with their regular role.
	levels := func(m *Member, at time.Time) Levels {
		overrides := slices.DeleteFunc(m.TemporaryInForce(at), func(t Temporary) bool { return t.IsRole })
		standing := s.standing(s.With(m.Regular(s.Time), overrides), place)
		return standing.Stored(p).Levels
	}
	for _, t := range values {
		for _, period := range Periods(s.Time, m) {
			if at := period.Start(s.Time); t.InForceAt(at) && levels(after, at)&^levels(m, at)&s.Takes(m, t) != None {
				return t, true
			}
		}
	}
	return Temporary{}, false
}
