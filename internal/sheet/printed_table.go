package sheet

import (
	"regexp"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
)

// printedSource returns a source if the text is a Markdown table, or the table that the matrix command prints.
func printedSource(text string) (_ source, ok bool) {
	const nearTheTop = 1 << 16
	top := text[:min(len(text), nearTheTop)]
	var split func(line string) ([]string, error)
	switch {
	case strings.Contains(top, "\n──") && strings.Contains("\n"+top, "\nPermission  "):
		split = matrixSplitter()
	case strings.Contains(top, "---") && regexp.MustCompile(`(?m)^\|( *:?-{3,}:? *\|)+ *$`).MatchString(top):
		split = markdownSplitter()
	default:
		return source{}, false
	}
	return source{records: func(yield func(record, error) bool) {
		row := 0
		for line := range strings.Lines(text) {
			row++
			cells, err := split(strings.TrimSpace(line))
			if strings.HasPrefix(line, "Each cell is what takes effect") {
				err = fault.Invalidf("the table shows what takes effect for members, and not what is set").
					WithHint("Import what matrix prints of the roles, or what perms list -o csv prints.")
			}
			if !yield(record{row: row, cells: cells}, err) {
				return
			}
		}
	}}, true
}

// matrixSplitter cuts at two spaces, which is sound only because the matrix has no empty cell.
func matrixSplitter() func(string) ([]string, error) {
	gap, width := regexp.MustCompile(` {2,}`), 0
	return func(line string) ([]string, error) {
		isRuleOrLegend := strings.HasPrefix(line, "──") || strings.HasPrefix(line, "C create,")
		switch cells := gap.Split(line, maxColumns); {
		case len(cells) == 1 && (line == "" || isRuleOrLegend):
			return nil, nil
		case cells[0] == "Permission":
			width = len(cells)
			return cells, nil
		case len(cells) == 1 || len(cells) == width:
			return cells, nil
		}
		return nil, fault.Invalidf("the row does not have one cell for each column").
			WithHint("Fill in every cell, with two spaces or more between them.")
	}
}

func markdownSplitter() func(string) ([]string, error) {
	cell, escape := regexp.MustCompile(`\|((?:\\.|[^\\|])*)`), regexp.MustCompile(`\\([[:punct:]])`)
	rule := regexp.MustCompile(`^:?-{3,}:?$`)
	return func(line string) ([]string, error) {
		if strings.HasPrefix(line, "C create,") {
			return nil, nil
		}
		if !strings.HasPrefix(line, "|") {
			return []string{line}, nil
		}
		matches := cell.FindAllStringSubmatch(line, maxColumns)
		cells := lists.Map(matches, func(m []string) string { return strings.TrimSpace(m[1]) })
		if !slices.ContainsFunc(cells, func(text string) bool { return text != "" && !rule.MatchString(text) }) {
			return nil, nil
		}
		return lists.Map(cells, func(text string) string {
			return escape.ReplaceAllString(strings.TrimSuffix(strings.TrimPrefix(text, "**"), "**"), "$1")
		}), nil
	}
}
