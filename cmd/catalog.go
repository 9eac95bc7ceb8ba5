package cmd

import (
	"strings"

	"github.com/spf13/cobra"

	"permctl/internal/output/view"
)

func (a *app) catalogCommand() *cobra.Command {
	cmd := command("catalog [WORDS...]", `List or search the permissions and actions

		It needs no store. With words, it lists the entries that fit them, best first.`, `
		permctl catalog
		permctl catalog restore backup`, between(0, unlimited))
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		a.usePager()
		return view.Catalog(a.Printer, view.CatalogEntries(strings.Join(args, " ")))
	}
	return cmd
}
