package edit

import (
	"slices"

	"permctl/internal/model/rbac"
)

// setter gives members' cells values for one term.
type setter struct {
	*work
	term Term
	span rbac.Span

	repeats *repeats // for a temporary write
}

func (w *work) setter(term Term) (setter, error) {
	span, err := term.Span(w.Time)
	return setter{w, term, span, &repeats{work: w}}, err
}

// change passes a copy of each member to modify, and stores the copy. The write names some cells and, if those are
// overrides, has some settings. Only a lasting write ends any temporary values.
func (s setter) change(
	members []*rbac.Member, named cells, settings []rbac.Setting, modify func(*rbac.Member) error,
) error {
	s.repeats.members, s.repeats.cells = members, named
	for _, m := range members {
		m = s.draft.MemberByID(m.ID).Clone()
		err := modify(m)
		switch {
		case err != nil:
		case s.term.lasts():
			err = s.put(m, named, settings...)
		default:
			err = s.draft.PutMember(m)
		}
		if err != nil {
			return err
		}
	}
	s.repeats.remark()
	return nil
}

// role gives a cloned member a role, or a tenant role.
func (s setter) role(m *rbac.Member, cell rbac.Cell, role rbac.ID) error {
	value := rbac.Value{Role: role}
	if s.term.lasts() {
		m.SetValue(cell, value)
		return nil
	}
	t := rbac.Temporary{Cell: cell, Value: value, Span: s.span}
	hasEffect, err := s.lay(m, t)
	if !hasEffect {
		s.temporaryNotes.noEffect(m, s.Spell(cell, value))
	}
	return err
}

// overrides applies settings to a cloned member at a place.
func (s setter) overrides(m *rbac.Member, place rbac.Place, settings []rbac.Setting) error {
	if s.term.lasts() {
		if m.Role != m.RegularRole(s.Time) && slices.ContainsFunc(settings, rbac.Setting.IsRelative) {
			s.needsDates = true
		}
		return s.OverrideLasting(m, place, settings...)
	}
	for _, setting := range settings {
		if err := setting.CheckSettableAt(place.ID()); err != nil {
			return err
		}
	}
	stored := false
	for p := range rbac.Permissions() {
		if !p.SettableAt(place.ID()) {
			continue
		}
		for _, setting := range rbac.Fold(p, settings) {
			hasEffect, err := s.lay(m, rbac.NewTemporary(place.ID(), setting, s.span))
			if err != nil {
				return err
			}
			stored = stored || hasEffect
			if !hasEffect && slices.ContainsFunc(settings, func(s rbac.Setting) bool { return !s.All && s.Covers(p) }) {
				s.temporaryNotes.noEffect(m, setting.String())
			}
		}
	}
	if i := slices.IndexFunc(settings, func(s rbac.Setting) bool { return s.All }); i >= 0 && !stored {
		s.temporaryNotes.noEffect(m, settings[i].String())
	}
	return nil
}

func (s setter) lay(m *rbac.Member, t rbac.Temporary) (hasEffect bool, _ error) {
	s.temporaryNotes.hiddenBy(m, m.Overruling(t, s.Time))
	if s.term.secondRelease {
		return s.layAsSecondRelease(m, t)
	}
	hasEffect, err := s.repeats.lay(m, t)
	if !hasEffect && s.repeats.isFreeze { // a freeze must hold even if the lasting value beneath it changes
		s.LayOnTop(m, t)
		return true, err
	}
	return hasEffect, err
}
