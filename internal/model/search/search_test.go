package search_test

import (
	"slices"
	"testing"

	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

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
		if words, ranked := search.Words(text), search.Rank([]search.Passage{{Text: text, Weight: 1}}); words != nil || ranked != nil {
			t.Errorf("%q gives %v and %v, want nil", text, words, ranked)
		}
	}
}

func TestTwinIsLeftOut(t *testing.T) {
	got := names(search.Rank([]search.Passage{{Text: "I can't delete the tenant", Weight: 1}}))
	if len(got) == 0 || got[0] != "tenant.delete" || slices.Contains(got, "delete tenant-center") {
		t.Errorf("got %q, want tenant.delete first and not its grant", got)
	}
}

func TestStandInGivesOnlyWhatIsLacking(t *testing.T) {
	for _, c := range []struct{ standIn, text, want string }{
		{"I can view rows", "but not delete them", "record.delete"},
		{"I can edit functions", "but not tasks", "update tasks"},
		{"I can edit rows", "but not there", "record.edit"},
		{"I can delete rows", "but cannot see tasks", "read tasks"},
	} {
		got := names(search.Rank([]search.Passage{{Text: c.standIn, Weight: search.StandIn}, {Text: c.text, Weight: 1}}))
		if len(got) == 0 || got[0] != c.want {
			t.Errorf("%s, %s: got %q, want %s first", c.standIn, c.text, got, c.want)
		}
	}
}

func BenchmarkColdRank(b *testing.B) {
	for b.Loop() {
		search.BuildIndex()
		search.Rank([]search.Passage{{Text: "I can't save my fix to the endpiont", Weight: 1}})
	}
}
