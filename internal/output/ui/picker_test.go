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
		{false, "nothing\r", "", false},
	} {
		p, done := newPicker([]string{"Big Shop", "Shop", "Shop Staging"}, c.many, 1), false
		for _, key := range c.keys {
			done = p.press(key)
		}
		if got := strings.Join(p.chosenNames(), ", "); got != c.want || done != c.done {
			t.Errorf("%q: chose %q, done %v; want %q, %v", c.keys, got, done, c.want, c.done)
		}
	}
}

func TestWhatIsTickedStaysInView(t *testing.T) {
	var options []string
	for i := range 500 {
		options = append(options, fmt.Sprint("workspace-", i))
	}
	p := newPicker(options, true, 0)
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
