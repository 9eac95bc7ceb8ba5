package guess

import (
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// asSetting spells a setting as the command line takes it. It also reads files:RU, and chmod's files+D and files-D.
func asSetting(text string) (string, bool) {
	if i := strings.LastIndexAny(text, ":+-"); i > 0 && !strings.Contains(text, "=") {
		text = text[:i] + strings.TrimPrefix(text[i:i+1], ":") + "=" + text[i+1:]
	}
	_, err := rbac.ParseTypedSetting(text)
	return text, err == nil
}

// levelValue splits a level such as "+d" or "select" into its sign, if it has one, and a value for a setting.
func levelValue(text string) (sign, value string) {
	value = strings.TrimLeft(text, "+-")
	sign = text[:len(text)-len(value)]
	if letters := levelWords.lookUp(strings.ToLower(value)); letters != nil {
		value = letters[0]
	}
	return sign, value
}

func isLevel(text string) bool {
	sign, value := levelValue(text)
	_, asLevels := rbac.ParseTypedSetting("content" + sign + "=" + value)
	_, asToggle := rbac.ParseTypedSetting("export" + sign + "=" + value)
	return !isNumber(text) && (asLevels == nil || asToggle == nil)
}

// intent is what a verb does with the permissions that it is given.
type intent int

const (
	toSet intent = iota
	toGive
	toAdd // as toGive, but files=D adds Delete too
	toTake
	toReset
)

// intents returns what the verbs may mean for permissions. "perms remove" may take access away or drop an override.
func (r *reading) intents() []intent {
	switch {
	case len(r.verbs) > 1 && !slices.Equal(r.verbs[:len(r.verbs)-1], []verb{bulkEdit}) && !r.does(bulkEdit):
		return nil // in "revoke update files", the second verb is a level
	case r.does(set, bulkEdit), r.does(assign):
		return []intent{toSet}
	case r.does(grant, enable, bulkEdit):
		return []intent{toGive}
	case r.does(add, create, bulkEdit):
		return []intent{toGive, toAdd}
	case r.does(revoke, disable, bulkEdit):
		return []intent{toTake}
	case r.does(reset, bulkEdit), r.does(remove, bulkEdit) && r.mentions(overrides):
		return []intent{toReset}
	case r.does(remove, bulkEdit):
		return []intent{toTake, toReset}
	}
	return nil
}

// takeSettings returns a list of settings for each intent that the guess fits.
func (r *reading) takeSettings() (choices [][]string) {
	parts := r.takeParts(func(p part) bool { return p.kind == setting || p.kind == permission || p.kind == level })
	for _, i := range r.intents() {
		if len(parts) == 0 && i == toReset {
			choices = append(choices, []string{"all=inherit"})
		} else if settings := spellAll(parts, i); len(settings) > 0 {
			choices = append(choices, settings)
		}
	}
	return choices
}

// spellAll turns settings, permissions and levels into settings. It returns nothing if any is unclear.
func spellAll(parts []part, i intent) (settings []string) {
	var levels []string
	var kinds []kind
	for _, p := range parts {
		if kinds = append(kinds, p.kind); p.kind == level {
			levels = append(levels, p.text)
		}
	}
	// In "read files update content" each level has its own permission, so the levels cannot be pooled.
	isInterleaved := len(slices.Compact(slices.Clone(kinds))) > 2
	if len(levels) > 0 && (isInterleaved || !slices.Contains(kinds, permission)) {
		return nil
	}
	for _, p := range parts {
		own := i
		switch {
		case p.mark == adding && i == toSet:
			own = toAdd
		case p.mark == taking && i == toSet:
			own = toTake
		case p.mark == adding || p.mark == taking:
			return nil
		}
		switch p.kind {
		case setting:
			settings = append(settings, respell(p.text, own))
		case permission:
			settings = append(settings, spell(p.text, levels, own))
		default: // a level goes with its permission
		}
	}
	if slices.Contains(settings, "") {
		return nil
	}
	return settings
}

// respell makes a setting do what the verb says: "revoke files=D" is files-=D. It returns "" if the two disagree.
func respell(text string, i intent) string {
	s, _ := rbac.ParseTypedSetting(text)
	switch isWhole := s.All || s.Permission.IsToggle(); {
	case i == toSet, i == toTake && s.OnlyTakes(), i == toReset && s.Op == rbac.Inherit:
		return text
	case i == toReset, i == toTake && s.Op != rbac.Assign, s.Op == rbac.Remove:
		return ""
	case i == toTake && (isWhole || s.Levels == rbac.CRUD):
		s.Levels = rbac.None
	case i == toTake:
		s.Op = rbac.Remove
	case i == toAdd && !isWhole && s.Op == rbac.Assign && s.Levels != rbac.None && s.Levels != rbac.CRUD:
		s.Op = rbac.Add
	default:
		return text
	}
	return s.String()
}

// spell makes a setting of a permission and some levels, or returns "" if it is unclear which levels are meant.
func spell(name string, levels []string, i intent) string {
	p, isOne := rbac.FindPermission(name)
	if len(levels) == 0 {
		switch {
		case i == toReset:
			return name + "=inherit"
		case i == toTake:
			return respell(name+"=full", i)
		case i != toSet && isOne && p.IsToggle():
			return name + "=on"
		}
		return ""
	}
	sign, _ := levelValue(levels[0])
	values := lists.Map(levels, func(text string) string {
		_, value := levelValue(text)
		return value
	})
	value := strings.Join(values, ",")
	s, err := rbac.ParseTypedSetting(name + sign + "=" + value)
	if hasLaterSign := strings.ContainsAny(strings.Join(levels[1:], ""), "+-"); err != nil || hasLaterSign {
		return ""
	}
	if isLimit := strings.Contains(strings.ToLower(value), "only"); i == toGive && !isLimit {
		i = toAdd // to grant a level takes no other level away
	} else if i == toAdd && isLimit {
		i = toGive
	}
	return respell(s.String(), i)
}
