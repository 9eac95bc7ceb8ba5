package ticket

import (
	"strings"
	"unicode"

	"permctl/internal/model/rbac"
)

// word is a word of a text, in lower case and without its apostrophe.
type word struct {
	text        string
	pauseBefore pause
	possessive  bool
}

// pause is the kind of separator between a word and the word before it.
type pause uint8

const (
	hyphen pause = iota // or an underscore or a dot: the two are parts of one name
	space
	comma // or a dash, a colon or a bracket
	fullStop
)

// wordsOf cuts a text into words. It leaves out email addresses, so that their parts are not taken for names.
func wordsOf(text string) (words []word) {
	for line := range strings.Lines(string(rbac.KeyOf(text))) {
		before := fullStop
		for field := range strings.FieldsSeq(line) {
			if strings.Index(field, "@") > 0 {
				continue
			}
			words, before = appendWords(words, field, max(before, space))
		}
	}
	return words
}

// appendWords adds the words in a run of text with no space, and returns the pause that it ends with.
func appendWords(words []word, field string, before pause) ([]word, pause) {
	if strings.Trim(field, "-–—") == "" {
		return words, max(before, comma)
	}
	for field != "" {
		marks, rest := cutWhile(field, func(r rune) bool { return !isLetter(r) })
		text, rest := cutWhile(rest, func(r rune) bool { return isLetter(r) || r == '\'' })
		before, field = max(before, pauseOf(marks, text != "")), rest
		if text == "" {
			break
		}
		w := word{text: strings.ReplaceAll(text, "'", ""), pauseBefore: before}
		w.possessive = strings.HasSuffix(text, "'s")
		words, before = append(words, w), hyphen
	}
	return words, before
}

// pauseOf returns the pause that some punctuation makes. A full stop within a word, as in v2.1, is none.
func pauseOf(marks string, leadsToWord bool) pause {
	switch {
	case marks == "", leadsToWord && strings.Trim(marks, "-_.") == "" && len(marks) == 1:
		return hyphen
	case strings.ContainsAny(marks, ".!?;"):
		return fullStop
	case strings.ContainsAny(marks, ",()—–|") || strings.Contains(marks, ":") && !leadsToWord:
		return comma
	}
	return space
}

func isLetter(r rune) bool { return unicode.In(r, unicode.L, unicode.N, unicode.M) }

func cutWhile(text string, f func(rune) bool) (head, rest string) {
	rest = strings.TrimLeftFunc(text, f)
	return text[:len(text)-len(rest)], rest
}

// withoutPossessive returns the word without the s of a possessive.
func (w word) withoutPossessive() string {
	if w.possessive {
		return strings.TrimSuffix(w.text, "s")
	}
	return w.text
}

// is reports whether the word is in a list of words that are separated by spaces.
func (w word) is(list string) bool {
	for other := range strings.FieldsSeq(list) {
		if other == w.text {
			return true
		}
	}
	return false
}
