package csvcell

import "testing"

func TestAnEncodedCellIsSafeAndIsReadBack(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "Straße 7": "Straße 7", "a=b": "a=b", "'quoted": "'quoted", `C:\users`: `C:\users`, `\u0041`: `\u0041`,
		"=1": "'=1", "+1": "'+1", "-1": "'-1", "@a": "'@a", " =1": "' =1", "'=1": "''=1", `="1"`: `'="1"`,
		"a\x1bb": `a\u001bb`, "a\x7f": `a\u007f`, "a\u202e": `a\u202e`, "\ufffd": `\ufffd`, `\u001b`: `\u005cu001b`,
	} {
		if got := Encode(text); got != want || Decode(got) != text {
			t.Errorf("%q is written as %q and read as %q, want it written as %q", text, got, Decode(got), want)
		}
	}
}

func TestCellsThatAreChangedForGood(t *testing.T) {
	for _, c := range [][2]string{
		{Encode("a\nb\tc"), "a b c"},
		{Decode(`="007"`), "007"}, {Decode(`="`), `="`},
		{Tidy(" a"), "a"}, {Tidy("a "), "a"}, {Tidy("a  b"), "a b"},
		{Tidy("\ufeff\u200ea\u00a0\u200bb\u2060"), "a b"},
		{Quote("a b"), "a b"}, {Quote("a,b"), `"a,b"`}, {Quote(`a"b`), `"a""b"`}, {Quote("a  b"), `"a  b"`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
