package rbac

import (
	"slices"
	"time"

	"permctl/internal/base/lists"
)

// Fix is a set of overrides that changes an answer: a denial into a yes or, from Restriction, the other way.
type Fix struct {
	Member Email
	Steps  []FixStep // the workspace's first

	// Until is set if the member has temporary values besides their dates, so that the fix must be temporary too.
	Until time.Time

	state         *State
	before, after *Member
	stored        *Member // after, as it would be stored
}

// FixStep is the settings to apply at one place.
type FixStep struct {
	Place    Place
	Settings []Setting
}

// Fix returns the least overrides that would allow a denied question, at the
// narrowest place where they take effect, after trying them on a copy of the
// member. It returns nil where overrides alone cannot do it.
func (s *State) Fix(d Decision) *Fix {
	place := d.Standing.Place
	steps := []FixStep{{Place: Place{Workspace: place.Workspace}}, {Place: place}}
	for _, c := range d.Checks {
		if c.OK {
			continue
		}
		if !d.Overridable(c) {
			return nil
		}
		step := &steps[0]
		if d.Standing.tenantInForce(c.Grant.Permission.Scope()) {
			step = &steps[1]
		}
		step.add(c.Grant)
	}
	fix := &Fix{Member: d.Member.Email, state: s, before: d.Member}
	fix.Steps = slices.DeleteFunc(steps, func(step FixStep) bool { return len(step.Settings) == 0 })
	fix.Until = fix.end(place.ID().Workspace)
	if len(fix.Steps) == 0 || !fix.try() {
		return nil
	}
	trial := d.Question
	trial.Member = fix.after
	if !s.Allows(trial) {
		return nil
	}
	return fix
}

// Restriction returns a lasting fix of some steps that take grants away, made on a copy of the member.
// Their permissions must be settable at their places.
func (s *State) Restriction(m *Member, steps []FixStep) *Fix {
	fix := &Fix{Member: m.Email, state: s, before: m}
	fix.Steps = slices.DeleteFunc(steps, func(step FixStep) bool { return len(step.Settings) == 0 })
	if !fix.try() {
		panic("a restriction has a permission that cannot be set at its place")
	}
	return fix
}

// Stored returns the member as they would be stored after the fix.
func (f *Fix) Stored() *Member { return f.stored }

// end returns when a fix must end, or the zero time if it can last. The fix ends with the first temporary value
// that it rests on. It also ends when a temporary value starts on a cell that it sets, or on the workspace's cell
// beneath that, since a lasting fix would cancel or hide that value. The member's own dates do not end a fix.
func (f *Fix) end(workspace ID) (until time.Time) {
	now := f.state.Time
	for _, t := range f.state.AsStored(f.before).In(workspace).BesidesDates(now) {
		end := t.Until
		if t.From.After(now) {
			if !f.covers(t.Cell) {
				continue
			}
			end = t.From
		}
		if end.Sub(now) <= LongestTerm && (until.IsZero() || end.Before(until)) {
			until = end
		}
	}
	return until
}

// covers reports whether the fix sets a cell of its workspace, or a tenant's cell that inherits from it.
func (f *Fix) covers(cell Cell) bool {
	return slices.ContainsFunc(f.Steps, func(step FixStep) bool {
		if cell.Place.Tenant == 0 {
			return step.sets(Cell{Place: step.Place.ID(), Permission: cell.Permission, IsRole: cell.IsRole})
		}
		return step.sets(cell)
	})
}

func (step *FixStep) sets(cell Cell) bool {
	covers := func(s Setting) bool { return s.Covers(cell.Permission) }
	return !cell.IsRole && step.Place.ID() == cell.Place && slices.ContainsFunc(step.Settings, covers)
}

// try makes the fix on a copy of the member, as its commands would.
func (f *Fix) try() (ok bool) {
	stored, m := f.state.Stored(), f.state.AsStored(f.before).Clone()
	for _, step := range f.Steps {
		if f.Until.IsZero() {
			if step.makeLasting(stored, m) != nil {
				return false
			}
			continue
		}
		for i, setting := range step.Settings {
			t := NewTemporary(step.Place.ID(), setting, Span{Until: f.Until})
			if t.IsRelative() && len(m.repeatedBy(t, stored.Time)) > 0 {
				// Laying t would only move an existing value that something hides, so lay the whole value on top.
				standing := f.state.Standing(f.before, step.Place)
				step.Settings[i].Op = Assign
				step.Settings[i].Levels |= standing.Stored(setting.Permission).Levels
				t = NewTemporary(t.Place, step.Settings[i], t.Span)
			}
			stored.Lay(m, t, func(Temporary) bool { return true })
		}
	}
	f.stored, f.after = m, stored.MemberAt(m, stored.Time)
	return true
}

// makeLasting applies the step for good to a cloned member.
func (step *FixStep) makeLasting(s *Stored, m *Member) error {
	old := m.Clone()
	err := s.OverrideLasting(m, step.Place, step.Settings...)
	s.KeepLimits(old, m, step.sets, func(cell Cell) Levels { return Lifts(cell.Permission, step.Settings) })
	return err
}

// Overridable reports whether an override could change the outcome of one of the decision's checks.
func (d *Decision) Overridable(c Check) bool {
	return c.OnGrant() && c.Granted.Source != FromSuspension && d.Standing.Place.Workspace != nil
}

func (step *FixStep) add(g Grant) {
	if g.Permission.IsToggle() {
		step.merge(Setting{Permission: g.Permission, Op: Assign, Levels: On})
	} else {
		step.merge(Setting{Permission: g.Permission, Op: Add, Levels: g.Level})
	}
}

// Remove has the step take a grant away.
func (step *FixStep) Remove(g Grant) {
	if g.Permission.IsToggle() {
		step.merge(Setting{Permission: g.Permission, Op: Assign, Levels: None})
	} else {
		step.merge(Setting{Permission: g.Permission, Op: Remove, Levels: g.Level})
	}
}

func (step *FixStep) merge(s Setting) {
	for i := range step.Settings {
		if step.Settings[i].Permission == s.Permission {
			step.Settings[i].Levels |= s.Levels
			return
		}
	}
	step.Settings = append(step.Settings, s)
}

// IsSensitive reports whether the fix gives a sensitive level, or opens a gate in front of one.
func (f *Fix) IsSensitive() bool {
	gives := func(s Setting) bool { return s.Levels&s.Permission.Sensitive() != None }
	opens := func(d Difference) bool { return d.Right&^d.Left&d.Permission.Sensitive() != None }
	return slices.ContainsFunc(f.Steps, func(step FixStep) bool { return slices.ContainsFunc(step.Settings, gives) }) ||
		slices.ContainsFunc(f.Opens(), opens)
}

// Layers returns just the overrides that the fix sets, with the values that they end up with.
func (f *Fix) Layers() []Layer {
	return lists.Map(f.Steps, func(step FixStep) Layer {
		fixed, layer := f.after.Layer(step.Place.ID()), Layer{Place: step.Place.ID()}
		for _, s := range step.Settings {
			if levels, ok := fixed.Overrides.Get(s.Permission); ok {
				layer.Overrides.Set(s.Permission, levels)
			}
		}
		return layer
	})
}

// Opens lists all the effective access that the fix changes.
func (f *Fix) Opens() []Difference {
	return f.state.Differences(f.before, f.after, f.state.PlacesIn(f.Steps[0].Place.Workspace))
}
