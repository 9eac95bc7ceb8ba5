package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/storage/accessfile"
)

func (a *app) exportCommand() *cobra.Command {
	var schema bool
	cmd := command("export", `Print the team as an access file

		It is YAML, or JSON with -o json. It is sorted, so it diffs well in git. Each
		member has their regular role, and the start and end that are still to come.`, `
		permctl export > access.yaml
		permctl export --schema > access.schema.json`, exactly(0))
	cmd.Flags().BoolVar(&schema, "schema", false, "print the access file's JSON Schema instead, for editors")
	return a.reads(cmd, func([]string) error {
		if schema {
			return a.Raw([]byte(accessfile.Schema))
		}
		s, err := a.load(rbac.Everything())
		if err != nil {
			return err
		}
		if values := s.Stored().CountTemporary(); values != "" {
			a.Warn("an access file has only lasting values and dates, and leaves out " + values +
				" (perms list --temporary)")
		}
		return view.Export(a.Printer, accessfile.Export(s.Stored()))
	})
}
