package view

import (
	"fmt"

	"permctl/internal/english"
	"permctl/internal/lint"
	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// Findings prints what lint found, under each rule.
func Findings(p *ui.Printer, findings []lint.Finding) error {
	return ui.Many(p, findings, func(page *ui.Page) {
		for _, group := range rbac.GroupBy(findings, func(f lint.Finding) lint.Rule { return f.Rule }) {
			page.Heading(fmt.Sprintf("%s: %s", group[0].Severity, group[0].Rule))
			for _, f := range group[:min(len(group), maxRows)] {
				if page.Say(ui.Plain, f.Subject+": "+f.Text); len(f.Fix) > 0 {
					page.Commands(f.Fix...)
				}
			}
			drawRest(page, len(group))
		}
		page.Gap()
		if len(findings) == 0 {
			page.Say(ui.Good, "No findings.")
		} else {
			page.Say(ui.Bold, english.Count(len(findings), "finding")+".")
		}
	})
}
