package ui

import (
	"slices"
	"strings"
)

// Option is a row of a list to choose from. Only its name is repeated once it is chosen.
type Option struct {
	Name     string
	Value    string // a short second column, such as a member's role
	Detail   string // what the option means; it is cut to fit the row, and shown whole under the list
	Keywords string // more words that find the option, which are not shown
}

func (o Option) cleaned() Option {
	return Option{Clean(o.Name), Clean(o.Value), Clean(o.Detail), o.Keywords}
}

// rank says how well the option fits a typed text, which is in lower case: 0 is best, and -1 is not at all.
func (o Option) rank(text string) int {
	name := strings.ToLower(o.Name)
	all := strings.ToLower(strings.Join([]string{o.Name, o.Value, o.Detail, o.Keywords}, " "))
	lacks := func(word string) bool { return !strings.Contains(all, word) }
	return slices.Index([]bool{
		text == "" || name == text,
		strings.HasPrefix(name, text+"@"), // a member, as a command line names them
		strings.HasPrefix(name, text),
		strings.Contains(name, text),
		strings.Contains(all, text),
		!slices.ContainsFunc(strings.Fields(text), lacks),
	}, true)
}

// layOut puts options in columns. Options that have only a name do not widen the columns.
func layOut(options []Option) []string {
	nameWidth, valueWidth := 0, 0
	for _, o := range options {
		if o.Value != "" || o.Detail != "" {
			nameWidth, valueWidth = max(nameWidth, width(o.Name)+2), max(valueWidth, width(o.Value))
		}
	}
	if valueWidth > 0 {
		valueWidth += 2
	}
	pad := func(text string, to int) string { return text + strings.Repeat(" ", max(0, to-width(text))) }
	rows := make([]string, len(options))
	for i, o := range options {
		rows[i] = strings.TrimRight(pad(o.Name, nameWidth)+pad(o.Value, valueWidth)+o.Detail, " ")
	}
	return rows
}

// cutRow drops words from the end of a row until it fits, and reports whether it dropped any.
func cutRow(row string, limit int) (_ string, wasCut bool) {
	if width(row) <= limit {
		return row, false
	}
	for width(row) >= limit && strings.Contains(row, " ") {
		row = strings.TrimRight(row[:strings.LastIndex(row, " ")], " ,;:")
	}
	return row + "…", true
}
