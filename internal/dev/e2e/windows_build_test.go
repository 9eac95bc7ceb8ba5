package e2e

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestTheWindowsBuildUnderWine(t *testing.T) {
	env := newWine(t)
	t.Run("default folders", func(t *testing.T) { windowsDefaultFolders(t, onWine(t, env)) })
	for name, test := range map[string]func(*testing.T, user){
		"paths":              windowsPaths,
		"CRLF":               windowsLineEnds,
		"two writers":        windowsTwoWriters,
		"backup and restore": windowsBackupAndRestore,
		"suggested commands": windowsSuggestedCommands,
		"token command":      windowsTokenCommand,
	} {
		t.Run(name, func(t *testing.T) {
			u := onWine(t, env).with(`PERMCTL_CONFIG=D:\config.yaml`, `PERMCTL_STORE=D:\Our Team\team.db`)
			u.write("Our Team/access file.yaml", crlf(read(t, testdata("team.yaml"))))
			u.ok("apply", "-f", `D:\Our Team\access file.yaml`)
			test(t, u)
		})
	}
}

func crlf(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

func windowsDefaultFolders(t *testing.T, u user) {
	store := func() string { return decode[struct{ Store string }](t, u.ok("whoami", "-o", "json")).Store }
	u.ok("member", "invite", owner, "--role", "Admin")
	local := store()
	match(t, local, `^C:\\users\\[^\\]+\\AppData\\Local\\permctl\\permctl.db$`)
	equal(t, "there is a "+local, exists(u.onDriveC(local)), true)

	u.ok("profile", "add", "team", "--store", `Our Team\team.db`)
	u.ok("profile", "use", "team")
	equal(t, "the profile's store", store(), `D:\Our Team\team.db`)
	match(t, read(t, u.onDriveC(strings.Replace(local, `Local\permctl\permctl.db`, `Roaming\permctl\config.yaml`, 1))),
		"Our Team")
}

func windowsPaths(t *testing.T, u user) {
	for _, store := range []string{
		`D:\Our Team\team.db`, `d:/our team/TEAM.DB`, `.\Our Team\..\Our Team\team.db`, `\Our Team\team.db`,
		`D:Our Team\team.db`, `\\?\D:\Our Team\team.db`, `D:\Our Team\access file.yaml`,
	} {
		r := u.run("--store", store, "can", "contractor", "record.edit", "-w", "shop")
		equal(t, "the answer from "+store, r, result{code: 1, out: "no\n"})
	}
	u.ok("--store", `D:\Zoë's #1 100%.db`, "member", "invite", owner, "--role", "Admin")
	equal(t, "the store has the name that was given", exists(u.home+"/Zoë's #1 100%.db"), true)
	u.fails(`D:\\missing.db`, "--store", `D:\missing.db`, "member", "list")
}

func windowsLineEnds(t *testing.T, u user) {
	linux := withSampleTeam(t, sqlite)
	for _, each := range []user{u, linux} {
		each.write("people.csv", "\ufeff"+crlf(read(t, testdata("people.csv"))))
		each.write("questions.csv", crlf(read(t, testdata("team-answers.csv"))))
		each.write("members.txt", crlf("dev\nci\n"))
	}
	for _, line := range []string{
		"can --batch questions.csv -o csv", "member import people.csv -o json",
		"assign Readonly - -o json < members.txt", "explain contractor record.edit -w shop -o json",
		"who-can export -w shop", "undo 3 --yes -o json", "export",
	} {
		equal(t, line, timeless(u.shell(u.program+" "+line)), timeless(linux.shell("permctl "+line)))
	}
}

func windowsTwoWriters(t *testing.T, u user) {
	for _, failures := range together(2, func(writer int) (failures string) {
		for _, level := range "CRUD" {
			setting := fmt.Sprintf("%s+=%c", []string{"files", "api"}[writer], level)
			if r := u.run("perms", "set", "finance", setting, "-w", "shop"); r.code != 0 {
				failures += fmt.Sprintf("%s: %+v\n", setting, r)
			}
		}
		return failures
	}) {
		equal(t, "failed writes", failures, "")
	}
	match(t, u.ok("perms", "list", "-m", "finance", "-o", "csv"), ",files,CRUD,", ",api,CRUD,")
	equal(t, "the revision", u.revision(), 9)
}

func windowsBackupAndRestore(t *testing.T, u user) {
	u.ok("assign", "Admin", "dev", "--for", "4h")
	u.ok("backup", `D:\Our Team\a backup.db`)
	u.fails("exists", "backup", `D:\Our Team\a backup.db`)
	restored := u.with(`PERMCTL_STORE=C:\restored team.db`)
	restored.ok("restore", `Our Team\a backup.db`)
	linux := newUser(t).with("PERMCTL_STORE=" + u.home + "/Our Team/a backup.db")
	for _, args := range [][]string{{"export"}, {"log", "2", "-o", "json"}} {
		want := u.ok(args...)
		equal(t, args[0]+" of the restored store", restored.ok(args...), want)
		equal(t, args[0]+" of the backup on Linux", linux.ok(args...), want)
	}
}

func windowsSuggestedCommands(t *testing.T, u user) {
	for _, name := range []string{"Pat's R&D shop", `The "new" & old`, `%OS% at 5%\`} {
		u.ok("workspace", "create", name)
		question := []string{"finance", "export", "-w", name, "--store", `D:\Our Team\team.db`}
		equal(t, "the answer before", u.run(append([]string{"can"}, question...)...).code, 1)
		fix := regexp.MustCompile(`permctl --store .*`).FindString(u.ok(append([]string{"explain"}, question...)...))
		match(t, fix, `--store "D:\\Our Team\\team.db" perms set`)
		match(t, u.typed(fix).out, "Saved as revision")
		u.ok(append([]string{"can"}, question...)...)
	}
}

func windowsTokenCommand(t *testing.T, u user) {
	s := withSampleTeam(t, sqlite).serve()
	u.write("Our Team/a token.txt", s.as("ops", "read").getenv("PERMCTL_TOKEN")+"\r\n")
	u.ok("profile", "add", "prod", "--store", s.url, "--token-command", `type "D:\Our Team\a token.txt"`)
	match(t, u.ok("--profile", "prod", "whoami"), "ops@example.com")
}
