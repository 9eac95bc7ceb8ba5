package ui

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// quote makes one word of an argument for a POSIX shell.
func quote(arg string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && (r >= utf8.RuneSelf || !strings.ContainsRune("@%+=:,./_-", r))
	}
	if arg != "" && arg[0] != '=' && !strings.ContainsFunc(arg, special) {
		return arg
	}
	return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
}
