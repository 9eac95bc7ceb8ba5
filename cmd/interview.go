package cmd

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// questionnaire asks for whatever a command line lacks, and adds it to the interview's arguments and flags.
type questionnaire func(*interview)

// promptForMissing lets a command ask for missing arguments at a terminal. Elsewhere they stay an error.
func (a *app) promptForMissing(cmd *cobra.Command, ask questionnaire) {
	a.questionnaires[cmd] = ask
	strict := cmd.Args
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if a.Interactive() {
			return between(0, unlimited)(cmd, args)
		}
		return strict(cmd, args)
	}
}

// withPrompts completes the command line, runs it, and prints it if any of it was asked for.
func (a *app) withPrompts(cmd *cobra.Command, args []string, run func([]string) error) error {
	ask := a.questionnaires[cmd]
	if ask == nil || !a.Interactive() {
		return run(args)
	}
	i := &interview{app: a, prompter: a.Prompter(), cmd: cmd, args: args}
	ask(i)
	i.reason()
	if i.err != nil {
		return i.err
	}
	err := run(i.args)
	if !a.prompted || errors.Is(err, context.Canceled) {
		return err
	}
	// It is shown after a refusal or a No too, so that the answers are not lost.
	a.Aside(func(page *ui.Page) {
		page.Say(ui.Dim, "The same in one line:")
		page.Commands(i.commandLine())
	})
	return err
}

// interview is a command line being completed. After an error, it asks nothing more.
type interview struct {
	app      *app
	prompter ui.Prompter
	cmd      *cobra.Command
	args     []string
	state    *rbac.State
	err      error
}

// team loads the team whose members, roles and workspaces the prompts offer.
func (i *interview) team() *rbac.State {
	if i.state == nil && i.err == nil {
		i.state, i.err = i.app.load(rbac.EveryoneIn(""))
	}
	if i.err != nil {
		return rbac.Empty().InForce()
	}
	return i.state
}

// canAsk reports whether a question can be asked from these options.
func (i *interview) canAsk(options []ui.Option) bool {
	if i.err == nil && len(options) == 0 {
		i.err = fault.Invalidf("the store has nothing to choose from yet").WithHint("Add members and workspaces first.")
	}
	i.app.prompted = true
	return i.err == nil
}

// chooseIndex returns 0 after an error.
func (i *interview) chooseIndex(question string, options []ui.Option) (index int) {
	if i.canAsk(options) {
		index, i.err = i.prompter.Select(question, options)
	}
	return index
}

func (i *interview) choose(question string, options []ui.Option) string {
	if index := i.chooseIndex(question, options); i.err == nil {
		return options[index].Name
	}
	return ""
}

func (i *interview) chooseIndexes(question string, options []ui.Option) (indexes []int) {
	if i.canAsk(options) {
		indexes, i.err = i.prompter.MultiSelect(question, options)
	}
	return indexes
}

func (i *interview) chooseMany(question string, options []ui.Option) []string {
	return lists.Map(i.chooseIndexes(question, options), func(index int) string { return options[index].Name })
}

// reason asks why a write is made, but only if other questions were asked. A read has no such flag.
func (i *interview) reason() {
	isDryRun, _ := i.cmd.Flags().GetBool("dry-run")
	if i.app.prompted && i.cmd.Flags().Lookup("reason") != nil && !isDryRun {
		i.optionalText("reason", "Why? (for the log; Enter to skip)")
	}
}

// optionalText asks for the text of a flag that is not given, and leaves the flag out if the answer is empty.
func (i *interview) optionalText(flag, question string) {
	if !i.lacks(flag) {
		return
	}
	text := i.input(question, func(text string) error { return rbac.CheckText(flag, text) })
	if text = strings.TrimSpace(text); text != "" {
		i.set(flag, text)
	}
}

func (i *interview) input(question string, check func(string) error) (line string) {
	i.app.prompted = true
	if i.err == nil {
		line, i.err = i.prompter.Input(question, check)
	}
	return line
}

// lacks reports whether none of the flags is given.
func (i *interview) lacks(flags ...string) bool {
	return !slices.ContainsFunc(flags, i.cmd.Flags().Changed)
}

func (i *interview) set(flag string, values ...string) {
	for _, value := range values {
		if i.err == nil {
			i.err = i.cmd.Flags().Set(flag, value)
		}
	}
}

// commandLine returns the completed command. It leaves out the flags that choose the store, which the printer adds.
func (i *interview) commandLine() fault.Command {
	line := slices.Concat(commandWords(i.cmd), i.args)
	i.cmd.Flags().Visit(func(f *pflag.Flag) {
		if slices.Contains([]string{"store", "profile", "config", "allow-http"}, f.Name) {
			return
		}
		name := "--" + f.Name
		if f.Shorthand != "" {
			name = "-" + f.Shorthand
		}
		for _, value := range flagValues(i.cmd, f.Name) {
			line = append(line, name, value)
		}
		if f.Value.String() == "true" {
			line = append(line, name)
		}
	})
	return line
}
