package ui

import (
	"strings"
	"testing"
)

func TestWhatIsTallerThanTheScreen(t *testing.T) {
	const columns, rows = 4, 2
	for text, want := range map[string]bool{
		"":                          false,
		"a\nb\n":                    false,
		"a\n\nb":                    true,
		"abcd\nabcd\n":              false,
		"abcde\nb\n":                true,
		"\x1b[1mabcd\x1b[0m\n✓✓✓\n": false,
		"日本語\nb\n":                  true,
		strings.Repeat("a", 9):      true,
	} {
		if got := isTaller([]byte(text), columns, rows); got != want {
			t.Errorf("%q: %v, want %v", text, got, want)
		}
	}
}
