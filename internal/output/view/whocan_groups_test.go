package view_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
)

func TestWhoCanSharesATableOnlyBetweenPlacesWithTheSameRows(t *testing.T) {
	hour := teamtest.For(time.Hour)
	for name, c := range map[string]struct {
		second edit.Edit
		shared bool
	}{
		"the same row":   {teamtest.Set("finance", "export=on", "two", hour), true},
		"another member": {teamtest.Set("support", "export=on", "two", hour), false},
		"another end":    {teamtest.Set("finance", "export=on", "two", teamtest.For(2*time.Hour)), false},
		"no end":         {teamtest.Set("finance", "export=on", "two", edit.Term{}), false},
	} {
		s := teamtest.NewStory(t)
		s.Do(edit.CreateWorkspace{Name: "one"}, edit.CreateWorkspace{Name: "two"},
			teamtest.Set("finance", "export=on", "one", hour), c.second)
		now, topic := s.Now(), teamtest.Must(rbac.ParseTopic("export"))(t)
		var questions []rbac.Question
		for _, workspace := range []rbac.Name{"one", "two"} {
			ask := rbac.Ask{Topic: topic, PlaceName: rbac.PlaceName{Workspace: workspace}}
			questions = append(questions, teamtest.Must(now.OpenQuestions(ask))(t)...)
		}
		var out strings.Builder
		p := &ui.Printer{Streams: ui.Streams{Out: &out, Err: &out}, Format: ui.Table}
		if err := view.WhoCan(p, now, questions); err != nil {
			t.Fatal(err)
		}
		if got := strings.Contains(out.String(), "In one and two"); got != c.shared {
			t.Errorf("%s: shared is %t, want %t:\n%s", name, got, c.shared, &out)
		}
	}
}
