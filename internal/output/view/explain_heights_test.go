package view_test

import (
	"regexp"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// The heights are for 80 columns.
func TestExplainFitsOnAScreen(t *testing.T) {
	for team, limits := range map[string]struct{ member, permission, question int }{"team": {24, 14, 13}, "agency": {32, 16, 16}} {
		story := teamtest.StoryFromFile(t, team+".yaml", "no production writes")
		s := story.Now()
		for _, m := range s.Members() {
			height := func(topic string, place rbac.Place, isBrief bool) int {
				text := printExplanation(t, &explain.Explainer{State: s, History: story.History, Now: s.Time}, m, rbac.Ask{PlaceName: place.Name()}, topic, ui.Table, isBrief)
				if wide := regexp.MustCompile(`(?m)^.{81,}`).FindString(text); wide != "" && !strings.HasPrefix(wide, "  permctl ") {
					t.Errorf("this line is too wide: %s", wide)
				}
				return strings.Count(text, "\n")
			}
			check := func(topic string, place rbac.Place, isBrief bool, limit int) {
				if got := height(topic, place, isBrief); got > limit {
					t.Errorf("explain %s %s in %s takes %d lines, want at most %d", m.Email, topic, place.Name(), got, limit)
				}
			}
			check("", rbac.Place{}, false, limits.member)
			for _, workspace := range s.Workspaces()[:3] {
				place, limit := rbac.Place{Workspace: workspace}, 24
				if allowed(s, rbac.Question{Member: m, Place: place})[rbac.PermWorkspace] == rbac.None {
					limit = 8
				}
				check("", place, false, limit)
				for _, permission := range []string{"content", "database", "tenant-backups"} {
					check(permission, place, false, limits.permission)
				}
				for _, question := range []string{"record.edit", "update content", "export"} {
					check(question, place, true, 4)
					check(question, place, false, limits.question)
				}
			}
		}
	}
}
