package sheet

import (
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// parseCell reads a permission's value. The cell may use the command line's form ("RU"), everyday words ("read only"),
// or Xano's form for an inherited value ("Inherit Full").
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
		return s, unclearLevelsError(p, cell)
	}
	if s, otherErr := rbac.NewSetting(permission, rbac.Assign, value); otherErr == nil {
		return s, nil
	}
	return s, err // the first error quotes the cell as it was written
}

// withCommas turns "Read/Update" or "C + R" into a list with commas. A sign at either end is left to be refused.
func withCommas(cell string) string {
	parts := strings.Split(strings.NewReplacer("+", "/", "&", "/", ";", "/", " and ", "/").Replace(cell), "/")
	if slices.ContainsFunc(parts, isEmpty) {
		return cell
	}
	return strings.Join(parts, ",")
}

func unclearLevelsError(p rbac.Permission, cell string) error {
	return fault.Invalidf("%q does not say which levels of %s are meant", cell, p).
		WithHint("Give none, R (read only), RU (read and update), CRU, full, or any other letters from CRUD.")
}

// yesMarks records which marks a table uses for yes. An x usually means yes. If a table uses both x and ✓, permctl
// cannot tell whether x means yes or no, and refuses the table unless another cell spells out a no.
type yesMarks struct {
	firstRowWithX  int // 0 if no row has an x
	hasTick, hasNo bool
}

// noteCell records a cell that holds a yes or a no.
func (c *yesMarks) noteCell(row int, cell string) {
	if c.firstRowWithX == 0 && strings.EqualFold(cell, "x") {
		c.firstRowWithX = row
	}
	c.hasTick = c.hasTick || isTick(cell)
	c.hasNo = c.hasNo || meaningOf(cell) == saysNo && letters(cell) != ""
}

func (c *yesMarks) hasTickOrX() bool { return c.firstRowWithX > 0 || c.hasTick }

func (c *yesMarks) check(t *tableReader) {
	switch {
	case c.firstRowWithX == 0 || !c.hasTick:
	case c.hasNo:
		t.warn("both x and ✓ were read as yes")
	default:
		err := fault.Invalidf("the table has both ✓ and x, so x could mean yes or no").
			WithHint("Write yes or no in its place.")
		t.problems.Add(fault.Position{File: t.Name, Row: c.firstRowWithX}, err)
	}
}
