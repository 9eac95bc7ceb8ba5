package search

import (
	"strings"
	"unicode"
)

// token is a word of a text.
type token struct {
	word, stem string
	clause     int     // counts up through the text
	weight     float64 // under 1 in quoted mail and signatures, and for a guessed spelling
}

const asideWeight = 0.4

// split cuts a text into words and clauses, leaving out articles and possessives.
func split(text string) []token {
	var tokens []token
	clause, signed := 0, false
	for line := range strings.Lines(strings.ToLower(text)) {
		line = strings.TrimSpace(line)
		signed = signed || line == "--"
		weight := 1.0
		if signed || strings.HasPrefix(line, ">") {
			weight = asideWeight
		}
		if line == "" {
			clause++
		}
		for field := range strings.FieldsSeq(line) {
			for word := range strings.FieldsFuncSeq(strings.Map(dropApostrophe, field), partsWords) {
				switch word {
				case "a", "an", "the", "my", "our", "their", "your", "his", "her", "its", "this", "that", "any", "some":
				case "but", "though", "although", "however", "yet", "while", "whereas", "because", "so":
					clause++
				default:
					tokens = append(tokens, token{word, stem(word), clause, weight})
				}
			}
			if strings.ContainsAny(field[len(field)-1:], ".,;!?") {
				clause++
			}
		}
	}
	return tokens
}

func partsWords(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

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
	case "setting", "logging", "billing", "billed", "missing", "pricing", "sorted", "locked", "disabled", "need", "note", "unused", "stopped":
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
