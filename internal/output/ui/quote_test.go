package ui

import "testing"

func TestQuotingForEachShell(t *testing.T) {
	for _, c := range []struct{ arg, posix, cmd string }{
		{"dev@example.com", "dev@example.com", "dev@example.com"},
		{"content+=U", "content+=U", "content+=U"},
		{"", `''`, `""`},
		{"Release Bot", `'Release Bot'`, `"Release Bot"`},
		{"R&D", `'R&D'`, `"R&D"`},
		{"Pat's", `'Pat'\''s'`, `"Pat's"`},
		{"a,b", "a,b", `"a,b"`},
		{`C:\data\team.db`, `'C:\data\team.db'`, `C:\data\team.db`},
		{`C:\my data\`, `'C:\my data\'`, `"C:\my data\\"`},
		{`a "b" & c`, `'a "b" & c'`, `^"a \^"b\^" ^& c^"`},
		{"%OS%", "%OS%", `^"^"^%^"OS^"^%^"^"`},
	} {
		if posix, cmd := quoteForPOSIX(c.arg), quoteForCmd(c.arg); posix != c.posix || cmd != c.cmd {
			t.Errorf("%q is quoted as %s and %s, want %s and %s", c.arg, posix, cmd, c.posix, c.cmd)
		}
	}
}
