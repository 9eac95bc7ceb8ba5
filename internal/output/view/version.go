package view

import (
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// Version prints permctl's version.
func Version(p *ui.Printer, v record.Version) error {
	return ui.One(p, v, func(page *ui.Page) { page.Say(ui.Plain, "permctl "+v.Version) })
}
