package fault

import "strings"

// TokenPrefix starts every token that permctl makes, so that a leaked token can be recognised.
const TokenPrefix = "permctl_"

// shortestSecret keeps a name such as permctl_staging from being taken for a token.
const shortestSecret = 32

// HasToken reports whether text holds one of permctl's tokens, or most of one.
func HasToken(text string) bool { return Redact(text) != text }

// Redact hides every token in text. People paste them in the wrong place, and messages end up in logs.
func Redact(text string) string {
	before, after, found := strings.Cut(text, TokenPrefix)
	if !found {
		return text
	}
	var b strings.Builder
	for found {
		b.WriteString(before + TokenPrefix)
		if rest := strings.TrimLeft(after, "abcdefghijklmnopqrstuvwxyz234567"); len(after)-len(rest) >= shortestSecret {
			b.WriteString("***")
			after = rest
		}
		before, after, found = strings.Cut(after, TokenPrefix)
	}
	return b.String() + before
}
