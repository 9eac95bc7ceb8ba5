package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func (a *app) undoCommand() *cobra.Command {
	cmd := command("undo REVISION", `Put back the values from before a revision

		The undo is a new revision. It is refused if a later revision has changed one of
		the same values, or depends on something that the undo would remove.

		Undoing a removal brings back all that was removed, except tokens. Undoing a
		temporary write ends what that write began, and leaves later temporary values.`, `
		permctl undo 2 --dry-run
		permctl undo 2 --yes --reason "set on the wrong member"`, exactly(1))
	completeArgs(cmd, a.completeRevisions, completeNothing)
	return a.writes(cmd, func(args []string) (write, error) {
		revision, err := rbac.ParseRevision(args[0])
		return write{edit: edit.Undo{Revision: revision}, confirm: alwaysConfirm}, err
	})
}
