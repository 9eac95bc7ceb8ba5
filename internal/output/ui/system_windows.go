package ui

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// outlastInterrupts starts a pager's command line. cmd.exe needs nothing: it waits for the pager after Ctrl-C.
const outlastInterrupts = ""

// enableEscapes asks the console to obey colour codes, and reports whether it will.
func enableEscapes(f *os.File) bool {
	var mode uint32
	console := windows.Handle(f.Fd())
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}
