//go:build !windows

package shell

import (
	"context"
	"os/exec"
)

// Command runs a line with sh.
func Command(ctx context.Context, line string) *exec.Cmd {
	return exec.CommandContext(ctx, "sh", "-c", line)
}
