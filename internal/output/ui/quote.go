package ui

import (
	"runtime"
	"strings"
	"unicode"

	"permctl/internal/base/lists"
)

// quote makes one word of an argument, for the shell that comes with the system.
func quote(arg string) string {
	if runtime.GOOS == "windows" {
		return quoteForCmd(arg)
	}
	return quoteForPOSIX(arg)
}

// isWord reports whether arg is not empty, and has only letters, digits and the given marks.
func isWord(arg, marks string) bool {
	return arg != "" && !strings.ContainsFunc(arg, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(marks, r)
	})
}

func quoteForPOSIX(arg string) string {
	if isWord(arg, "@%+=:,./_-") && arg[0] != '=' {
		return arg
	}
	return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
}

// quoteForCmd quotes an argument that is parsed twice: first by cmd.exe, and then by the program itself.
func quoteForCmd(arg string) string {
	if isWord(arg, `@+=:./\_-`) && arg[0] != '@' { // PowerShell has a use for a leading @, and for commas
		return arg
	}
	// With each percent sign outside the quotes, what lies between two is never the name of a variable.
	quoted := strings.Join(lists.Map(strings.Split(arg, "%"), inDoubleQuotes), "%")
	if !strings.ContainsAny(arg, `"%`) {
		return quoted
	}
	// Between quotes, cmd.exe has no escapes. So a caret goes before each quote and each other special character.
	var b strings.Builder
	for _, r := range quoted {
		if strings.ContainsRune(`"%^&|<>()`, r) {
			b.WriteByte('^')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// inDoubleQuotes quotes text as Windows programs read it: a backslash escapes a quote, or a backslash before a quote.
func inDoubleQuotes(text string) string {
	parts := strings.Split(text, `"`)
	for i, part := range parts {
		parts[i] += part[len(strings.TrimRight(part, `\`)):]
	}
	return `"` + strings.Join(parts, `\"`) + `"`
}
