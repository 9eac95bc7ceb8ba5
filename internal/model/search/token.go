package search

import (
	"strings"
	"unicode"
)

// token is a word of a text.
type token struct {
	word, stem string
	clause     int     // counts up through the text
	weight     float64 // under 1 for a guessed spelling
}

// split cuts a clause into words, leaving out articles and possessives.
func split(text string, clause int) (tokens []token) {
	for word := range strings.FieldsFuncSeq(strings.Map(dropApostrophe, strings.ToLower(text)), isWordSeparator) {
		switch word {
		case "a", "an", "the", "my", "our", "their", "your", "his", "her", "its", "this", "that", "any", "some":
		default:
			tokens = append(tokens, token{word, stem(word), clause, 1})
		}
	}
	return tokens
}

func isWordSeparator(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

func dropApostrophe(r rune) rune {
	if r == '\'' || r == '’' {
		return -1
	}
	return r
}

// stem strips the common English endings, so that "deletes", "deleted" and "deleting" agree.
func stem(word string) string {
	if len(word) > 3 && !strings.HasSuffix(word, "ss") {
		word = strings.TrimSuffix(word, "s")
	}
	switch word {
	case "setting", "logging", "billing", "billed", "missing", "pricing", "sorted", "locked", "disabled",
		"need", "note", "unused", "stopped", "uploaded":
		return word // these mean something else without their ending
	}
	for _, ending := range [...]string{"ing", "ed", "e"} {
		if base, ok := strings.CutSuffix(word, ending); ok && len(base) >= 3 {
			word = base
			break
		}
	}
	switch n := len(word); {
	case n > 3 && word[n-1] == word[n-2]:
		return word[:n-1]
	case n > 3 && word[n-1] == 'y':
		return word[:n-1] + "i"
	}
	return word
}
