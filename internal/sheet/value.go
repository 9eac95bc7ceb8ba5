package sheet

import (
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// parseCell reads a permission's value: as the command line has it, in everyday words,
// or as "Inherit Full", where Xano says what the value is that is inherited.
func parseCell(permission, cell string) (rbac.Setting, error) {
	if word, inherited, _ := strings.Cut(cell, " "); strings.EqualFold(word, rbac.InheritWord) && inherited != "" {
		if _, err := parseCell(permission, strings.Trim(inherited, "()")); err == nil {
			cell = word
		}
	}
	s, err := rbac.NewSetting(permission, rbac.Assign, cell)
	if err == nil {
		return s, nil
	}
	p, known := rbac.FindPermission(permission)
	if e := fault.From(err); !known && e.Command != nil { // a list of a file's errors would not show the command
		return s, e.WithHint("permctl catalog lists the names.").WithCommand()
	}
	value := withCommas(cell)
	switch says := meaningOf(cell); {
	case says == saysNo:
		value = "none"
	case says == saysAll, says == saysYes && known && p.IsToggle():
		value = "full"
	case says == saysReadOnly:
		value = "R"
	case says != unknownWord && known && !p.IsToggle():
		return s, unclear(p, cell)
	}
	if s, otherErr := rbac.NewSetting(permission, rbac.Assign, value); otherErr == nil {
		return s, nil
	}
	return s, err // which quotes the cell as it is
}

// withCommas turns "Read/Update" or "C + R" into a list with commas. A sign at either end is left to be refused.
func withCommas(cell string) string {
	parts := strings.Split(strings.NewReplacer("+", "/", "&", "/", ";", "/", " and ", "/").Replace(cell), "/")
	if slices.ContainsFunc(parts, isEmpty) {
		return cell
	}
	return strings.Join(parts, ",")
}

func unclear(p rbac.Permission, cell string) error {
	return fault.Invalidf("%q does not say which levels of %s are meant", cell, p).
		WithHint("Give none, R (read only), RU (read and update), CRU, full, or any other letters from CRUD.")
}

// crosses watches for a table that has both ticks and crosses. An x is a yes where other cells
// are empty or say no, but beside ticks it is more often the no.
type crosses struct {
	firstRow       int // that has an x
	hasTick, hasNo bool
}

// see takes note of a cell that holds a yes or a no.
func (c *crosses) see(row int, cell string) {
	if c.firstRow == 0 && strings.EqualFold(cell, "x") {
		c.firstRow = row
	}
	c.hasTick = c.hasTick || isTick(cell)
	c.hasNo = c.hasNo || meaningOf(cell) == saysNo && letters(cell) != ""
}

func (c *crosses) marksYes() bool { return c.firstRow > 0 || c.hasTick }

func (c *crosses) check(t *reading) {
	switch {
	case c.firstRow == 0 || !c.hasTick:
	case c.hasNo:
		t.warn("both x and ✓ were read as yes")
	default:
		err := fault.Invalidf("the table has both ✓ and x, so x could mean yes or no").
			WithHint("Write yes or no in its place.")
		t.problems.Add(fault.Position{File: t.Name, Row: c.firstRow}, err)
	}
}
