package shell

import (
	"context"
	"os/exec"
	"syscall"
)

// Command runs a line with cmd.exe, which gets it as it is. Passed as an argument, the line would get backslashes
// before its quotes, which cmd.exe does not understand. cmd.exe takes off the outer pair of quotes itself.
func Command(ctx context.Context, line string) *exec.Cmd {
	command := exec.CommandContext(ctx, "cmd")
	command.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /C "` + line + `"`}
	return command
}
