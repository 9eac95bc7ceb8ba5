package sheet

import (
	"slices"
	"strings"
	"unicode"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// checkUnrestricted refuses a row if an unused column says that the access is not granted, or is temporary.
func (t *tableReader) checkUnrestricted(r *row, want layout) error {
	for i, cell := range r.cells {
		if isEmpty(cell) || t.isUsed(i) || t.ignoresColumn(t.source, i, t.title(i)) ||
			isUnmodelledPermission(t.title(i)) {
			continue
		}
		cell = clean(cell)
		isRefused := isAgreementHeader(parseHeading(t.title(i)).name) && rbac.MeaningOf(cell) == rbac.SaysNo
		if isRefused || isDenial(cell) || want.endsInNotes && mentionsAnEnd(cell) {
			return fault.Invalidf("%q under %q may limit the row or call it off, and an import would not",
				fault.Clip(cell), t.title(i)).
				WithHint("Remove the row, or pass the column over with --ignore-column.")
		}
	}
	return nil
}

func mentionsAnEnd(cell string) bool {
	words := strings.FieldsFunc(strings.ToLower(cell), func(c rune) bool { return !unicode.IsLetter(c) })
	return slices.ContainsFunc(words, isWordForAnEnd)
}
