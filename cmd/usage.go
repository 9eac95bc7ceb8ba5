package cmd

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/guess"
)

// command builds a command. The first line of help says what the command does, and paragraphs may follow.
func command(use, help, examples string, args cobra.PositionalArgs) *cobra.Command {
	short, more, _ := strings.Cut(unindent(help, ""), "\n")
	return &cobra.Command{
		Use: use, Short: short, Long: strings.TrimSpace(short + ".\n" + more), Example: unindent(examples, "  "),
		Args: args, ValidArgsFunction: cobra.NoFileCompletions,
	}
}

func unindent(text, indent string) string {
	return indent + strings.ReplaceAll(strings.ReplaceAll(strings.TrimSpace(text), "\t", ""), "\n", "\n"+indent)
}

// group is a command that only holds others. It has both Args and RunE, without
// which cobra would answer a mistyped subcommand with help and exit 0.
func group(use, help, examples string, commands ...*cobra.Command) *cobra.Command {
	cmd := command(use, help, examples, unknownCommand)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return usageError(cmd, "%s needs a subcommand: %s", cmd.Name(), strings.Join(subcommands(cmd), ", "))
	}
	cmd.AddCommand(commands...)
	return cmd
}

func subcommands(cmd *cobra.Command) []string {
	var names []string
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			names = append(names, sub.Name())
		}
	}
	return names
}

func unknownCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	known := subcommands(cmd)
	err := fault.Unknown("command", args[0], known)
	if advice := guess.Advice(args[0]); advice != "" {
		return err.WithHint("%s", advice)
	}
	isKnown := func(word string) bool { return slices.Contains(known, word) }
	for _, synonyms := range [][]string{
		{"create", "invite", "add", "new"},
		{"delete", "remove", "revoke", "rm"},
		{"list", "ls"},
		{"set", "edit", "update"},
	} {
		if i := slices.IndexFunc(synonyms, isKnown); i >= 0 && slices.Contains(synonyms, args[0]) {
			return err.WithHint("Did you mean %s?", synonyms[i])
		}
	}
	if nested := nestedCommands(cmd, args[0]); len(nested) > 0 {
		return err.WithHint("Did you mean %s?", english.Or(nested))
	}
	if args[0] == "init" {
		return err.WithHint("There is nothing to set up. The first write makes the store, for example:").
			WithCommand("member", "invite", "you@example.com", "--role", "Admin")
	}
	return err.OrSee(append(commandWords(cmd), "--help")...)
}

// nestedCommands finds a name one level down, as in "member import" for "import".
func nestedCommands(cmd *cobra.Command, name string) (paths []string) {
	for _, sub := range cmd.Commands() {
		if slices.Contains(subcommands(sub), name) {
			paths = append(paths, sub.Name()+" "+name)
		}
	}
	return paths
}

// commandWords returns the words that follow "permctl" to run a command.
func commandWords(cmd *cobra.Command) []string { return strings.Fields(cmd.CommandPath())[1:] }

func usageError(cmd *cobra.Command, format string, args ...any) error {
	return fault.Invalidf(format, args...).WithHint("See the usage and examples: %s --help", cmd.CommandPath())
}

const unlimited = -1

// between checks the number of arguments, and that none is empty, as an unset shell variable would be.
func between(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case slices.Contains(args, ""):
			return usageError(cmd, "an argument is empty")
		case len(args) < least:
			return usageError(cmd, "missing arguments: the form is %s", strings.TrimSuffix(cmd.UseLine(), " [flags]"))
		case most == unlimited || len(args) <= most:
			return nil
		case args[most] == "true" || args[most] == "false":
			return usageError(cmd, "unexpected argument %[1]q: join it to its flag, as in --flag=%[1]s", args[most])
		}
		return usageError(cmd, "unexpected argument: the form is %s", strings.TrimSuffix(cmd.UseLine(), " [flags]"))
	}
}

func exactly(n int) cobra.PositionalArgs { return between(n, n) }

// prefixWithFlag says which flag an error is about.
func prefixWithFlag(long string, err error) error {
	e := fault.From(err)
	e.Message = fmt.Sprintf("--%s: %s", long, e.Message)
	return e
}

// flagError drops pflag's wording around a bad value, which quotes the value and so perhaps a password.
func flagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return prefixWithFlag(invalid.GetFlag().Name, invalid.Unwrap())
	}
	if args := cmd.Flags().Args(); cmd.HasSubCommands() && len(args) > 0 {
		return unknownCommand(cmd, args)
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageError(cmd, "%v", err)
	}
	if unknown.GetSpecifiedShortnames() != "" {
		return usageError(cmd, "unknown flag -%s", unknown.GetSpecifiedName())
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if !f.Hidden && f.Name != "yes" { // a slip must not lead anyone to skip a confirmation
			names = append(names, "--"+f.Name)
		}
	})
	if near := fault.Near("--"+unknown.GetSpecifiedName(), names); len(near) > 0 {
		return fault.Unknown("flag", "--"+unknown.GetSpecifiedName(), near)
	}
	return usageError(cmd, "unknown flag --%s", unknown.GetSpecifiedName())
}
