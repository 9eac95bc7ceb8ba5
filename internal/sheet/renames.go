package sheet

import (
	"cmp"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Rename is a value of --column. It says how to read a header, or the name of a permission that heads a row.
type Rename struct{ Title, Meaning string }

// ParseRename reads a value of --column, such as "Env vars=settings".
func ParseRename(text string) (Rename, error) {
	i := strings.LastIndexByte(text, '=')
	if i < 0 || isEmpty(text[:i]) || isEmpty(text[i+1:]) {
		return Rename{}, fault.Invalidf("%q does not give both a header and its meaning", fault.Clip(text)).
			WithHint(`Write HEADER=MEANING, as in "Env vars=settings".`)
	}
	return Rename{clean(text[:i]), clean(text[i+1:])}, nil
}

func (r Rename) isOf(title string) bool { return rbac.VisibleKey(r.Title) == rbac.VisibleKey(title) }

// renameOf returns what --column says of a title, if anything.
func (t Table) renameOf(title string) (_ Rename, ok bool) {
	if i := slices.IndexFunc(t.Renames, func(r Rename) bool { return r.isOf(title) }); i >= 0 {
		return t.Renames[i], true
	}
	return Rename{}, false
}

// checkMeanings refuses a --column whose meaning the command does not know, and two meanings for one header.
func (t Table) checkMeanings(want layout) error {
	for _, r := range t.Renames {
		if first, _ := t.renameOf(r.Title); first.Meaning != r.Meaning {
			return fault.Invalidf("--column gives %q two meanings, %s and %s", r.Title, first.Meaning, r.Meaning).
				WithHint("Keep one of them.")
		}
		name := parseHeading(r.Meaning).name
		isColumn := slices.ContainsFunc(want.columns, func(c column) bool { return c.isCalled(name) })
		if !isColumn && (want.isTime == nil || !want.isTime(name)) {
			return fault.Invalidf("--column reads %q as %q, which is not a column of such a table",
				fault.Clip(r.Title), fault.Clip(r.Meaning)).WithHint("Give %s.", english.Or(want.meanings))
		}
	}
	return nil
}

// checkRenamesWereUsed refuses a --column that had no effect, since the column that it was meant for would be dropped.
func (t *tableReader) checkRenamesWereUsed(want layout) error {
	at := fault.Position{File: t.Name, Row: t.row}
	for _, r := range t.Renames {
		used := want.values != nil && slices.ContainsFunc(want.values.labels.renamed, r.isOf)
		found := false
		for i := range t.titles {
			if r.isOf(cmp.Or(t.titles[i], columnName(i))) {
				found, used = true, used || slices.Contains(t.indexes, i) || slices.Contains(t.timeColumns, i)
			}
		}
		switch {
		case used:
		case found:
			return fault.Invalidf("%s: %q cannot be read as %s, because of the table's other columns",
				at, r.Title, r.Meaning).
				WithHint("If another column has that meaning, pass it over with --ignore-column.")
		default:
			return fault.Invalidf("%s: --column names %q, which the table lacks", at, fault.Clip(r.Title)).
				WithHint("Its columns are %s.", quotedTitles(t.titles))
		}
	}
	return nil
}

// offerFlags adds the flags that can answer an error about a header, if the command has them. The error may be nil.
func (want layout) offerFlags(err error) error {
	if err == nil || len(want.meanings) == 0 {
		return err
	}
	return fault.From(err).WithHint("%s Or leave the file as it is, and pass --column or --ignore-column.",
		fault.From(err).Hint)
}
