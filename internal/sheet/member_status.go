package sheet

import (
	"slices"
	"strings"
	"unicode"
)

// status is what a row says of an account that is not active. The zero value is an active account.
type status struct {
	text           string // such as "Terminated" or "accountEnabled: False"
	meansSuspended bool   // otherwise the status is only worth a warning, as "Locked" and "On leave" are
}

// statusOf returns the gravest status in a row's status columns.
func statusOf(r *row) (found status) {
	for column := statusColumn; column <= flagsColumn; column++ {
		if s := statusIn(r, column); s.meansSuspended || found.text == "" {
			found = s
		}
		if found.meansSuspended {
			break
		}
	}
	return found
}

func statusIn(r *row, column int) status {
	const accountDisabled = 2 // the bit in Active Directory's userAccountControl
	cell := r.text(column)
	if cell == "" {
		return status{}
	}
	withTitle := r.titles[r.indexes[column]] + ": " + cell
	switch {
	case column == flagsColumn && number(cell)&accountDisabled != 0:
		return status{withTitle, true}
	case column == flagsColumn:
		return status{}
	case saysSuspended(cell):
		return status{cell, true}
	case saysInactive(cell):
		return status{text: cell}
	case saysBool(letters(cell), column == disabledColumn):
		return status{withTitle, column == enabledColumn || column == disabledColumn}
	case column == disabledColumn && !saysBool(cell, false) && !isNoDate(cell): // such as a date under "Left"
		return status{text: withTitle}
	}
	return status{}
}

// saysSuspended is true of "Terminated (voluntary)", and false of "To be terminated" and "PASSWORD_EXPIRED".
func saysSuspended(cell string) bool {
	words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) })
	hasAny := func(wanted ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
	}
	// Okta's exports say "deprovisioned" for an account that its screens call deactivated.
	return hasAny("terminated", "expired", "disabled", "deactivated", "deprovisioned", "suspended") &&
		!hasAny("not", "non", "never", "un", "be", "pending", "active", "previously", "rehired",
			"password", "credentials", "mfa", "invite", "invitation")
}

func saysInactive(cell string) bool {
	stems := []string{
		"deactiv", "suspend", "disabl", "inactiv", "notactiv", "deprovision", "archiv", "delet", "lock", "terminat",
		"expired", "remov", "revok", "left", "leave", "former", "offboard", "resign", "retire", "depart", "closed",
	}
	word := letters(strings.ToLower(cell))
	return !strings.HasPrefix(word, "un") &&
		slices.ContainsFunc(stems, func(stem string) bool { return strings.Contains(word, stem) })
}

func saysBool(cell string, want bool) bool {
	words := []string{"false", "no", "n", "0", "off"}
	if want {
		words = []string{"true", "yes", "y", "1", "on"}
	}
	return slices.Contains(words, strings.ToLower(cell))
}
