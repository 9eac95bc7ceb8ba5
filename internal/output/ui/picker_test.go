package ui

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/AlecAivazis/survey/v2/terminal"
)

func TestKeysInAList(t *testing.T) {
	const down = string(terminal.KeyArrowDown)
	const right, left = string(terminal.KeyArrowRight), string(terminal.KeyArrowLeft)
	for _, c := range []struct {
		many       bool
		keys, want string
		done       bool
	}{
		{true, "Shop Staging\r", "Shop Staging", false},
		{true, "shop staging\r\r", "Shop Staging", true},
		{true, "Shop ", "", false},
		{true, "Shop \r", "Shop", false},
		{true, "Shop\rShop\rBig\r\r", "Big Shop, Shop", true},
		{true, "Shop\r ", "", false},
		{true, "Shop" + down + " \r", "Shop Staging", true},
		{true, down + " " + down + " \r", "Shop, Shop Staging", true},
		{true, "Stag" + right, "Shop Staging", false},
		{true, right + "Big" + left, "Shop, Shop Staging", false},
		{true, "nothing" + down + right + " \r", "", false},
		{true, "Bigx\x7f\r", "Big Shop", false},
		{true, "\r", "", false},
		{false, "Shop\r", "Shop", true},
		{false, "Shop Staging\r", "Shop Staging", true},
		{false, "tools garden\r", "Big Shop", true},
		{false, "nothing\r", "", false},
	} {
		p, done := newPicker([]Option{{Name: "Big Shop", Detail: "sells garden tools"}, {Name: "Shop"}, {Name: "Shop Staging"}}, c.many), false
		for _, key := range c.keys {
			done = p.press(key)
		}
		if got := strings.Join(p.chosenNames(), ", "); got != c.want || done != c.done {
			t.Errorf("%q: chose %q, done %v; want %q, %v", c.keys, got, done, c.want, c.done)
		}
	}
}

func TestARowThatIsCutIsShownWholeUnderTheList(t *testing.T) {
	p := newPicker([]Option{{Name: "QA", Value: "new", Detail: "tests every release by hand"}, {Name: "Audit", Value: "old"}}, false)
	s := p.screen("Which?", 30)
	if want := []pickerRow{{"QA     new  tests every…", true}, {"Audit  old", false}}; !slices.Equal(s.Rows, want) {
		t.Errorf("the rows are %v, want %v", s.Rows, want)
	}
	if !slices.Equal(s.Footer, []string{"tests every release by hand"}) {
		t.Errorf("the footer is %q", s.Footer)
	}
}

func TestALongAnswerSplitsNoName(t *testing.T) {
	p := newPicker([]Option{{Name: "dev@example.com"}, {Name: "ops@example.com"}}, true)
	p.press(terminal.KeyArrowRight)
	if s := p.answered("Who?", 30); s.Text != "" || !slices.Equal(s.Footer, []string{"  dev@example.com and", "  ops@example.com"}) {
		t.Errorf("the answer is %q and %q", s.Text, s.Footer)
	}
}

func TestWhatIsTickedStaysInView(t *testing.T) {
	var options []Option
	for i := range 500 {
		options = append(options, Option{Name: fmt.Sprint("workspace-", i)})
	}
	p := newPicker(options, true)
	for _, key := range "workspace-7\rworkspace-40" {
		p.press(key)
	}
	if got := p.screen("Which?", 80).Footer; !slices.Equal(got, []string{"Ticked: workspace-7"}) {
		t.Errorf("with the list narrowed to others, the footer is %q", got)
	}
	p.press(terminal.KeyEscape)
	p.press(terminal.KeyArrowRight)
	if got := p.screen("Which?", 80).Footer; len(got) > tickedRows || !strings.HasSuffix(got[len(got)-1], "more") {
		t.Errorf("with all ticked, the footer is %q", got)
	}
}
