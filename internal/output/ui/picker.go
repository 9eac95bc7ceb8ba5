package ui

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/AlecAivazis/survey/v2/terminal"

	"permctl/internal/base/lists"
)

// picker is the state of a list to choose from, which keys change.
type picker struct {
	options       []Option
	rows          []string // the options, laid out in columns
	isMultiSelect bool     // options are ticked; otherwise Enter takes one

	typed    []rune
	isTyping bool  // the last key changed the typed text, so a space belongs to it
	matches  []int // the options that fit the typed text, the best first
	cursor   int   // an index into matches
	ticked   []bool
	tooFew   bool // the last key was Enter, with nothing ticked
}

func newPicker(options []Option, many bool) *picker {
	options = lists.Map(options, Option.cleaned)
	p := &picker{options: options, rows: layOut(options), isMultiSelect: many, ticked: make([]bool, len(options))}
	p.filter(nil)
	return p
}

// press takes a key, and reports whether the choice is made.
func (p *picker) press(key rune) (done bool) {
	p.tooFew = false
	switch key {
	case terminal.KeyEnter, '\n':
		return p.enter()
	case terminal.KeyArrowUp:
		p.move(-1)
	case terminal.KeyArrowDown, terminal.KeyTab:
		p.move(1)
	case terminal.KeyArrowRight, terminal.KeyArrowLeft:
		if p.isMultiSelect {
			p.tick(key == terminal.KeyArrowRight, p.matches...)
		}
	case terminal.KeyBackspace, terminal.KeyDelete:
		p.filter(p.typed[:max(0, len(p.typed)-1)])
	case terminal.KeyEscape, terminal.KeyDeleteWord, terminal.KeyDeleteLine:
		p.filter(nil)
	default:
		if key == ' ' && p.isMultiSelect && !p.isTyping && len(p.matches) > 0 {
			p.tick(!p.ticked[p.matches[p.cursor]], p.matches[p.cursor])
		} else if !unicode.IsControl(key) {
			p.filter(append(p.typed, key))
		}
	}
	return false
}

func (p *picker) enter() (done bool) {
	switch {
	case len(p.matches) == 0:
		return false
	case !p.isMultiSelect:
		p.ticked[p.matches[p.cursor]] = true
		return true
	case len(p.typed) > 0:
		p.tick(true, p.matches[p.cursor])
		return false
	}
	p.tooFew = len(p.chosen()) == 0
	return !p.tooFew
}

func (p *picker) move(by int) {
	if n := len(p.matches); n > 0 {
		p.cursor, p.isTyping = (p.cursor+by+n)%n, false
	}
}

// tick ticks or unticks some options. It then clears the typed text, and keeps the cursor on the same option.
func (p *picker) tick(on bool, options ...int) {
	if len(options) == 0 {
		return
	}
	for _, i := range options {
		p.ticked[i] = on
	}
	current := p.matches[p.cursor]
	p.filter(nil)
	p.cursor = current
}

// filter narrows the list to the options that fit a text, the best first.
func (p *picker) filter(typed []rune) {
	p.typed, p.isTyping, p.matches, p.cursor = typed, len(typed) > 0, nil, 0
	text := strings.ToLower(strings.TrimSpace(string(typed)))
	ranks := make([]int, len(p.options))
	for i, option := range p.options {
		if ranks[i] = option.rank(text); ranks[i] >= 0 {
			p.matches = append(p.matches, i)
		}
	}
	slices.SortStableFunc(p.matches, func(a, b int) int { return cmp.Compare(ranks[a], ranks[b]) })
}

func (p *picker) chosen() (indexes []int) {
	for i, ticked := range p.ticked {
		if ticked {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
