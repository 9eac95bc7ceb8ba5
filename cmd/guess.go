package cmd

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"permctl/internal/base/fault"
	"permctl/internal/model/guess"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/storage/backend"
)

// withRealNames replaces the synonyms in a command line, after any flags of every command and after "help".
func withRealNames(args []string) []string {
	start := 0
	for ; start < len(args); start++ {
		switch name, _, hasValue := strings.Cut(args[start], "="); name {
		case "--store", "--profile", "--config", "--output", "-o":
			if !hasValue {
				start++
			}
		case "--json", "--verbose", "--allow-http", "help":
		default:
			return slices.Concat(args[:start], guess.RealNames(args[start:]))
		}
	}
	return args
}

// guessError is an error about a command line, with the commands that may have been meant.
type guessError struct {
	error
	commands []fault.Command
}

func (e guessError) Unwrap() error { return e.error }

func (e guessError) print(p *ui.Printer) {
	hint := "Did you mean this?"
	if len(e.commands) > 1 {
		hint = "Did you mean one of these?"
	}
	p.Error(&fault.Error{Message: fault.From(e.error).Message, Hint: hint})
	p.Aside(func(page *ui.Page) { page.Commands(e.commands...) })
}

// withSuggestions adds to an error the commands that the arguments may have meant. It runs none of them.
func (a *app) withSuggestions(err error, args []string) error {
	isAboutWords := fault.Is(err, fault.Invalid) || fault.Is(err, fault.NotFound)
	storeFailed := a.config != nil && a.backend == nil
	if !isAboutWords || storeFailed || a.prompted || a.serving || len(fault.From(err).Problems) > 0 {
		return err
	}
	// The hint for a mistyped email cannot be bettered, and guessing would read every member.
	if fault.From(err).IsMistypedEmail || a.readStoreFlags(args) != nil {
		return err
	}
	var loadErr error
	commands := guess.Suggest(args, NewSyntax(), sync.OnceValue(func() (team *rbac.State) {
		if loadErr = a.open(emptyIfMissing); loadErr == nil {
			team, loadErr = a.loadAt(rbac.EveryoneIn(""), backend.Moment{})
		}
		if loadErr != nil {
			return rbac.Empty().InForce()
		}
		return team
	}))
	if len(commands) == 0 || loadErr != nil {
		return err
	}
	return guessError{err, commands}
}

// readStoreFlags reads the flags that choose the store, which cobra does not reach if it stops at an earlier mistake.
func (a *app) readStoreFlags(args []string) error {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	a.storeFlags(flags)
	err := flags.Parse(args)
	a.noteStoreFlags()
	return err
}

// syntax answers questions about command lines from the real tree of commands, and runs nothing.
type syntax struct {
	flags func() map[string]bool // whether each flag takes a value
}

// NewSyntax returns the syntax of the real commands.
func NewSyntax() guess.Syntax {
	return syntax{flags: sync.OnceValue(func() map[string]bool {
		flags := map[string]bool{}
		collectFlags(NewRoot(), flags)
		return flags
	})}
}

func collectFlags(cmd *cobra.Command, takesValue map[string]bool) {
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		takesValue["--"+f.Name] = f.NoOptDefVal == ""
		if f.Shorthand != "" {
			takesValue["-"+f.Shorthand] = f.NoOptDefVal == ""
		}
	})
	for _, sub := range cmd.Commands() {
		collectFlags(sub, takesValue)
	}
}

func (s syntax) Flag(name string) (exists, takesValue bool) {
	takesValue, exists = s.flags()[name]
	return exists, takesValue
}

func (syntax) Parse(args []string) (key string, ok bool) {
	root := (&app{Printer: &ui.Printer{}, now: time.Now}).rootCommand(commandName(args))
	cmd, rest, err := root.Find(args)
	if err != nil || cmd.ParseFlags(rest) != nil || cmd.ValidateArgs(cmd.Flags().Args()) != nil {
		return "", false
	}
	words := append(commandWords(cmd), cmd.Flags().Args()...)
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if f.Name != jsonFlag {
			words = slices.Concat(words, []string{"--" + f.Name, f.Value.String()}, flagValues(cmd, f.Name))
		}
	})
	return strings.ToLower(fmt.Sprintf("%q", words)), true
}
