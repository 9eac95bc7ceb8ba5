package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/view"
)

func (a *app) whoamiCommand() *cobra.Command {
	cmd := command("whoami", "Show the store in use, why it was chosen, and as whom", "permctl whoami", exactly(0))
	cmd.RunE = func(*cobra.Command, []string) error {
		if err := a.open(emptyIfMissing); err != nil {
			return err
		}
		s, err := a.load(rbac.Only())
		if err != nil {
			return err
		}
		id := record.Identity{
			Store: a.choice.Location.String(), Kind: a.choice.Location.Kind, ChosenBy: a.choice.Reason,
			Profile: a.choice.Profile.Name, Actor: a.config.Actor(), Revision: s.Revision,
		}
		if id.Token, err = a.token(); err != nil {
			return err
		} else if id.Token != nil {
			id.Actor = rbac.Actor(id.Token.Member)
		}
		return view.Whoami(a.Printer, id)
	}
	return cmd
}
