package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func (a *app) undoCommand() *cobra.Command {
	cmd := command("undo REVISION", `Put back the values from before a revision

		The undo is a new revision, and brings back all that a removal took along, but for
		tokens. It is refused if a later revision changed one of those values, or depends
		on something that it would remove. For a temporary write, it ends early what that
		began, whatever was laid over it since.`, `
		permctl undo 2 --dry-run
		permctl undo 2 --yes --reason "set on the wrong member"`, exactly(1))
	completeArgs(cmd, a.completeRevisions, completeNothing)
	return a.writes(cmd, func(args []string) (write, error) {
		revision, err := rbac.ParseRevision(args[0])
		return write{edit: edit.Undo{Revision: revision}, confirm: alwaysConfirm}, err
	})
}
