package view

import (
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// addRemarks adds an alert for a returning Admin or leaver, and keeps the other remarks for their own section.
func (r *report) addRemarks(remarks []edit.Remark) {
	for _, remark := range remarks {
		switch remark.Kind {
		case edit.ReturnsAdmin:
			r.addAlert(adminAgain, remark.Who, remark.Text)
		case edit.ComesBack:
			r.addAlert(backAgain, remark.Who, remark.Text)
		case edit.LiftsLimit:
			r.lifted = append(r.lifted, remark)
		case edit.CheckFirst:
			r.checks = append(r.checks, remark)
		default:
			r.remarks = append(r.remarks, remark)
		}
	}
}

// drawRemarks draws some remarks with their commands, under a heading if one is given.
func (r *report) drawRemarks(page *ui.Page, heading string, tone ui.Tone, remarks []edit.Remark) {
	if len(remarks) > 0 && heading != "" {
		page.Heading(heading)
	}
	shown := remarks
	if tone != ui.Bad { // what needs attention is never cut
		shown = remarks[:r.rowsToShow(len(remarks))]
		defer r.drawRowsLeftOut(page, len(remarks)-len(shown))
	}
	for _, remark := range shown {
		remark.Who = r.whoOf(remark)
		page.Say(tone, strings.TrimSpace(remark.String()+" "+remark.Advice))
		if len(remark.Command) > 0 {
			page.Commands(remark.Command)
		}
	}
}

// whoOf names a remark's members. It cuts the list where who they are matters less than what the remark says.
func (r *report) whoOf(remark edit.Remark) string {
	limit := fewNames
	switch {
	case r.isWhole || remark.Kind == edit.ReturnsAdmin:
		return remark.Who
	case remark.Kind == edit.CheckFirst || remark.Kind == edit.Note:
		limit = manyNames
	}
	who := cutMemberLists(remark.Who, limit)
	r.isTruncated = r.isTruncated || who != remark.Who
	return who
}

// printOutcome prints a write's record for scripts. The record has no field for remarks, so they go to standard error.
func printOutcome[T any](p *ui.Printer, result T, o edit.Outcome) error {
	err := ui.One(p, result, nil)
	r := report{isWhole: p.Verbose}
	for _, remark := range o.Remarks {
		switch remark.Kind {
		case edit.ComesBack:
			p.Warn(remark.Who + " is back, and was " + remark.Text)
		case edit.ReturnsAdmin:
			r.checks = append(r.checks, remark)
		default:
			r.addRemarks([]edit.Remark{remark})
		}
	}
	p.Aside(func(page *ui.Page) {
		r.drawRemarks(page, "This lifts a limit", ui.Bad, r.lifted)
		r.drawRemarks(page, "Check these first", ui.Bad, r.checks)
		r.drawRemarks(page, "Also", ui.Warn, r.remarks)
	})
	return err
}

// DrawUndo draws the command that UndoReminder returns, if there is one.
func DrawUndo(page *ui.Page, o edit.Outcome) {
	if undo, ok := UndoReminder(o); ok {
		page.Say(ui.Plain, undo.Text+":")
		page.Commands(undo.Command)
	}
}

// UndoReminder names the command that ends a temporary write early. For any other write, ok is false.
func UndoReminder(o edit.Outcome) (undo ui.Reminder, ok bool) {
	began, moved, setsRole := false, false, false
	for _, c := range o.Changes {
		fate := c.Fate(o.Time)
		began, moved = began || fate == rbac.Began, moved || fate == rbac.Moved
		// A leaver's lasting role changes, and a joiner's is not Suspended. Their undo takes back the whole plan.
		isLastingRole := c.Kind == rbac.KindMember && c.Field == rbac.FieldRole
		setsRole = setsRole || isLastingRole && (c.Before.Set || c.After.Role != rbac.Suspended)
	}
	switch {
	case began && moved && !setsRole:
		undo.Text = "To end early what this began, and have the values that it moved go on as they were"
	case began && !setsRole:
		undo.Text = "To end it early"
	case began:
		undo.Text = "To take it back"
	case moved:
		undo.Text = "To have the dates as they were"
	default:
		return undo, false
	}
	undo.Command = fault.Command{"undo", o.Revision.String()}
	return undo, true
}
