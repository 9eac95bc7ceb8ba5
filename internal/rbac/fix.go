package rbac

import (
	"slices"
	"time"

	"permctl/internal/lists"
)

// Fix is a set of overrides that turns a denial into a yes.
type Fix struct {
	Member Email
	Steps  []FixStep // the workspace's first

	// Until is set if the fix was worked out on top of temporary values, and so must end when the first of them does.
	Until time.Time

	state         *State
	before, after *Member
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
	fix := &Fix{Member: d.Member.Email, state: s, before: d.Member, after: d.Member.Clone()}
	fix.Steps = slices.DeleteFunc(steps, func(step FixStep) bool { return len(step.Settings) == 0 })
	for _, step := range fix.Steps {
		if s.Override(fix.after, step.Place, step.Settings...) != nil {
			return nil
		}
	}
	for _, t := range d.Member.TemporaryInForce(s.Time) {
		if (t.Cell == OwnRole() || t.Place.Workspace == place.ID().Workspace) && (fix.Until.IsZero() || t.Until.Before(fix.Until)) {
			fix.Until = t.Until
		}
	}
	trial := d.Question
	trial.Member = fix.after
	if len(fix.Steps) == 0 || !s.Allows(trial) {
		return nil
	}
	return fix
}

// Overridable reports whether an override could change the outcome of one of the decision's checks.
func (d *Decision) Overridable(c Check) bool {
	return c.OnGrant() && c.Granted.Source != FromSuspension && d.Standing.Place.Workspace != nil
}

func (step *FixStep) add(g Grant) {
	for i := range step.Settings {
		if step.Settings[i].Permission == g.Permission {
			step.Settings[i].Levels |= g.Level
			return
		}
	}
	op := Add
	if g.Permission.IsToggle() {
		op = Assign
	}
	step.Settings = append(step.Settings, Setting{Permission: g.Permission, Op: op, Levels: g.Level})
}

// IsSensitive reports whether the fix gives a sensitive level.
func (f *Fix) IsSensitive() bool {
	return slices.ContainsFunc(f.Steps, func(step FixStep) bool {
		return slices.ContainsFunc(step.Settings, func(s Setting) bool { return s.Levels&s.Permission.Sensitive() != None })
	})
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
