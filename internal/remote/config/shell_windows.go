package config

import (
	"context"
	"os/exec"
	"syscall"
)

// shellCommand gives cmd.exe the line as it is. Passed as an argument, the line would get backslashes
// before its quotes, which cmd.exe does not understand. cmd.exe takes off the outer pair of quotes itself.
func shellCommand(ctx context.Context, line string) *exec.Cmd {
	command := exec.CommandContext(ctx, "cmd")
	command.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /C "` + line + `"`}
	return command
}
