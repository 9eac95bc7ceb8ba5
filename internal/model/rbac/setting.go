package rbac

import (
	"slices"
	"strings"

	"permctl/internal/base/fault"
)

// Op is what a setting does to a permission.
type Op uint8

// The operations.
const (
	Unmodified Op = iota
	Assign
	Add
	Remove
	Inherit
)

const (
	allWord        = "all"
	unmodifiedWord = "unmodified"
)

// Setting is one instruction such as content=RU, files+=D or all=inherit.
type Setting struct {
	All        bool // every permission that can be set there; Levels is then CRUD|On or None
	Permission Permission
	Op         Op
	Levels     Levels
}

// ParseSetting reads PERMISSION=VALUE, PERMISSION+=LEVELS or PERMISSION-=LEVELS.
func ParseSetting(text string) (Setting, error) {
	name, value, found := strings.Cut(text, "=")
	if !found {
		return Setting{}, fault.Invalidf("%q is not a setting", fault.Clip(text)).
			WithHint("Write PERMISSION=VALUE, as in content=RU, content+=D or run-debug=off.")
	}
	op := Assign
	if rest, ok := strings.CutSuffix(name, "+"); ok {
		name, op = rest, Add
	} else if rest, ok := strings.CutSuffix(name, "-"); ok {
		name, op = rest, Remove
	}
	return NewSetting(name, op, value)
}

// NewSetting reads a setting whose parts are apart. The op is Assign, Add or Remove.
func NewSetting(name string, op Op, value string) (Setting, error) {
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	s := Setting{All: strings.EqualFold(name, allWord), Op: op}
	var err error
	if !s.All {
		if s.Permission, err = ParsePermission(name); err != nil {
			return Setting{}, err
		}
	}
	switch word := strings.ToLower(value); {
	case word == "":
		err = fault.Invalidf("%s has no value", name).WithHint("To take everything away, give none.")
	case op == Assign && word == InheritWord:
		s.Op = Inherit
	case op == Assign && word == unmodifiedWord:
		s.Op = Unmodified
	case s.All && op == Assign && word == "full":
		s.Levels = CRUD | On
	case s.All && op == Assign && word == "none":
	case s.All:
		err = fault.Invalidf("all cannot be set that way").WithHint("Write all=full, all=none or all=inherit.")
	case op != Assign && s.Permission.IsToggle():
		err = fault.Invalidf("%s is a toggle, so += and -= do not apply to it", s.Permission).
			WithHint("Write %[1]s=on or %[1]s=off.", s.Permission)
	default:
		s.Levels, err = s.Permission.ParseValue(value)
	}
	return s, err
}

// String spells the setting as ParseSetting reads it.
func (s Setting) String() string {
	name, value := s.Permission.String(), s.Permission.Format(s.Levels)
	if s.All {
		name, value = allWord, "none"
		if s.Levels != None {
			value = "full"
		}
	}
	return name + [...]string{
		Unmodified: "=" + unmodifiedWord,
		Assign:     "=" + value,
		Add:        "+=" + value,
		Remove:     "-=" + value,
		Inherit:    "=" + InheritWord,
	}[s.Op]
}

// MarshalText writes what ParseSetting reads.
func (s Setting) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads what ParseSetting does.
func (s *Setting) UnmarshalText(text []byte) (err error) {
	*s, err = ParseSetting(string(text))
	return err
}

// Covers reports whether the setting is about a permission.
func (s Setting) Covers(p Permission) bool { return s.Op != Unmodified && (s.All || s.Permission == p) }

// CheckSettableAt refuses a setting that names a permission which cannot be overridden at a place.
func (s Setting) CheckSettableAt(place PlaceID) error {
	if s.All || s.Op == Unmodified {
		return nil
	}
	return s.Permission.CheckSettableAt(place)
}

// IsRelative reports whether the setting is a += or a -=.
func (s Setting) IsRelative() bool { return s.Op == Add || s.Op == Remove }

// Fold returns the fewest settings of one permission that do to it what some settings do, left to right:
// a whole value, or else a += and a -= that have no level in common, perhaps after an inherit.
func Fold(p Permission, settings []Setting) []Setting {
	whole := Setting{Permission: p}
	add, remove := Setting{Permission: p, Op: Add}, Setting{Permission: p, Op: Remove}
	for _, s := range settings {
		switch {
		case !s.Covers(p):
		case !s.IsRelative():
			whole.Op, whole.Levels = s.Op, s.result(p, None)
			add.Levels, remove.Levels = None, None
		case whole.Op == Assign:
			whole.Levels = s.result(p, whole.Levels)
		case s.Op == Add:
			add.Levels, remove.Levels = add.Levels|s.Levels, remove.Levels&^s.Levels
		default:
			add.Levels, remove.Levels = add.Levels&^s.Levels, remove.Levels|s.Levels
		}
	}
	return slices.DeleteFunc([]Setting{whole, add, remove}, func(s Setting) bool {
		return s.Op == Unmodified || s.IsRelative() && s.Levels == None
	})
}

// result returns what the setting makes of a permission's value.
func (s Setting) result(p Permission, old Levels) Levels {
	switch s.Op {
	case Add:
		return old | s.Levels
	case Remove:
		return old &^ s.Levels
	default:
		return s.Levels & p.Full()
	}
}

// Apply changes a role's values by the settings, left to right.
func (v *Values) Apply(settings ...Setting) error {
	for _, s := range settings {
		if s.Op == Inherit {
			return fault.Invalidf("%s: a role has nothing to inherit from", s).WithHint("Give levels, full or none.")
		}
		for p := range Permissions() {
			if s.Covers(p) {
				v[p] = s.result(p, v[p])
			}
		}
	}
	return nil
}

// Apply changes the overrides at a place by a setting. Add and Remove start from
// the override or else from inherited, and store nothing where that would not change.
func (o *Overrides) Apply(s Setting, place PlaceID, inherited Levels) error {
	if err := s.CheckSettableAt(place); err != nil {
		return err
	}
	for p := range Permissions() {
		if !s.Covers(p) || !p.SettableAt(place) {
			continue
		}
		old, ok := o.Get(p)
		if !ok {
			old = inherited
		}
		switch value := s.result(p, old); {
		case s.Op == Inherit:
			o.Inherit(p)
		case s.Op == Assign || value != old:
			o.Set(p, value)
		}
	}
	return nil
}

// Setting returns the setting that gives a permission the override that it has here, or Inherit.
func (o *Overrides) Setting(p Permission) Setting {
	if levels, ok := o.Get(p); ok {
		return Setting{Permission: p, Op: Assign, Levels: levels}
	}
	return Setting{Permission: p, Op: Inherit}
}

// Override applies settings, left to right, to a cloned member's layer at a workspace or tenant.
func (s *Team) Override(m *Member, place Place, settings ...Setting) error {
	layer := m.Layer(place.ID())
	standing := s.standing(m, place)
	for _, setting := range settings {
		inherited := standing.StoredBeneath(setting.Permission, layer.Source())
		if err := layer.Overrides.Apply(setting, layer.Place, inherited.Levels); err != nil {
			return err
		}
	}
	m.SetLayer(layer)
	return nil
}

// Source returns the source of the values that the layer's overrides give.
func (l *Layer) Source() Source {
	if l.Place.Tenant != 0 {
		return FromTenantOverride
	}
	return FromWorkspaceOverride
}
