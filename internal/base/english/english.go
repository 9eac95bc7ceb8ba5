// Package english joins and counts words for messages.
package english

import (
	"fmt"
	"strconv"
	"strings"
)

// And joins items as "a, b and c".
func And[S ~string](items []S) string { return join(items, "and") }

// Or joins items as "a, b or c".
func Or[S ~string](items []S) string { return join(items, "or") }

// Some joins at most limit items and counts the rest: "a, b and 7 more".
func Some[S ~string](items []S, limit int) string {
	if len(items) <= limit {
		return And(items)
	}
	return And(append(items[:limit:limit], S(fmt.Sprintf("%d more", len(items)-limit))))
}

// Count gives "1 role" or "3 roles", for nouns whose plural adds an s.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}

// Number writes a count with commas between the thousands.
func Number(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Number(n/1000), n%1000)
}

// Plural picks the word that goes with a count.
func Plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// Sentence capitalises a phrase of permctl's own and ends it with a full stop.
func Sentence(phrase string) string {
	if phrase == "" {
		return ""
	}
	return Capital(phrase) + "."
}

func join[S ~string](items []S, conjunction string) string {
	var b strings.Builder
	for i, item := range items {
		switch i {
		case 0:
		case len(items) - 1:
			b.WriteString(" " + conjunction + " ")
		default:
			b.WriteString(", ")
		}
		b.WriteString(string(item))
	}
	return b.String()
}

// Capital returns a phrase that starts with a word of permctl's own, with that word's first letter in upper case.
func Capital(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] }

// YesNo gives "yes" or "no".
func YesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}
