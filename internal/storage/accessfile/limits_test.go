package accessfile_test

import (
	"fmt"
	"strings"
	"testing"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

func numbered(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

// withGroups returns a file whose groups each give the same permissions to every member in every workspace.
func withGroups(members, workspaces, groups int, permissions string) string {
	return "version: 1\nworkspaces:\n" + numbered(workspaces, "  w%d: {}\n") +
		"members:\n" + numbered(members, "  m%d@b: {role: Admin}\n") +
		"groups:\n" + numbered(groups, "- {name: g%d, members: all, workspaces: all, permissions: {"+permissions+"}}\n")
}

func TestAnOverrideThatSeveralGroupsSetIsNotCountedInFullForEach(t *testing.T) {
	teamtest.Slow(t)
	if _, err := accessfile.Parse(input.File{Data: []byte(withGroups(100, 100, 20, "all: none"))}); err != nil {
		t.Error(err)
	}
}

func TestFilesPastALimitAreRefused(t *testing.T) {
	teamtest.Slow(t)
	for name, c := range map[string]struct{ file, limit string }{
		"a long list":      {"version: 1\nx: [" + strings.Repeat("0,", 4<<20) + "]", "4,000,000 nodes"},
		"the same in JSON": {`{"version": 1, "x": [` + strings.Repeat("0,", 4<<20) + "0]}", "4,000,000 nodes"},
		"many roles":       {"version: 1\nroles: {" + numbered(90_000, "r%d: ,") + "}", "3,000,000 values"},
		"aliased overrides": {
			"version: 1\nmembers:\n  a@b: &m {role: Admin, workspaces: {" + numbered(200, "w%d: {permissions: {all: none}},") + "}}\n" + numbered(2000, "  m%d@b: *m\n"),
			"3,000,000 values",
		},
		"members written out":           {"version: 1\nmembers:\n" + numbered(1_000_100, "  m%d@b: {role: Admin}\n"), "3,000,000 values"},
		"a group that sets all":         {withGroups(3000, 100, 1, "all: none"), "3,000,000 values"},
		"a group that sets one value":   {withGroups(3000, 3000, 1, "files: none"), "3,000,000 values"},
		"groups that repeat each other": {withGroups(100, 100, 200, "files: none"), "3,000,000 values"},
		"an aliased text":               {"version: 1\nx: &a " + strings.Repeat("a", 1<<20) + "\ny: [" + strings.Repeat("*a,", 300) + "]", "256 MiB"},
	} {
		if _, err := plan(rbac.Empty(), []byte(c.file), false); !fault.Is(err, fault.TooLarge) || !strings.Contains(err.Error(), c.limit) {
			t.Errorf("%s gives %.200v, want the limit of %s", name, err, c.limit)
		}
	}
}

func TestAFileThatIsWrongThroughoutListsOnlySoManyErrors(t *testing.T) {
	teamtest.Slow(t)
	_, err := plan(rbac.Empty(), []byte("version: 1\nexpect:\n"+strings.Repeat("- 0\n", fault.MaxProblems)), false)
	if e := fault.From(err); len(e.Problems) > fault.MaxProblems || !strings.HasSuffix(e.Message, "the rest of it was not checked") {
		t.Errorf("%s, with %d problems", e.Message, len(e.Problems))
	}
}
