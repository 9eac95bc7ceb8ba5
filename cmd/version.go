package cmd

import (
	"runtime"
	"runtime/debug"
	"strings"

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

// versionNumber is the one stamped by a release, or else the one that the go command recorded.
func (a *app) versionNumber() string {
	if a.version != "" {
		return a.version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "dev"
}
