package view

import (
	"fmt"

	"permctl/internal/audit/lint"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/storage/accessfile"
)

// Findings prints what lint found in a team, under each rule.
// If the team is kept in an access file, each fix is lines to change there.
func Findings(p *ui.Printer, s *rbac.State, findings []lint.Finding, accessFile string) error {
	return ui.Many(p, findings, func(page *ui.Page) {
		for _, group := range lists.GroupBy(findings, func(f lint.Finding) lint.Rule { return f.Rule }) {
			page.Heading(fmt.Sprintf("%s: %s", group[0].Severity, group[0].Rule))
			for _, f := range group[:min(len(group), maxRows)] {
				page.Say(ui.Plain, f.Subject+": "+f.Text)
				switch {
				case f.See != nil:
					page.Commands(f.See)
				case f.Edit == nil:
				case accessFile == "":
					page.Commands(f.Fix...)
				default:
					drawFileFix(page, s, f.Edit, accessFile)
				}
			}
			drawOmittedCount(page, len(group))
		}
		page.Gap()
		if len(findings) == 0 {
			page.Say(ui.Good, "No findings.")
		} else {
			page.Say(ui.Bold, english.Count(len(findings), "finding")+".")
		}
	})
}

func drawFileFix(page *ui.Page, s *rbac.State, fix edit.Edit, accessFile string) {
	switch changes, _, err := edit.Changes(s.Stored(), fix); {
	case err != nil || len(changes) == 0:
	case changes[0].Removes():
		page.Say(ui.Plain, fmt.Sprintf("To mend it, remove the %s from %s.", changes[0].Target(), accessFile))
	default:
		page.Say(ui.Plain, "To mend it, merge these lines into "+accessFile+":")
		drawYAML(page, accessfile.ExportChanges(changes))
	}
}
