package cmd

import (
	"slices"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

func failOnComebackFlag(cmd *cobra.Command, value *bool) {
	cmd.Flags().BoolVar(value, "fail-on-comeback", false,
		"exit 1, and write nothing, if someone who was removed or suspended would get access again")
}

// withComebacks adds a remark for each member who had left, and whom an access file or an import brings back.
// If the history cannot be read, that is a warning, or an error where comebacks must be stopped.
func (a *app) withComebacks(e edit.Edit, outcome edit.Outcome, mustKnow bool) (edit.Outcome, error) {
	_, isApply := e.(edit.Apply)
	if _, isImport := e.(edit.Import); !isApply && !isImport {
		return outcome, nil
	}
	remarks, err := history.Comebacks(a.ctx, a.backend, outcome)
	outcome.Remarks = append(outcome.Remarks, remarks...)
	if err != nil && !mustKnow {
		outcome.Warnings = append(outcome.Warnings,
			"the history could not be read, to tell whether a leaver is back: "+err.Error())
		return outcome, nil
	}
	return outcome, err
}

func hasComeback(outcome edit.Outcome) bool {
	return slices.ContainsFunc(outcome.Remarks, func(r edit.Remark) bool { return r.Kind == edit.ComesBack })
}

const stoppedByComeback = "Nothing was written: someone would be back, and --fail-on-comeback is given."

// commitUnlessComeback writes only against the revision in which it found no comeback. If another write gets in
// between, it looks again.
func (a *app) commitUnlessComeback(w write, req backend.Request) error {
	const mostTries = 10
	for try := 1; ; try++ {
		preview, err := a.preview(w, req)
		if err != nil {
			return err
		}
		if hasComeback(preview) {
			return a.reportComeback(w, preview)
		}
		pinned := req
		pinned.IfRevision = &preview.Revision
		if err := a.commit(w, pinned, false); !fault.Is(err, fault.Stale) || req.IfRevision != nil || try == mostTries {
			return err
		}
	}
}

func (a *app) reportComeback(w write, preview edit.Outcome) error {
	if a.ForScripts() {
		defer a.Notef(stoppedByComeback)
	}
	return exitWithAnswer(false, a.report(w, preview, bold(stoppedByComeback)))
}
