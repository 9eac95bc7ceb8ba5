package xano

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func TestWhichActivityIsAFinding(t *testing.T) {
	then := teamtest.NewStory(t).Now()
	story := teamtest.NewStory(t)
	story.Do(teamtest.Assign("Suspended", "dev", edit.Term{}))
	story.Do(teamtest.Assign("Readonly", "finance", edit.Term{}))
	now := story.Now()
	past := func(rbac.Email, time.Time) (*rbac.State, error) { return then, nil }
	for name, c := range map[string]struct {
		member rbac.Email
		did    []EntryType
		at     time.Time
		want   string
	}{
		"allowed now":                       {"contractor", []EntryType{"table:update"}, then.Time, ""},
		"allowed then, and suspended since": {"dev", []EntryType{"table:update"}, then.Time, ""},
		"the same, with no time to go by":   {"dev", []EntryType{"table:update"}, time.Time{}, "update database"},
		"each grant that is lacking, once": {
			"support", []EntryType{"query:delete", "apigroup:delete", "task:create"}, then.Time, "delete api, create tasks",
		},
		"changes with other verbs, by Readonly": {
			"finance", []EntryType{"query:restore", "table:truncate", "workspace:delete", "tenant:impersonate"}, time.Time{},
			"update api, delete content, delete workspace, tenant-impersonate",
		},
		"the same, by an Admin": {
			"owner", []EntryType{"query:restore", "table:truncate", "workspace:delete", "tenant:impersonate"}, time.Time{}, "",
		},
		"reads, by Readonly":                           {"finance", []EntryType{"workspace:read", "widget:list"}, time.Time{}, ""},
		"unknown types, by Readonly":                   {"finance", []EntryType{"widget:spin", "branch:merge", ""}, time.Time{}, "can only read"},
		"an unknown type, by someone who can write":    {"contractor", []EntryType{"widget:spin"}, then.Time, "unclear"},
		"an unknown type, by someone who is suspended": {"on-leave", []EntryType{"widget:spin"}, then.Time, "read workspace"},
		"a stranger, whatever they did":                {"stranger", []EntryType{"widget:spin", "widget:stop"}, then.Time, "a stranger"},
	} {
		entries := lists.Map(c.did, func(did EntryType) logEntry {
			e := logEntry{Type: did, Time: logTime{c.at}}
			e.User.Email = c.member + "@example.com"
			return e
		})
		j := logChecker{Activity: &Activity{}, now: now, past: past, workspace: now.FindWorkspace("shop"), name: "shop"}
		err := j.checkPerson(entries)
		got := strings.Join(lists.Map(j.Findings, func(f Finding) string {
			if f.Stranger {
				return "a stranger"
			}
			if f.Grant == nil {
				return "can only read"
			}
			return fmt.Sprint(rbac.Topic{Grant: *f.Grant})
		}), ", ") + strings.Repeat("unclear", len(j.Unclear))
		if got != c.want || err != nil {
			t.Errorf("%s: got %q (%v), want %q", name, got, err, c.want)
		}
	}
}

func TestALogSaysHowFarBackItWent(t *testing.T) {
	since := time.Date(2027, 1, 10, 0, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		log  Log
		want string
	}{
		{Log{}, "empty"},
		{Log{Entries: 3}, "with no time that can be read"},
		{Log{Entries: 3, Oldest: since.AddDate(0, 0, 2)}, "only back to 2027-01-12 00:00 UTC"},
		{Log{Oldest: since.AddDate(0, 0, -2)}, "the whole period"},
	} {
		if got := c.log.extent(since); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.log, got, c.want)
		}
	}
}
