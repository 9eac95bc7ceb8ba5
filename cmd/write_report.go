package cmd

import (
	"fmt"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
)

const nothingToChange = "Nothing to change."

func (w write) toView(outcome edit.Outcome) view.Write {
	isRecord := view.IsFromFile(w.edit) || w.review != nil
	return view.Write{Outcome: outcome, Edit: w.edit, Extra: w.extra, IsRecord: isRecord}
}

// report prints the outcome of a write that is not saved, and then its last lines.
func (a *app) report(w write, outcome edit.Outcome, drawLast func(*ui.Page)) error {
	return w.toView(outcome).Report(a.Printer, drawLast)
}

func bold(text string) func(*ui.Page) { return func(page *ui.Page) { page.Say(ui.Bold, text) } }

func (a *app) dryRunClosingLine(w write, preview edit.Outcome) string {
	switch {
	case preview.IsEmpty() && w.review == nil:
		return nothingToChange
	case w.toView(preview).IsShort(a.Printer):
		return "Dry run: nothing was written. For every detail add --verbose."
	}
	return "Dry run: nothing was written."
}

// reportSaved prints the outcome of a commit. After a preview on the same terminal, it prints only the last lines.
func (a *app) reportSaved(w write, outcome edit.Outcome, previewed bool) (err error) {
	saved := fmt.Sprintf("Saved as revision %d.", outcome.Revision)
	if outcome.IsEmpty() {
		saved = nothingToChange
	}
	isRecorded := w.review != nil && backend.KeepsEvents(a.backend)
	if isRecorded {
		saved += " The review is on the record: permctl log --all"
	}
	report := w.toView(outcome)
	report.IsSaved = true
	drawSaved := func(page *ui.Page) {
		if report.IsShort(a.Printer) && !outcome.IsEmpty() {
			toLog := fault.Command{"log", outcome.Revision.String()}
			page.Remind(ui.Bold, ui.Reminder{Text: saved + " For every detail", Command: toLog})
		} else {
			page.Say(ui.Bold, saved)
		}
		if edit.IsTemporary(w.edit) && !outcome.IsEmpty() {
			view.DrawUndo(page, outcome)
		}
	}
	if previewed && a.Format == ui.Table && ui.IsTerminal(a.Out) {
		err = a.Draw(drawSaved)
		if w.review != nil && !isRecorded { // the preview could not warn of this
			a.Warn(outcome.Warnings...)
		}
	} else {
		report.Outcome = a.withPlacesOfJoiners(w, outcome)
		err = report.Report(a.Printer, drawSaved)
	}
	if err != nil && (!outcome.IsEmpty() || isRecorded) {
		return fault.From(err).WithHint("The change itself was made. %s", saved)
	}
	return err
}

func (a *app) namesPlacesOfJoiners(e edit.Edit) bool {
	_, invites := e.(edit.Invite)
	return invites && !a.ForScripts()
}

// withPlacesOfJoiners reads the members whom a saved invitation added, to say where they gain what.
func (a *app) withPlacesOfJoiners(w write, outcome edit.Outcome) edit.Outcome {
	if !a.namesPlacesOfJoiners(w.edit) || outcome.IsEmpty() {
		return outcome
	}
	joiners := lists.Map(outcome.Dates, func(s impact.DateShift) rbac.MemberRef { return s.Email.Ref() })
	after, err := a.backend.Load(a.ctx, rbac.Only(joiners...), backend.Moment{Revision: &outcome.Revision})
	if err != nil { // the write is made, and its report is true without the places
		return outcome
	}
	outcome.Impact = view.WithPlacesOfJoiners(outcome.Impact, after.Stored())
	return outcome
}
