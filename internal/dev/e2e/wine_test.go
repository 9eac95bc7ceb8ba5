package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
)

const mingw = "x86_64-w64-mingw32-gcc"

// newWine sets up a Wine prefix with the Windows build on its PATH, and returns the environment that runs it.
func newWine(t *testing.T) (env []string) {
	t.Helper()
	teamtest.Slow(t)
	if runtime.GOOS != "linux" || runtime.GOARCH != "amd64" {
		t.Skip("the Windows build is run only on linux/amd64")
	}
	for _, program := range []string{"wine", "wineserver", mingw} {
		if _, err := exec.LookPath(program); err != nil {
			teamtest.Skip(t, "there is no "+program+" on the PATH")
		}
	}
	u := newUser(t)
	build := exec.Command("go", "build", "-o", u.home+"/permctl.exe", root)
	build.Env = append(os.Environ(), "GOOS=windows", "CGO_ENABLED=0")
	if r := finish(build); r.code != 0 {
		t.Fatal(r.err)
	}
	u.shell(mingw + " -shared -o bcryptprimitives.dll " + testdata("wine/bcryptprimitives.c"))
	u = u.with("WINEPREFIX="+u.home+"/prefix", "TMPDIR="+u.home, "LANG=C.UTF-8", "WINEDEBUG=-all",
		"WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=") // so that it downloads nothing, and makes no menus

	// Wine's own processes go to a file, since they would hold a pipe open. They are kept up between commands.
	t.Cleanup(func() { u.shell("wineserver -k || true; wineserver -w") })
	u.shell("mkdir prefix; { wineserver -p120 && wine wineboot --init; } > boot.log 2>&1 || { cat boot.log; exit 1; }")
	u.shell("mv permctl.exe bcryptprimitives.dll prefix/drive_c/windows/system32")
	return u.env
}

// onWine returns a user of the Windows build, whose working folder is the root of drive D.
func onWine(t *testing.T, env []string) user {
	t.Helper()
	u := newUser(t)
	u.env = env
	u.shell(`ln -sfn "$PWD" "$WINEPREFIX/dosdevices/d:"`)
	u.program = filepath.Join(t.TempDir(), "permctl")
	if err := os.WriteFile(u.program, []byte("#!/bin/sh\nexec wine permctl.exe \"$@\"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return u
}

// typed gives a line to cmd.exe, as at its prompt.
func (u user) typed(line string) result {
	prompt := u.command("wine", "cmd", "/Q")
	prompt.Stdin = strings.NewReader(line + "\r\nexit\r\n")
	return finish(prompt)
}

// onDriveC returns where a path on drive C is on this machine.
func (u user) onDriveC(path string) string {
	return u.getenv("WINEPREFIX") + "/drive_c" + strings.ReplaceAll(strings.TrimPrefix(path, "C:"), `\`, "/")
}
