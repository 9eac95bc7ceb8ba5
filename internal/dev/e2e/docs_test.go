package e2e

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"go.yaml.in/yaml/v4"

	"permctl/cmd"
	"permctl/internal/dev/teamtest"
)

// reader returns a user with the sample files at hand, as in a clone.
func reader(t *testing.T) user {
	t.Helper()
	u := newUser(t)
	if err := os.Symlink(testdata(""), filepath.Join(u.home, "testdata")); err != nil {
		t.Fatal(err)
	}
	return u
}

func (u user) shell(script string) string {
	u.t.Helper()
	r := finish(u.command("sh", "-e", "-c", script))
	if r.code != 0 {
		u.t.Fatalf("%s\n%+v", script, r)
	}
	return r.out
}

// Each page is followed from top to bottom, in a home of its own. What becomes of a block depends on its language:
//
//	sh       is run, and what it exports stays set
//	console  is run, and must print what it shows
//	yaml     becomes access.yaml, or is a CI job whose steps are run
//	bash     needs another machine, so its commands and flags are only checked to exist
func TestTheManualsCommandsWork(t *testing.T) {
	teamtest.Slow(t)
	block := regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
	for _, path := range append(teamtest.Must(filepath.Glob(root+"/docs/*.md"))(t), root+"/README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			u, page := reader(t), read(t, path)
			followed := block.ReplaceAllStringFunc(page, func(text string) string {
				parts := block.FindStringSubmatch(text)
				return "```" + parts[1] + "\n" + u.follow(parts[1], parts[2]) + "```"
			})
			// Dates differ in length, and so move the ends of lines.
			if !slices.Equal(strings.Fields(timeless(followed)), strings.Fields(timeless(page))) {
				expectFile(t, path, followed)
			}
			checkLinks(t, path, page)
		})
	}
}

// checkLinks checks that each link within the project leads to a file, and to a heading if it names one.
func checkLinks(t *testing.T, path, page string) {
	t.Helper()
	for _, link := range regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]+))?\)`).FindAllStringSubmatch(page, -1) {
		target := filepath.Join(filepath.Dir(path), cmp.Or(link[1], filepath.Base(path)))
		if !exists(target) {
			t.Errorf("there is no %s", link[1])
		} else if link[2] != "" {
			anchors := regexp.MustCompile(`[^\w\n#-]`).ReplaceAllString(strings.ReplaceAll(strings.ToLower(read(t, target)), " ", "-"), "")
			equal(t, "there is a heading for "+link[0], strings.Contains(anchors, "#-"+link[2]+"\n"), true)
		}
	}
}

// follow returns the block as it should read.
func (u *user) follow(language, text string) string {
	u.t.Helper()
	each := func(pattern string, do func(command string)) {
		for _, found := range regexp.MustCompile("(?m)"+pattern).FindAllStringSubmatch(text, -1) {
			do(found[1])
		}
	}
	switch {
	case language == "sh":
		u.shell(text)
		each(`^export ([^#\n]*)`, func(variables string) { *u = u.with(strings.Fields(variables)...) })
	case language == "console":
		shown := ""
		each(`^\$ (.*)`, func(command string) { shown += "$ " + command + "\n" + u.shell(command) })
		return shown
	case language == "yaml" && strings.HasPrefix(text, "version:"):
		u.write("access.yaml", text)
	case language == "yaml":
		u.followJob(text)
	case language == "bash":
		each(`^go run \. ([^#\n]*)`, func(args string) { u.shell("permctl " + args) })
		each(`^permctl ([^#\n]*)`, func(args string) { u.shell("permctl " + args + " --help") })
	}
	return text
}

// followJob runs a GitHub Actions workflow's steps, each job in a fresh clone at the commit that started its run.
func (u user) followJob(text string) {
	u.t.Helper()
	var workflow struct {
		Jobs map[string]struct {
			Environment string
			Steps       []struct{ Name, Run string }
		}
	}
	if err := yaml.Unmarshal([]byte(text), &workflow); err != nil {
		u.t.Fatal(err)
	}
	job := func(name, commit string) (r result, summary string) {
		summaryFile, clone := u.write("summary.md", ""), u.t.TempDir()
		u.shell("git clone -q . " + clone + " && git -C " + clone + " checkout -q --detach " + commit)
		runner := u.with("GITHUB_STEP_SUMMARY="+summaryFile, "GITHUB_SHA="+commit)
		runner.home = clone
		for _, step := range workflow.Jobs[name].Steps {
			if step.Name == "Install permctl" { // the test's own binary is on the PATH already
				continue
			}
			if r = finish(runner.command("bash", "-eo", "pipefail", "-c", step.Run)); r.code != 0 {
				break
			}
		}
		return r, read(u.t, summaryFile)
	}
	push := func(content string) (commit string) {
		u.write("access.yaml", content)
		u.shell("git add access.yaml && git -c user.name=ci -c user.email=ci@example.com commit -q -m access")
		return strings.TrimSpace(u.shell("git rev-parse HEAD"))
	}
	equal(u.t, "the write token is in an environment", workflow.Jobs["apply"].Environment != "", true)
	u.shell("git init -q -b main")
	file := read(u.t, u.home+"/access.yaml")
	old := push(file)
	u.ok("workspace", "create", "stray")

	review, summary := job("review", old)
	equal(u.t, review.out, review.code, 0)
	match(u.t, summary, "workspace stray", "finding")

	// The old commit's run has displaced the newest one's, and is then repeated.
	file = strings.Replace(file, "Instance owner", "Renamed", 1)
	newest := push(file)
	for _, want := range []string{"Saved as revision", "Nothing to change"} {
		apply, summary := job("apply", old)
		equal(u.t, apply.out+apply.err, apply.code, 0)
		match(u.t, summary+u.ok("member", "list")+u.ok("log", "--limit", "1", "-o", "csv"), want, "Renamed", newest)
	}

	// A commit that fails its own review is not let in by an older one's run.
	revision := u.revision()
	for message, content := range map[string]string{
		"Admin cannot export": file + "  - {role: Admin, cannot: export}\n",
		"Blind":               strings.Replace(file, "\nroles:\n", "\nroles:\n  Blind: {permissions: {files: U}}\n", 1),
	} {
		review, summary = job("review", push(content))
		equal(u.t, "the exit code of a review with "+message, review.code, 1)
		match(u.t, review.out, message)
		match(u.t, summary, message)
		apply, summary := job("apply", old)
		equal(u.t, "the apply fails with "+message, apply.code != 0, true)
		match(u.t, summary, message)
		equal(u.t, "the revision", u.revision(), revision)
	}

	u.shell("git branch -m main gone")
	apply, _ := job("apply", old)
	equal(u.t, "a run that cannot fetch main fails", apply.code != 0 && u.revision() == revision, true)
	u.write("access.yaml", file)
}

func eachCommand(c *cobra.Command, visit func(*cobra.Command)) {
	visit(c)
	for _, sub := range c.Commands() {
		if sub.IsAvailableCommand() {
			eachCommand(sub, visit)
		}
	}
}

func TestEveryCommandHasExamplesThatWork(t *testing.T) {
	teamtest.Slow(t)
	needsMore := regexp.MustCompile(`serve|xano [wepv]|completion|token revoke|--token-stdin`) // than the sample team
	prepared := withSampleTeam(t, sqlite)
	prepared.ok("member", "set", "ops", "--name", "On call")
	store := read(t, prepared.getenv("PERMCTL_STORE"))
	eachCommand(cmd.NewRoot(), func(c *cobra.Command) {
		u := newUser(t)
		u = u.with("PERMCTL_STORE=" + u.write("team.db", store))
		for name, source := range map[string]string{"access.yaml": "team.yaml", "people.csv": "people.csv", "questions.csv": "team-answers.csv"} {
			u.write(name, read(t, testdata(source)))
		}
		u.write("decisions.csv", "member,decision\ndev,remove\n")
		u.write("roles.csv", "role,content\nQA,R\n")
		u.write("overrides.csv", "member,workspace,content\ndev,shop,R\n")
		switch {
		case c.Name() == "restore":
			u.ok("backup", "team-backup.db")
		case c.HasParent() && c.Parent().Name() == "profile" && c.Name() != "add":
			u.ok("profile", "add", "local", "--store", "team.db")
		case strings.Contains(c.Example, "role create Support"):
			u.ok("role", "delete", "Support", "--reassign", "Readonly", "--yes")
			u.ok("role", "rename", "Release Bot", "Bot")
		}
		match(t, c.Example, "permctl ")
		for example := range strings.Lines(c.Example) {
			if example, _, _ := strings.Cut(strings.TrimSpace(example), " > "); needsMore.MatchString(example) {
				u.shell(strings.TrimSuffix(example, " < token") + " --help")
			} else {
				u.shell(example)
			}
		}
		equal(t, "a line of the help of "+c.CommandPath()+" is too long", regexp.MustCompile(`.{86}`).FindString(u.shell(c.CommandPath()+" --help")), "")
	})
}
