package e2e

import (
	"strings"
	"testing"
	"unicode/utf8"
)

// The most lines, with standard error, for a write about one member or role, and for a write for many.
const (
	linesForOne  = 20
	linesForMany = 30
	linesForGain = 3 // for each different sensitive gain after the first, in a write for many
)

func TestAWritesReportFitsOnAScreen(t *testing.T) {
	type write struct {
		most    int
		command string // "_" stands for a space within an argument
	}
	for file, writes := range map[string][]write{
		"team.yaml": {
			{linesForOne, "role create QA content=R"},
			{linesForOne, "role create Deployer --can tenant.deploy-release --can record.edit"},
			{linesForOne, "assign Admin support --for 1h"},
			{linesForOne, "assign Admin finance"},
			{linesForOne, "assign Suspended contractor"},
			{linesForOne, "member invite new@example.com --role Developer --for 30d"},
			{linesForMany, "perms copy dev ci on-leave"},
			{linesForMany, "perms bulk-edit --all-members --all-workspaces all=none --for 3d"},
		},
		"agency.yaml": {
			{linesForOne, "assign Admin product.owner --for 1d"},
			{linesForOne, "assign Admin support.lead"},
			{linesForOne, "role set Support_Desk all=full"},
			{linesForOne, "perms copy backend.lead operations"},
			{linesForOne, "member remove integrations.contractor --yes"},
			{linesForMany, "perms copy backend.lead qa.one qa.two data.analyst compliance accounts"},
			{linesForMany, "perms bulk-edit --all-members --all-workspaces export=on content+=U"},
			{linesForMany, "perms bulk-edit --all-members --all-workspaces live-datasource-=CUD --for 3d"},
			{linesForOne, "member invite new.starter@digital-agency.example.com --role Developer"},
		},
	} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			u := newUser(t).with("PERMCTL_STORE=" + sqlite(t))
			u.ok("apply", "-f", testdata(file))
			for _, w := range writes {
				args := strings.Fields(w.command)
				for i := range args {
					args[i] = strings.ReplaceAll(args[i], "_", " ")
				}
				r := u.run(args...)
				equal(t, "the exit code of "+w.command, r.code, 0)
				match(t, r.out, `^Saved as revision \d+\. For every detail: permctl log \d+$`)
				if w.most == linesForMany {
					w.most += linesForGain * max(0, strings.Count(r.out, "\n  Sensitive ")-1)
				}
				if n := linesOfReport(t, r); n > w.most {
					t.Errorf("%s takes %d lines, and not at most %d:\n%s%s", w.command, n, w.most, r.out, r.err)
				}
			}
		})
	}
}

// linesOfReport counts the lines that a result takes on 80 columns. Standard error is not wrapped in a pipe, so its
// lines are counted as a terminal would get them.
func linesOfReport(t *testing.T, r result) (count int) {
	t.Helper()
	const columns, label = 80, len("warning:")
	for line := range strings.Lines(r.out) {
		if count++; utf8.RuneCountInString(line) > columns+1 && !strings.HasPrefix(line, "  permctl ") {
			t.Errorf("this line is too wide: %s", line)
		}
	}
	for line := range strings.Lines(r.err) {
		used := -1
		for word := range strings.FieldsSeq(line) {
			if used += 1 + len(word); used > columns {
				count, used = count+1, label+1+len(word)
			}
		}
		count++
	}
	return count
}
