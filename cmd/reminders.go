package cmd

import (
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
	"permctl/internal/xano/steps"
)

// remind says what is still to happen after a write. It prints a single line, because scripts often write in a loop.
func (a *app) remind(e edit.Edit, outcome edit.Outcome) {
	var reminders []ui.Reminder
	isGrant := func(s impact.Shift) bool { return s.Permission != nil }
	if slices.ContainsFunc(outcome.Gained, isGrant) || slices.ContainsFunc(outcome.Lost, isGrant) {
		const text = "Members who are inside keep their old access until they leave and enter again"
		reminders = append(reminders, ui.Reminder{Text: text})
	}
	// A report for people already names the undo.
	if undo, ok := view.UndoReminder(outcome); ok && a.ForScripts() && edit.IsTemporary(e) {
		reminders = append(reminders, undo)
	}
	toSteps := fault.Command{"xano", "steps"}
	if slices.ContainsFunc(outcome.Changes, func(c rbac.Change) bool { return c.Fate(outcome.Time).Gives() }) {
		reminders = append(reminders, ui.Reminder{Text: "Xano starts and ends nothing by itself", Command: toSteps})
	} else if a.leavesXanoBehind(e, outcome) {
		reminders = append(reminders, ui.Reminder{Text: "Xano does not have this change yet", Command: toSteps})
	}
	a.Remind(reminders)
}

// leavesXanoBehind reports whether someone must repeat a write in Xano. That is so only if the store has a mark.
func (a *app) leavesXanoBehind(e edit.Edit, outcome edit.Outcome) bool {
	if _, isPull := e.(edit.Pull); isPull || !slices.ContainsFunc(outcome.Changes, steps.Matters) {
		return false
	}
	mark, _ := backend.LastMark(a.ctx, a.backend) // the write is made, so a failure here must not fail it
	return mark != nil
}
