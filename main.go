// Command permctl manages and explains role-based access for a Xano instance.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"permctl/cmd"
	"permctl/internal/output/ui"
)

// version is stamped by the release build.
var version string

func main() {
	// Writing to a closed pipe then returns an error, and does not kill the process.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal then ends the process at once
	streams := ui.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}
	cmd.Run(ctx, version, os.Args[1:], streams, func(code cmd.ExitCode) { os.Exit(int(code)) })
}
