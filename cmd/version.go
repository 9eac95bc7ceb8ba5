package cmd

import (
	"cmp"
	"runtime"

	"github.com/spf13/cobra"

	"permctl/internal/output/record"
	"permctl/internal/output/view"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/store"
)

func (a *app) versionCommand() *cobra.Command {
	cmd := command("version", "Print permctl's version", "permctl version -o json", exactly(0))
	cmd.RunE = func(*cobra.Command, []string) error {
		return view.Version(a.Printer, record.Version{
			Version: a.versionNumber(), Go: runtime.Version(),
			StoreFormat: store.Format, FileFormat: accessfile.Version,
		})
	}
	return cmd
}

// release is the version of this source.
const release = "0.4.0"

// versionNumber is the version that a package's build has stamped, which may be a snapshot's, or else the release.
func (a *app) versionNumber() string { return cmp.Or(a.version, release) }
