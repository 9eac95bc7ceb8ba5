package cmd

import (
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/remote/config"
)

// NewRoot returns the tree of commands, to make documents from. It cannot be run.
func NewRoot() *cobra.Command { return (&app{Printer: &ui.Printer{}}).rootCommand("") }

// section is some commands under one heading of the help.
type section struct {
	title    string
	commands []namedCommand
}

type namedCommand struct {
	name  string
	build func() *cobra.Command
}

func (a *app) sections() []section {
	return []section{
		{"Set up the team", []namedCommand{
			{"role", a.roleCommand}, {"member", a.memberCommand}, {"workspace", a.workspaceCommand},
			{"tenant", a.tenantCommand}, {"instance", a.instanceCommand},
		}},
		{"Change access", []namedCommand{{"assign", a.assignCommand}, {"perms", a.permsCommand}}},
		{"Ask", []namedCommand{
			{"explain", a.explainCommand}, {"can", a.canCommand}, {"who-can", a.whoCanCommand},
			{"matrix", a.matrixCommand}, {"diff", a.diffCommand}, {"catalog", a.catalogCommand},
			{"review", a.reviewCommand},
		}},
		{"Access as code", []namedCommand{
			{"export", a.exportCommand}, {"plan", a.planCommand}, {"apply", a.applyCommand},
			{"test", a.testCommand}, {"lint", a.lintCommand},
		}},
		{"History", []namedCommand{
			{"log", a.logCommand}, {"undo", a.undoCommand}, {"backup", a.backupCommand}, {"restore", a.restoreCommand},
		}},
		{"Share a store", []namedCommand{
			{"profile", a.profileCommand}, {"token", a.tokenCommand},
			{"serve", a.serveCommand}, {"whoami", a.whoamiCommand},
		}},
		{"Keep Xano in step", []namedCommand{{"xano", a.xanoCommand}}},
		{"", []namedCommand{{"completion", a.completionCommand}, {"version", a.versionCommand}}},
	}
}

// commandName returns the first argument after any flags that choose the store.
func commandName(args []string) string {
	for len(args) > 1 && slices.Contains([]string{"--store", "--profile", "--config"}, args[0]) {
		args = args[2:]
	}
	if len(args) == 0 {
		return ""
	}
	return args[0]
}

// rootCommand builds the tree. If wanted is the name of a command, it leaves the others out, which shortens start-up.
func (a *app) rootCommand(wanted string) *cobra.Command {
	a.questionnaires = map[*cobra.Command]questionnaire{}
	root := group("permctl", "Manage and explain role-based access for a Xano instance", everydayExamples)
	root.Long = "permctl manages roles, members and overrides for a Xano instance, and explains\n" +
		"why someone has or lacks each grant. It is not made by Xano, and a change made\nwith it does not reach Xano."
	root.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	root.SilenceErrors, root.SilenceUsage, root.DisableAutoGenTag = true, true, true
	root.CompletionOptions.DisableDefaultCmd = true
	root.Version = a.versionNumber()
	root.SetVersionTemplate("permctl {{.Version}}\n")
	root.SetOut(a.Out)
	root.SetErr(a.Err)
	root.SetFlagErrorFunc(flagError)
	root.PersistentPreRunE = a.prepare
	a.globalFlags(root)

	sections := a.sections()
	for _, s := range sections {
		if i := slices.IndexFunc(s.commands, func(c namedCommand) bool { return c.name == wanted }); i >= 0 {
			sections = []section{{commands: s.commands[i : i+1]}}
			break
		}
	}
	for _, s := range sections {
		addSection(root, s)
	}
	a.addHelp(root)
	return root
}

func (a *app) globalFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	a.storeFlags(flags)
	singleFlag(flags, &a.Format, "output", "o", "`FORMAT`: table, json, csv or markdown", ui.ParseFormat)
	a.bomFlag(flags)
	flags.BoolVar(&a.Verbose, "verbose", false, "show every row, and cut no list")
	flags.BoolFunc(jsonFlag, "the same as -o json", func(value string) error {
		if on, err := rbac.ParseBool(value); !on {
			return err
		}
		return flags.Set("output", string(ui.JSON))
	})
	flags.Lookup(jsonFlag).Hidden = true
	completeFlag(root, "output", completeWords(ui.Table, ui.JSON, ui.CSV, ui.Markdown))
	completeFlag(root, "profile", a.completeProfiles)
}

// jsonFlag is a synonym, so help and completion leave it out.
const jsonFlag = "json"

func (a *app) storeFlags(flags *pflag.FlagSet) {
	singleFlag(flags, &a.storeFlag, "store", "",
		"the store: a SQLite `PATH`, an access file, or a postgres:// or https:// URL", config.ParseLocation)
	singleFlag(flags, &a.profileFlag, "profile", "", "use the store of the profile `NAME`", nonEmpty)
	singleFlag(flags, &a.configFlag, "config", "", "read profiles from `FILE`", nonEmpty)
	flags.BoolVar(&a.allowHTTP, "allow-http", false, "allow plain HTTP beyond loopback")
}

// noteStoreFlags makes the commands that permctl prints use the same store as this one.
func (a *app) noteStoreFlags() {
	a.StoreFlags = nil
	if a.configFlag != "" {
		a.StoreFlags = append(a.StoreFlags, "--config", a.configFlag)
	}
	if a.storeFlag.Kind != "" {
		a.StoreFlags = append(a.StoreFlags, "--store", a.storeFlag.String())
	} else if a.profileFlag != "" {
		a.StoreFlags = append(a.StoreFlags, "--profile", string(a.profileFlag))
	}
	if a.allowHTTP {
		a.StoreFlags = append(a.StoreFlags, "--allow-http")
	}
}

// prepare runs once the flags are parsed, before any command.
func (a *app) prepare(cmd *cobra.Command, _ []string) error {
	a.noteStoreFlags()
	const usual = "Choose from table, json, csv or markdown."
	switch {
	case a.BOM && a.Format != ui.CSV:
		return usageError(cmd, "--bom goes with -o csv")
	case a.Format == ui.JUnit && cmd.Name() != "test":
		return fault.Invalidf("only the test command writes JUnit").WithHint(usual)
	case a.Format == ui.HTML && cmd.Name() != "review":
		return fault.Invalidf("only the review command writes HTML").WithHint(usual)
	}
	return nil
}

func addSection(root *cobra.Command, s section) {
	if s.title != "" {
		root.AddGroup(&cobra.Group{ID: s.title, Title: s.title + ":"})
	}
	for _, named := range s.commands {
		cmd := named.build()
		cmd.GroupID = s.title
		root.AddCommand(cmd)
	}
}
