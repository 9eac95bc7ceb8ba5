package view

import (
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/output/ui"
)

// Write is an edit with what it did, or would do.
type Write struct {
	edit.Outcome
	Edit    edit.Edit
	Extra   ExtraSection // may be nil
	IsSaved bool

	// IsRecord is set if the report is read as a record, and so is complete even without --verbose.
	IsRecord bool
}

// IsFromFile reports whether an edit brings in a file or a Xano instance. The report of such an edit is a record.
func IsFromFile(e edit.Edit) bool {
	switch e.(type) {
	case edit.Apply, edit.Import, edit.ImportRoles, edit.ImportOverrides, edit.Pull:
		return true
	}
	return false
}

// IsShort reports whether the printer gives the write a short report.
func (w Write) IsShort(p *ui.Printer) bool { return !w.IsRecord && !p.Verbose && !p.ForScripts() }

// Report prints the write with its warnings. In a report for people, the function last draws the closing lines.
func (w Write) Report(p *ui.Printer, last func(*ui.Page)) error {
	if w.IsRecord || p.ForScripts() {
		defer p.Warn(w.Warnings...)
	} else {
		p.Warn(w.warnings(p)...)
	}
	if p.ForScripts() && w.Extra == nil {
		return Report(p, w.Outcome, last)
	}
	if w.Extra != nil && !w.IsShort(p) {
		return w.Extra.Report(p, w.Outcome, last)
	}
	return p.Draw(func(page *ui.Page) {
		if w.IsShort(p) {
			w.drawShort(page)
		} else {
			r := newReport(w.Outcome)
			if w.IsSaved {
				r.savedAs = w.Revision
			}
			r.draw(page)
		}
		page.Gap()
		last(page)
	})
}

// Preview prints what a person is about to confirm, on standard error.
func (w Write) Preview(p *ui.Printer) {
	p.Aside(func(page *ui.Page) {
		if w.IsRecord || p.Verbose {
			if w.Extra != nil {
				w.Extra.Draw(page)
			}
			drawCompletePreview(page, w.Outcome)
			return
		}
		page.Warnings(w.warnings(p))
		w.drawShort(page)
		page.Gap()
		page.Say(ui.Dim, "To see every detail first, answer no and add --verbose.")
	})
}

func (w Write) drawShort(page *ui.Page) {
	newShortReport(w).draw(page)
	if w.Extra != nil && !w.IsEmpty() {
		w.Extra.Draw(page)
	}
}

func (w Write) warnings(p *ui.Printer) []string {
	if p.Verbose {
		return w.Warnings
	}
	return lists.Map(w.Warnings, func(warning string) string { return cutMemberLists(warning, fewNames) })
}
