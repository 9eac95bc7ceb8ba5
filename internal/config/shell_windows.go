package config

import (
	"context"
	"os/exec"
	"syscall"
)

// shellCommand gives cmd.exe the line as it is. As an argument it would get backslashes before its
// quotes, which cmd.exe does not read. It takes off the outer pair itself.
func shellCommand(ctx context.Context, line string) *exec.Cmd {
	command := exec.CommandContext(ctx, "cmd")
	command.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /C "` + line + `"`}
	return command
}
