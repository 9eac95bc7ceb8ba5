package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// heading is the text of a header, split into a name and any note in brackets.
type heading struct {
	name        string
	brackets    bracketKind
	bracketText string // the note, with its brackets
	isRenamed   bool   // the name comes from --column
}

// bracketKind says which brackets surround a note that may change a heading's meaning, as in "Email (manager)".
type bracketKind int

const (
	noBrackets bracketKind = iota
	roundBrackets
	squareBrackets
)

// parseHeading gives the same name to "E-mail Address*", "Email address [Required]" and "profile.emailAddress".
func parseHeading(title string) heading {
	title = strings.ToLower(fault.Clip(title))
	title = strings.TrimPrefix(strings.TrimPrefix(title, "user."), "profile.")
	open := strings.IndexAny(title, "([")
	if open <= 0 {
		return heading{name: letters(title)}
	}
	h := heading{name: letters(title[:open])}
	harmless := []string{"", "s", "required", "optional", "readonly", "work", "primary"}
	if !slices.Contains(harmless, letters(title[open:])) {
		h.brackets, h.bracketText = roundBrackets, title[open:]
		if title[open] == '[' {
			h.brackets = squareBrackets
		}
	}
	return h
}

// letters drops all but letters, digits, separators and the @. Separators and the @ stay so that
// neither a line that was split in the wrong place nor a row of data can match a header.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(",;\t|@", r) {
			return r
		}
		return -1
	}, text)
}

// isTypo reports whether one letter added, dropped, changed or swapped with the next turns a into b.
// A short word must start alike, or "game" would be a typo of "name".
func isTypo(a, b string) bool {
	if len(b) <= len("name") && !strings.HasPrefix(a, b[:1]) {
		return false
	}
	return a != b && english.WithinOneTypo(a, b)
}

// headingOf reads a column's title, or else the meaning that --column gives it.
func (t Table) headingOf(s source, column int, title string) heading {
	if t.ignoresColumn(s, column, title) {
		return heading{}
	}
	h := parseHeading(title)
	if rename, ok := t.renameOf(cmp.Or(title, columnName(column))); ok {
		return heading{name: parseHeading(rename.Meaning).name, bracketText: h.bracketText, isRenamed: true}
	}
	return h
}

// ignoresColumn reports whether the user asked to leave a column out, by its header or its letter.
func (t Table) ignoresColumn(s source, column int, title string) bool {
	isItsName := func(name string) bool {
		return rbac.VisibleKey(name) == rbac.VisibleKey(cmp.Or(title, columnName(column)))
	}
	return t.Hidden == SkipHidden && s.hides(column) || slices.ContainsFunc(t.Ignore, isItsName)
}
