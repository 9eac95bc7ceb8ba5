package rbac

import (
	"slices"
	"strings"

	"permctl/internal/base/fault"
)

// EverydaySetting reads a permission's value in any form that people write: letters ("RU"), everyday words
// ("read only"), or Xano's form for an inherited value ("Inherit Full").
func EverydaySetting(permission, text string) (Setting, error) {
	if word, inherited, _ := strings.Cut(text, " "); strings.EqualFold(word, InheritWord) && inherited != "" {
		if _, err := EverydaySetting(permission, strings.Trim(inherited, "()")); err == nil {
			text = word
		}
	}
	s, err := NewSetting(permission, Assign, text)
	if err == nil {
		return s, nil
	}
	p, known := FindPermission(permission)
	value := withCommas(text)
	switch says := MeaningOf(text); {
	case says == SaysNo:
		value = "none"
	case says == SaysAll, says == SaysYes && known && p.IsToggle():
		value = "full"
	case says == SaysReadOnly:
		value = "R"
	case says != UnknownWord && known && !p.IsToggle():
		return s, unclearLevelsError(p, text)
	}
	if s, otherErr := NewSetting(permission, Assign, value); otherErr == nil {
		return s, nil
	}
	return s, err // the first error quotes the text as it was written
}

// withCommas turns "Read/Update" or "C + R" into a list with commas. A sign at either end is left to be refused.
func withCommas(text string) string {
	parts := strings.Split(strings.NewReplacer("+", "/", "&", "/", ";", "/", " and ", "/").Replace(text), "/")
	if slices.ContainsFunc(parts, func(part string) bool { return strings.TrimSpace(part) == "" }) {
		return text
	}
	return strings.Join(parts, ",")
}

func unclearLevelsError(p Permission, text string) error {
	return fault.Invalidf("%q does not say which levels of %s are meant", text, p).
		WithHint("Give none, R (read only), RU (read and update), CRU, full, or any other letters from CRUD.")
}

// Meaning is what an everyday word says of a permission.
type Meaning int

// The meanings.
const (
	UnknownWord Meaning = iota
	SaysNo
	SaysYes // for a toggle, or for a single level
	SaysAll
	SaysReadOnly
	SaysUnclear
)

// MeaningOf says what a word or a mark means as a value.
func MeaningOf(text string) Meaning {
	if IsTick(text) {
		return SaysYes
	}
	switch strings.Join(strings.Fields(strings.ToLower(text)), " ") {
	case "-", "--", "–", "—", "✗", "✘", "❌", "☐", "0",
		"n", "no", "false", "off", "disabled", "none", "nothing", "no access", "deny", "denied", "not allowed":
		return SaysNo
	case "x", "1", "y", "yes", "true", "on", "enabled", "allow", "allowed":
		return SaysYes
	case "full", "all", "full access", "full control", "all access", "everything":
		return SaysAll
	case "read only", "read-only", "readonly", "ro", "r/o", "read access", "view", "view only", "view-only":
		return SaysReadOnly
	case "write", "write access", "edit", "rw", "r/w", "read/write", "read-write", "read write", "read & write",
		"read and write", "n/a", "na", "×", "✕", "✖", "☒":
		return SaysUnclear
	}
	return UnknownWord
}

// IsTick reports whether a text is a tick mark.
func IsTick(text string) bool {
	return slices.Contains([]string{"✓", "✔", "✅", "☑", "√"}, strings.TrimSuffix(text, "\ufe0f"))
}

// ParseTypedSetting is ParseSetting for the command line, where a value after = may be in everyday words too. An x or a
// dash is refused, because only the rest of a table can say what such a mark means.
func ParseTypedSetting(text string) (Setting, error) {
	s, err := ParseSetting(text)
	name, value, _ := strings.Cut(text, "=")
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	isRelative := strings.HasSuffix(name, "+") || strings.HasSuffix(name, "-")
	if err == nil || isRelative || strings.Trim(value, "xX-–—") == "" {
		return s, err
	}
	return EverydaySetting(name, value)
}
