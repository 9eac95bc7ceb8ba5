package fault

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestTokensAreHiddenAndLongTextIsClipped(t *testing.T) {
	token := TokenPrefix + strings.Repeat("a7", 16)
	for _, c := range [][2]string{
		{Redact("x " + token + ", " + token + "."), "x permctl_***, permctl_***."},
		{Redact("permctl_staging " + token), "permctl_staging permctl_***"},
		{Redact(token[:len(token)-1]), token[:len(token)-1]},
		{Invalidf("%s", token).Message, "permctl_***"},
		{Invalidf("bad").WithHint("%s", token).Hint, "permctl_***"},
		{Clip(token), "permctl_***"},
		{Clip(strings.Repeat("é", 80)), strings.Repeat("é", 80)},
		{Clip(strings.Repeat("é", 81)), strings.Repeat("é", 80) + "…"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
	if !HasToken(token) || HasToken("permctl_staging") {
		t.Error("HasToken mistakes a token for a name, or a name for a token")
	}
}

func TestAnErrorKeepsItsCodeWhenWrapped(t *testing.T) {
	for want, err := range map[Code]error{
		Invalid: Invalidf("a"), Refused: fmt.Errorf("b: %w", Refusedf("a")), Uncertain: Uncertainf("a"),
		Internal: errors.New("a"),
	} {
		if !Is(err, want) || Is(err, Stale) || Is(nil, want) {
			t.Errorf("got %s, want %s", From(err).Code, want)
		}
	}
}

func TestTheHintForAnUnknownName(t *testing.T) {
	const see = "To see what there is:"
	for _, c := range []struct{ name, known, want string }{
		{"SHOPP", "shop payroll", "Did you mean shop?"},
		{"hsop", "shop payroll", "Did you mean shop?"},
		{"pay", "shop payroll", "Did you mean payroll?"},
		{"dev", "dev4 dev3 dev2 dev1", "Did you mean dev1, dev2 or dev3?"},
		{"payroll", "payrolls1 Payroll", "Did you mean Payroll?"},
		{"ci@example.com", "qa@example.com", "The only one is qa@example.com."},
		{"other", "a b c d e f g h", "Choose from a, b, c, d, e, f, g or h."},
		{"other", "a b c d e f g h i", see},
		{"other", "", see},
	} {
		e := Unknown("name", c.name, strings.Fields(c.known)).OrSee("list")
		if e.Code != NotFound || e.Hint != c.want || (e.Command != nil) != (c.want == see) {
			t.Errorf("%s among %s: got %#v, want %q", c.name, c.known, e, c.want)
		}
	}
}

func TestProblemsAreListedOnceAndInOrder(t *testing.T) {
	var all, inner Problems
	if all.Add(Position{}, nil) || all.Err() != nil {
		t.Fatal("no error counts as a problem")
	}
	inner.Add(Position{File: "f", Row: 3}, Invalidf("b"))
	all.Add(Position{File: "f", Line: 9}, Invalidf("c").WithHint("Mend it."))
	all.Add(Position{}, inner.Err())
	all.Add(Position{}, inner.Err())
	all.Add(Position{File: "f", Line: 1}, Invalidf("a").WithHint("Run:").WithCommand("log"))
	if got, want := all.Err().Error(), "f has 3 errors\nf:1: a\nf, row 3: b\nf:9: c. Mend it."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestProblemsPastTheLimitAreDroppedAndThatIsSaid(t *testing.T) {
	all := slices.Repeat(Problems{{Text: "a"}}, MaxProblems-1)
	if !all.Add(Position{}, Invalidf("kept")) || !all.Add(Position{}, Invalidf("dropped")) {
		t.Error("an error was not reported")
	}
	want := "the input has 2 errors, and the rest of it was not checked\na\nkept"
	if got := all.Err().Error(); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOnlyAnEmailThatResemblesAnEmailIsMistyped(t *testing.T) {
	for _, c := range []struct {
		name, known string
		want        bool
	}{
		{"suppot@example.com", "support@example.com", true},
		{"suppot", "support@example.com", false},  // it may be a role or a workspace in the wrong place
		{"support@example.com", "Support", false}, // it is a member where a role belongs
		{"zebra@example.com", "support@example.com", false},
	} {
		if got := Unknown("name", c.name, []string{c.known}).IsMistypedEmail; got != c.want {
			t.Errorf("%s beside %s: got %v", c.name, c.known, got)
		}
	}
}
