package view

import (
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/output/ui"
	"permctl/internal/storage/accessfile"
)

// Export prints an access file: YAML, or JSON under -o json.
func Export(p *ui.Printer, document accessfile.Document) error {
	switch p.Format {
	case ui.JSON:
		return ui.One(p, document, nil)
	case ui.Markdown:
		return p.Draw(func(page *ui.Page) { drawYAML(page, document) })
	case ui.CSV:
		return fault.Invalidf("an access file is YAML or JSON, and has no CSV form").
			WithHint("For tables, use -o csv with member list, perms list or matrix.")
	default:
		return p.Raw(document.YAML())
	}
}

func drawYAML(page *ui.Page, document accessfile.Document) {
	page.Code("yaml", strings.Split(strings.TrimSuffix(string(document.YAML()), "\n"), "\n"))
}
