package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/edit"
	"permctl/internal/storage/accessfile"
)

func fileFlag(cmd *cobra.Command, path *string) {
	singleFlag(cmd.Flags(), path, "file", "f", "the access `FILE`, or - for standard input", nonEmpty)
}

func (a *app) readAccessFile(path string) (accessfile.File, error) {
	file, err := a.readFile(path)
	if err != nil {
		return accessfile.File{}, err
	}
	return accessfile.Parse(file)
}

// applyFlags adds the flags that plan and apply share. It returns a function that reads the file, and gives
// the edit that the flags describe, with warnings about the file.
func (a *app) applyFlags(cmd *cobra.Command) func() (edit.Apply, []string, error) {
	var path string
	var prune bool
	fileFlag(cmd, &path)
	cmd.Flags().BoolVar(&prune, "prune", false, "also remove what the file does not list, in the sections that it has")
	return func() (edit.Apply, []string, error) {
		if err := requireFlags(cmd, "file"); err != nil {
			return edit.Apply{}, nil, err
		}
		file, err := a.readAccessFile(path)
		return file.Apply(prune), file.Warnings(), err
	}
}

func (a *app) applyCommand() *cobra.Command {
	cmd := command("apply -f FILE", `Make the store match an access file

		All that the file lists is made to match it exactly, in one revision. The rest is
		left alone without --prune. A member's start or end that the file leaves out is
		kept, and so is a temporary suspension or a freeze. It refuses if one of the
		file's expectations would not hold afterwards.`, `
		permctl apply -f access.yaml --reason "quarterly review"
		permctl apply -f access.yaml --prune --yes`, exactly(0))
	read := a.applyFlags(cmd)
	var failOnComeback bool
	failOnComebackFlag(cmd, &failOnComeback)
	return a.writes(cmd, func([]string) (write, error) {
		e, warnings, err := read()
		w := write{edit: e, confirm: confirmAtTerminal, warnings: warnings, failOnComeback: failOnComeback}
		if e.Prune {
			w.confirm = alwaysConfirm
		}
		return w, err
	})
}
