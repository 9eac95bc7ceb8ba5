package search_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"permctl/internal/rbac"
	"permctl/internal/search"
)

// TestTickets scores each file of model-labelled tickets against the targets.
func TestTickets(t *testing.T) {
	paths, err := filepath.Glob("../../testdata/tickets/*.tsv")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no tickets found: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var access, first, anyOfThree, others, refused int
			for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
				text, answers, _ := strings.Cut(line, "\t")
				got := names(search.Ticket(text))
				at := slices.IndexFunc(got, func(name string) bool { return slices.Contains(strings.Split(answers, "; "), name) })
				if answers == "none" {
					others++
				} else {
					access++
				}
				if at >= 0 {
					anyOfThree++
				}
				switch {
				case at == 0:
					first++
				case answers == "none" && got == nil:
					refused++
				default:
					t.Logf("%s: got %q, want %s", text, got, answers)
				}
			}
			checkShare(t, "first reading right", first, access, 70)
			checkShare(t, "one of three right", anyOfThree, access, 88)
			checkShare(t, "other subjects refused", refused, others, 75)
		})
	}
}

func checkShare(t *testing.T, what string, count, total, percent int) {
	t.Helper()
	t.Logf("%s: %d of %d", what, count, total)
	if 100*count < percent*total {
		t.Errorf("%s: under %d%%", what, percent)
	}
}

func names(readings []search.Reading) []string {
	var all []string
	for _, r := range readings {
		all = append(all, r.Topic.String())
	}
	return all
}

func TestEveryTopicHasWords(t *testing.T) {
	var topics []rbac.Topic
	for action := range rbac.Actions() {
		topics = append(topics, rbac.Topic{Action: action})
	}
	for p := range rbac.Permissions() {
		topics = append(topics, p.Topics()...)
	}
	for _, topic := range topics {
		if !search.HasWords(topic) {
			t.Errorf("%s has no words", topic)
		}
	}
}

func TestWords(t *testing.T) {
	for text, want := range map[string]string{
		"restore backup": "backup.restore",
		"restore back":   "backup.restore",
		"cron job":       "read tasks",
		"Add Tenant":     "tenant.create",
		"env vars":       "env-var.view",
		"imperso":        "tenant.impersonate",
		"delete tabel":   "table.delete",
	} {
		if got := names(search.Words(text)); len(got) == 0 || got[0] != want {
			t.Errorf("Words(%q) = %q, want %s first", text, got, want)
		}
	}
}

func TestNothingMatches(t *testing.T) {
	for _, text := range []string{"", " \n", "zzzz", "\xff?", "日本語", "permission"} {
		if words, ticket := search.Words(text), search.Ticket(text); words != nil || ticket != nil {
			t.Errorf("%q gives %v and %v, want nil", text, words, ticket)
		}
	}
}

func TestTwinIsLeftOut(t *testing.T) {
	got := names(search.Ticket("Hi,\n\nI can't delete the tenant.\n\n-- \nAda, API team\n> Can you add a table?"))
	if len(got) == 0 || got[0] != "tenant.delete" || slices.Contains(got, "delete tenant-center") {
		t.Errorf("got %q, want tenant.delete first and not its grant", got)
	}
}

const sampleTicket = "I found the bug in POST /checkout, but I can't save my fix to the endpiont. "

func BenchmarkColdTicket(b *testing.B) {
	for b.Loop() {
		search.BuildIndex()
		search.Ticket(sampleTicket)
	}
}

func BenchmarkLongTicket(b *testing.B) {
	text := strings.Repeat(sampleTicket, 64<<10/len(sampleTicket))
	for b.Loop() {
		search.Ticket(text)
	}
}
