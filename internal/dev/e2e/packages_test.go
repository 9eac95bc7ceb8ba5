package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"permctl/internal/dev/teamtest"

	"go.yaml.in/yaml/v4"
)

// host is a machine that a package is installed on. Its programs only record how they were called.
type host struct {
	debian  bool // it has deb-systemd-invoke
	booted  bool // by systemd
	failing bool // every call to systemd fails
}

// runScript runs one of the packages' scripts, as in "preremove upgrade 2.0", and returns its calls to systemd.
func (h host) runScript(t *testing.T, line string) string {
	t.Helper()
	var release struct {
		Nfpms []struct{ Scripts map[string]string }
	}
	if err := yaml.Unmarshal([]byte(read(t, root+"/.goreleaser.yaml")), &release); err != nil {
		t.Fatal(err)
	}
	u, words := newUser(t), strings.Fields(line)
	calls, systemd := u.write("calls", ""), filepath.Join(u.home, "systemd")
	if h.booted {
		u.write("systemd/running", "")
	}
	record := fmt.Sprintf(`echo "${0##*/} $*" >> '%s'; [ %t = false ]`, calls, h.failing)
	programs := map[string]string{"getent": "", "install": "", "systemctl": record}
	if h.debian {
		programs["deb-systemd-invoke"] = record
	}
	for name, body := range programs {
		if err := os.Chmod(u.write("bin/"+name, "#!/bin/sh\n"+body+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	script := read(t, filepath.Join(root, release.Nfpms[0].Scripts[words[0]]))
	words[0] = u.write("script", strings.ReplaceAll(script, "/run/systemd/system", systemd))
	equal(t, "the result of "+line, finish(u.with("PATH="+u.home+"/bin").command("/bin/sh", words...)), result{})
	return read(t, calls)
}

func TestPackagesRestartOnUpgradeAndStopOnRemoval(t *testing.T) {
	teamtest.Slow(t)
	const (
		reload  = "systemctl daemon-reload\n"
		disable = "systemctl --no-reload disable permctl.service\n"
	)
	for _, c := range []struct {
		debian     bool
		line, want string
	}{
		{true, "postinstall configure", reload},
		{true, "preremove upgrade 2.0", ""},
		{true, "postremove upgrade 2.0", ""},
		{true, "postinstall configure 1.0", reload + "deb-systemd-invoke try-restart permctl.service\n"},
		{true, "preremove remove", "deb-systemd-invoke stop permctl.service\n"},
		{true, "postremove remove", reload},
		{true, "postremove purge", disable + reload},

		{false, "postinstall 1", reload},
		{false, "postinstall 2", reload + "systemctl try-restart permctl.service\n"},
		{false, "preremove 1", ""},
		{false, "postremove 1", ""},
		{false, "preremove 0", disable + "systemctl stop permctl.service\n"},
		{false, "postremove 0", reload},
	} {
		for _, failing := range []bool{false, true} {
			equal(t, c.line, host{debian: c.debian, booted: true, failing: failing}.runScript(t, c.line), c.want)
		}
		offline := "" // disabling only removes a link, and so needs no running systemd
		if strings.HasPrefix(c.want, disable) {
			offline = disable
		}
		equal(t, c.line+" with no systemd running", host{debian: c.debian}.runScript(t, c.line), offline)
	}
}

func TestTheUnitReloadsWithOnlyAShell(t *testing.T) {
	unit := read(t, root+"/.packaging/permctl.service")
	line := regexp.MustCompile(`(?m)^ExecReload=(.*)`).FindStringSubmatch(unit)[1]
	match(t, line, "^/bin/sh ")
	// Under nohup a child would ignore the signal too, unless this process handles it.
	handled := make(chan os.Signal, 1)
	signal.Notify(handled, syscall.SIGHUP)
	defer signal.Stop(handled)
	service := exec.CommandContext(t.Context(), "sleep", "30")
	if err := service.Start(); err != nil {
		t.Fatal(err)
	}
	line = strings.ReplaceAll(line, "${MAINPID}", fmt.Sprint(service.Process.Pid))
	newUser(t).with("PATH=" + t.TempDir()).shell(line)
	equal(t, "what the service got", fmt.Sprint(service.Wait()), "signal: hangup")
}
