package sheet

import (
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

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
	c.hasTick = c.hasTick || rbac.IsTick(cell)
	c.hasNo = c.hasNo || rbac.MeaningOf(cell) == rbac.SaysNo && letters(cell) != ""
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
