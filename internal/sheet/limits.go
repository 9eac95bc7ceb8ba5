package sheet

import (
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
)

// The limits keep a file that is under the size limit from filling the memory.
// Each is above what ten times the large team needs.
const (
	maxColumns = 16_384 // Excel's own limit
	maxRows    = 2_000_000
	maxCells   = 50_000_000

	// MaxMembers is how many members one table or list may name.
	MaxMembers = 250_000

	maxDecisionsBytes = 64 << 20 // a file of decisions has one short row for each member
	maxTitleBytes     = 4 << 10  // how much of a cell is looked at in the search for the header

	maxParts  = 10_000     // files inside a workbook
	maxTexts  = 10_000_000 // in a workbook's list of shared strings
	maxStyles = 1_000_000
	maxMerges = 1_000_000
	maxToken  = 1 << 20 // bytes of one cell, or of one XML tag or text
	maxDepth  = 32
)

func pastLimit(file string, limit int, noun string) error {
	return fault.New(fault.TooLarge, "%s is past the limit of %s %s", file, english.Number(limit), noun).
		WithHint("Split it into smaller files, or leave out what is not needed.")
}

// isPastRowLimit counts the rows of a large text file before any of them is kept, to refuse it with little memory.
func (t *tableReader) isPastRowLimit(want layout) bool {
	const large = 32 << 20
	if len(t.Data) < large || t.source.numbers != nil { // a workbook counts its rows as it is unpacked
		return false
	}
	rows := 0
	for r, err := range t.source.records {
		if err == nil && r.row > t.row && !isBlank(r.cells) && !(&row{record: r}).isFence() {
			if rows++; rows > want.maxRows {
				return true
			}
		}
	}
	return false
}
