// Package cmd is permctl's command line. Each file is one noun, and each
// command parses, calls and prints: reads through app.load, writes through app.write.
package cmd

import (
	"context"
	"errors"
	"runtime/debug"
	"slices"
	"time"
	"unicode/utf8"

	"permctl/internal/base/fault"
	"permctl/internal/output/ui"
)

// ExitCode is the process's exit status.
type ExitCode int

// The exit codes.
const (
	ExitDone        ExitCode = 0
	ExitNo          ExitCode = 1
	ExitError       ExitCode = 2
	ExitInterrupted ExitCode = 130
)

// errNo ends a command whose answer, already printed, is negative.
var errNo = errors.New("the answer is no")

// Run runs one command line, and calls exit with its code. If ctx ends first, it does so at
// once, unless the command is committing: then the command says whether anything was written.
//
// The command runs on the caller's goroutine, because starting another makes a short one measurably slower.
func Run(ctx context.Context, version string, args []string, streams ui.Streams, exit func(ExitCode)) {
	a := &app{ctx: ctx, version: version, now: time.Now, Printer: &ui.Printer{Streams: streams, Format: ui.Table}}
	defer context.AfterFunc(ctx, func() {
		a.interruptOnce.Do(func() {
			(&ui.Printer{Streams: streams}).Notef(interrupted)
			exit(ExitInterrupted)
		})
	})()
	err := a.execute(args)
	a.holdInterrupts()
	a.close() // a SQLite file in WAL mode is whole only once it is closed
	exit(a.exit(err))
}

const interrupted = "Interrupted; nothing was written."

// holdInterrupts lets the command finish, even after an interrupt. If an interrupt is ending the process already,
// it does not return.
func (a *app) holdInterrupts() { a.interruptOnce.Do(func() {}) }

func (a *app) execute(args []string) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			_, _ = a.Err.Write(debug.Stack())
			err = fault.New(fault.Internal, "internal error: %v", cause).WithHint("This is a bug in permctl.")
		}
	}()
	if slices.ContainsFunc(args, func(arg string) bool { return !utf8.ValidString(arg) }) {
		return fault.Invalidf("an argument is not UTF-8").WithHint("Check the encoding of your terminal or script.")
	}
	realArgs := withRealNames(args)
	root := a.rootCommand(commandName(realArgs))
	root.SetArgs(append([]string{}, realArgs...)) // given nil, cobra would read os.Args
	if err := root.Execute(); err != nil {
		return a.withSuggestions(err, args)
	}
	return a.helpErr
}

// exit is the one place that prints an error and picks the exit code.
func (a *app) exit(err error) ExitCode {
	a.StopProgress()
	switch {
	case err == nil:
		return ExitDone
	case errors.Is(err, errNo):
		return ExitNo
	case errors.Is(err, context.Canceled):
		a.Notef(interrupted)
		return ExitInterrupted
	}
	if guessed, ok := errors.AsType[guessError](err); ok {
		guessed.print(a.Printer)
	} else {
		a.Error(fault.From(err))
	}
	return ExitError
}

// exitWithAnswer returns errNo for a "no", so that the command exits 1. Any other error takes priority.
func exitWithAnswer(yes bool, err error) error {
	if err == nil && !yes {
		return errNo
	}
	return err
}
