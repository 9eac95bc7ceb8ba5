package cmd

import (
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"permctl/internal/output/ui"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/store"
)

type versionRecord struct {
	Version     string `json:"version"`
	Go          string `json:"go"`
	StoreFormat int    `json:"store_format"`
	FileFormat  int    `json:"access_file_format"`
}

func (a *app) versionCommand() *cobra.Command {
	cmd := command("version", "Print permctl's version", "permctl version -o json", exactly(0))
	cmd.RunE = func(*cobra.Command, []string) error {
		record := versionRecord{a.versionNumber(), runtime.Version(), store.Format, accessfile.Version}
		return ui.One(a.Printer, record, func(page *ui.Page) { page.Say(ui.Plain, "permctl "+record.Version) })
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
