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
}

func (w *work) setter(term Term) (setter, error) {
	span, err := term.Span(w.Time)
	return setter{w, term, span}, err
}

// change is work.change for an edit that names some cells. Only a lasting write ends their temporary values.
func (s setter) change(members []*rbac.Member, named cells, modify func(*rbac.Member) error) error {
	if !s.term.lasts() {
		named = noCell
	}
	return s.work.change(members, named, modify)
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
		return s.Override(m, place, settings...)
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
	return s.Lay(m, t, func(rbac.Temporary) bool { return true }), nil
}
