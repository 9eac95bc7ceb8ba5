package english

import "testing"

func TestPhrases(t *testing.T) {
	abc := []string{"a", "b", "c"}
	for _, c := range [][2]string{
		{And(abc[:0]), ""}, {And(abc[:1]), "a"}, {And(abc[:2]), "a and b"}, {Or(abc), "a, b or c"},
		{Some(abc, 3), "a, b and c"}, {Some(abc, 2), "a, b and 1 more"}, {Some(abc, 1), "a and 2 more"},
		{And(abc), "a, b and c"}, // Some has left the list alone
		{Count(0, "role"), "0 roles"}, {Count(1, "role"), "1 role"}, {Count(1000, "role"), "1,000 roles"},
		{Number(999), "999"}, {Number(12_003_040), "12,003,040"},
		{Plural(0, "is", "are"), "are"}, {Plural(1, "is", "are"), "is"}, {Plural(2, "is", "are"), "are"},
		{Sentence(""), ""}, {Sentence("no Admin is left"), "No Admin is left."},
		{YesNo(true), "yes"}, {YesNo(false), "no"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestWithinOneTypo(t *testing.T) {
	for word, want := range map[string]bool{
		"role": true, "roles": true, "ole": true, "rle": true, "rule": true, "rold": true, "orle": true, "roel": true,
		"": false, "ro": false, "roless": false, "rules": false, "orel": false, "rlxe": false, "eolr": false,
	} {
		if WithinOneTypo("role", word) != want || WithinOneTypo(word, "role") != want {
			t.Errorf("role and %q: want %v", word, want)
		}
	}
}
