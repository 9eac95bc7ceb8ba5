package cmd

import (
	"slices"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/output/view"
	"permctl/internal/remote/client"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

// confirmation says when a write must be confirmed.
type confirmation int

const (
	noConfirmation    confirmation = iota // does not ask
	confirmAtTerminal                     // asks first at a terminal
	alwaysConfirm                         // asks first at a terminal, and elsewhere needs --yes
)

// write is what a command wants done.
type write struct {
	edit    edit.Edit
	confirm confirmation

	warnings     []string          // about the parts of the input that were not used
	reasonPrefix string            // starts the revision's reason, such as the hash of a review's file
	extra        view.ExtraSection // what the command adds to the report

	review         *signoff.Record // recorded with the write, even if that changes nothing
	failOnComeback bool
	exitsWithNo    bool // the command exits 1 once the write is done
}

// reason joins the write's prefix and the user's own reason.
func (w write) reason(given string) string {
	if w.reasonPrefix == "" || given == "" {
		return w.reasonPrefix + given
	}
	return w.reasonPrefix + ": " + given
}

// withoutAdvice drops the advice from a review's outcome, because its commands would restore the access that the review
// has just removed.
func (w write) withoutAdvice(outcome edit.Outcome) edit.Outcome {
	if w.review != nil {
		outcome.Remarks = lists.Map(outcome.Remarks, func(r edit.Remark) edit.Remark {
			return edit.Remark{Kind: r.Kind, Who: r.Who, Text: r.Text}
		})
	}
	return outcome
}

type writeFlags struct {
	dryRun, yes bool
	reason      string
	ifRevision  *rbac.Revision
}

// writes sets up a command that changes the store. The command only builds the edit: the preview, confirmation, dry
// run, commit and report all happen here.
func (a *app) writes(cmd *cobra.Command, build func(args []string) (write, error)) *cobra.Command {
	var flags writeFlags
	cmd.Flags().BoolVar(&flags.dryRun, "dry-run", false, "show the effect, and write nothing")
	cmd.Flags().BoolVarP(&flags.yes, "yes", "y", false, "do not ask for confirmation")
	singleFlag(cmd.Flags(), &flags.reason, "reason", "", "`TEXT` to keep with the revision", anyText)
	ifRevisionFlag(cmd, &flags.ifRevision)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := a.open(emptyIfMissing); err != nil {
			return err
		}
		if !flags.dryRun {
			if err := a.checkWritable(); err != nil {
				return err
			}
		}
		return a.withPrompts(cmd, args, func(args []string) error {
			w, err := build(args)
			if err != nil {
				return err
			}
			return exitWithAnswer(!w.exitsWithNo, a.write(w, flags))
		})
	}
	return cmd
}

// checkWritable refuses a write that cannot succeed before anyone is prompted for it.
func (a *app) checkWritable() error {
	if file := a.accessFile(); file != "" {
		return accessfile.ReadOnly(file)
	}
	if !a.Interactive() {
		return nil
	}
	token, err := a.token()
	if token == nil {
		return err
	}
	return token.CheckMayWrite()
}

func (a *app) write(w write, flags writeFlags) error {
	if remote, ok := a.backend.(*client.Client); ok {
		fitted, warnings, err := remote.AdaptEdit(a.ctx, w.edit)
		if err != nil {
			return err
		}
		w.edit, w.warnings = fitted, append(w.warnings, warnings...)
	}
	req := backend.Request{
		Edit: w.edit, Actor: a.config.Actor(), Reason: w.reason(flags.reason), IfRevision: flags.ifRevision,
		Review: w.review,
	}
	prompter := a.Prompter()
	asksAtTerminal := prompter != nil && (w.confirm == confirmAtTerminal || a.prompted)
	confirm := !flags.yes && (w.confirm == alwaysConfirm || asksAtTerminal)
	// A script hires a contractor by assigning their own role again. A person may not mean that, and is asked.
	assign, isAssign := w.edit.(edit.Assign)
	mayLiftUnasked := isAssign && !edit.IsTemporary(assign) && prompter != nil && !flags.yes
	switch {
	case flags.dryRun || confirm || mayLiftUnasked:
	case w.failOnComeback:
		return a.commitUnlessComeback(w, req)
	default:
		return a.commit(w, req, false)
	}
	preview, err := a.preview(w, req)
	switch {
	case err != nil:
		return err
	case w.failOnComeback && hasComeback(preview):
		return a.reportComeback(w, preview)
	case flags.dryRun:
		return a.report(w, preview, bold(a.dryRunClosingLine(w, preview)))
	case !confirm && !slices.ContainsFunc(preview.Remarks, liftsLimit):
		return a.commit(w, req, false)
	case prompter == nil:
		return fault.Invalidf("this removes things, and there is no terminal to confirm it at").
			WithHint("Pass --yes to go ahead, or --dry-run to see what it would do.")
	case preview.IsEmpty() && w.review == nil:
		return a.report(w, preview, bold(nothingToChange))
	}
	w.toView(preview).Preview(a.Printer)
	if yes, err := prompter.Confirm("Make this change?"); err != nil {
		return err
	} else if !yes {
		return fault.Refusedf("not confirmed, so nothing was written")
	}
	// No lock is held during the prompt, so the write fails if the store has changed since the preview.
	req.IfRevision = &preview.Revision
	return a.commit(w, req, true)
}

func liftsLimit(r edit.Remark) bool { return r.Kind == edit.LiftsLimit }

func (a *app) preview(w write, req backend.Request) (edit.Outcome, error) {
	state, err := a.load(req.Edit.Scope())
	if err != nil {
		return edit.Outcome{}, err
	}
	a.Progress("Working out the change")
	result, err := req.Run(state.Stored(), backend.Past(a.ctx, a.backend))
	if err != nil {
		return edit.Outcome{}, err
	}
	if a.namesPlacesOfJoiners(w.edit) {
		result.Impact = view.WithPlacesOfJoiners(result.Impact, result.After)
	}
	outcome, err := a.withComebacks(w.edit, result.Outcome, w.failOnComeback)
	if err != nil {
		return edit.Outcome{}, err
	}
	return a.withAllWarnings(w.withoutAdvice(outcome), w.warnings)
}

// withAllWarnings adds the warnings about the input to a preview, and the warnings that the commit would return.
func (a *app) withAllWarnings(preview edit.Outcome, aboutInput []string) (_ edit.Outcome, err error) {
	var lostTokens []string
	if tokens, ok := a.backend.(backend.Tokens); ok {
		lostTokens, err = store.TokenWarnings(preview, func(members []rbac.ID) ([]backend.TokenCount, error) {
			return tokens.CountTokens(a.ctx, members)
		})
	}
	preview.Warnings = slices.Concat(aboutInput, lostTokens, preview.Warnings)
	return preview, err
}

func (a *app) commit(w write, req backend.Request, previewed bool) error {
	a.holdInterrupts()
	a.Progress("Writing the change")
	outcome, err := a.backend.Commit(a.ctx, req)
	if err != nil {
		return err
	}
	outcome, _ = a.withComebacks(w.edit, outcome, false) // which then only warns
	outcome = w.withoutAdvice(outcome)
	outcome.Warnings = slices.Concat(w.warnings, outcome.Warnings)
	if err := a.reportSaved(w, outcome, previewed); err != nil {
		return err
	}
	a.remind(req.Edit, outcome)
	return nil
}
