package rbac

import (
	"iter"
	"strings"
)

// Levels is the value of a permission: a subset of CRUD, or On for a toggle.
// The numbers are part of the store's format.
type Levels uint8

// The single levels.
const (
	Create Levels = 1 << iota
	Read
	Update
	Delete
	On
)

// Common sets of levels.
const (
	None  Levels = 0
	Write        = Create | Update | Delete
	CRUD         = Read | Write
)

var levelNames = [...]struct {
	level        Levels
	letter, word string
}{
	{Create, "C", "Create"},
	{Read, "R", "Read"},
	{Update, "U", "Update"},
	{Delete, "D", "Delete"},
	{On, "on", "On"},
}

// Has reports whether l holds every level of want, which must not be None.
func (l Levels) Has(want Levels) bool { return want != None && l&want == want }

// Each yields the single levels of l in C, R, U, D order.
func (l Levels) Each() iter.Seq[Levels] {
	return func(yield func(Levels) bool) {
		for _, n := range levelNames {
			if l.Has(n.level) && !yield(n.level) {
				return
			}
		}
	}
}

// Letters spells l as "RU" or "on", and None as "".
func (l Levels) Letters() string {
	letters := ""
	for _, n := range levelNames {
		if l.Has(n.level) {
			letters += n.letter
		}
	}
	return letters
}

// Words spells l as "Read, Update".
func (l Levels) Words() string {
	var words []string
	for _, n := range levelNames {
		if l.Has(n.level) {
			words = append(words, n.word)
		}
	}
	return strings.Join(words, ", ")
}

// parseLevel reads one of the four CRUD levels, as a word or a letter.
func parseLevel(text string) (Levels, bool) {
	for _, n := range levelNames {
		if n.level != On && (strings.EqualFold(text, n.word) || strings.EqualFold(text, n.letter)) {
			return n.level, true
		}
	}
	return None, false
}

// parseLevels reads "RU", "-R--" or "read,update". No level may come twice.
func parseLevels(text string) (Levels, bool) {
	if strings.Contains(text, "-") {
		return parseMask(text)
	}
	var levels Levels
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		parts := []string{word}
		if _, isWord := parseLevel(word); !isWord {
			parts = strings.Split(word, "")
		}
		for _, part := range parts {
			level, ok := parseLevel(part)
			if !ok || levels.Has(level) {
				return None, false
			}
			levels |= level
		}
	}
	return levels, levels != None
}

// parseMask reads four places that each hold their letter or a hyphen. Anywhere else a hyphen may be meant as a minus.
func parseMask(text string) (levels Levels, ok bool) {
	if len(text) != len("CRUD") {
		return None, false
	}
	for i, n := range levelNames[:len(text)] {
		if place := text[i : i+1]; strings.EqualFold(place, n.letter) {
			levels |= n.level
		} else if place != "-" {
			return None, false
		}
	}
	return levels, true
}
