//go:build !windows

package ui

import (
	"errors"
	"os"
	"syscall"
)

// outlastInterrupts starts a pager's command line. Without it, Ctrl-C would end the shell of a pipeline, and leave the
// pager running behind the user's prompt.
const outlastInterrupts = "trap : INT; "

func enableEscapes(*os.File) bool { return true }

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
