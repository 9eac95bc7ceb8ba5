package cmd

import (
	"strings"

	"github.com/spf13/cobra"

	"permctl/internal/base/csvcell"
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
	"permctl/internal/output/ui"
	"permctl/internal/sheet"
)

// memberList reads members' names or emails, with those on standard input in place of a "-".
func memberList[S ~string](a *app, args []string) ([]S, error) {
	var members []S
	for _, arg := range args {
		if arg != input.Stdin {
			members = append(members, S(arg))
			continue
		}
		lines, err := a.readText(input.Stdin)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(lines) {
			if member := csvcell.Tidy(line); member != "" {
				members = append(members, S(member))
			}
			if len(members) > sheet.MaxMembers {
				return nil, fault.New(fault.TooLarge, "standard input is past the limit of %s members",
					english.Number(sheet.MaxMembers)).WithHint("Split the list.")
			}
		}
	}
	if len(args) > 0 && len(members) == 0 {
		return nil, fault.Invalidf("standard input names no member").WithHint("Give one on each line.")
	}
	return members, nil
}

// readFile reads a user's file, or standard input for "-".
func (a *app) readFile(path string) (input.File, error) {
	if path != input.Stdin || !ui.IsTerminal(a.In) {
		a.Progress("Reading the input")
	}
	file, err := input.Read(path, a.In)
	if err == nil && file.IsWindows1252() {
		a.Warn(file.Name + " is not UTF-8, and was read as Windows-1252: check any accented letters")
	}
	return file, err
}

// tableFlags adds the flags of a command that reads a table, and returns a function that reads the table.
func (a *app) tableFlags(cmd *cobra.Command) func(path string) (sheet.Table, error) {
	var hidden sheet.Hidden
	singleFlag(cmd.Flags(), &hidden, "hidden", "",
		"`WHAT` to do with a workbook's hidden rows and columns: include or skip", sheet.ParseHidden)
	completeFlag(cmd, "hidden", completeWords(sheet.IncludeHidden, sheet.SkipHidden))
	return func(path string) (sheet.Table, error) {
		file, err := a.readFile(path)
		return sheet.Table{File: file, Hidden: hidden}, err
	}
}

func (a *app) readText(path string) (string, error) {
	file, err := a.readFile(path)
	if err != nil {
		return "", err
	}
	return file.Text()
}

func parseSettings(args []string) ([]rbac.Setting, error) {
	settings := make([]rbac.Setting, len(args))
	for i, arg := range args {
		var err error
		if settings[i], err = rbac.ParseTypedSetting(arg); err != nil {
			return nil, err
		}
	}
	return settings, nil
}

// parseTopic takes a question as one argument or as several.
func parseTopic(args []string) (rbac.Topic, error) { return search.ParseTopic(strings.Join(args, " ")) }

// pickWorkspaces returns the named workspaces or, if none is named, all of them.
func pickWorkspaces(s *rbac.State, names ...rbac.Name) ([]*rbac.Workspace, error) {
	if len(names) == 0 || names[0] == "" {
		return s.Workspaces(), nil
	}
	return lists.Resolve(names, s.Workspace)
}
