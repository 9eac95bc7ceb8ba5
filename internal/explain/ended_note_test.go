package explain_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
)

func TestANoNamesTheLastEndThatTookTheAccessAway(t *testing.T) {
	for name, c := range map[string]struct {
		settings []string // each lasts an hour, and they start two hours apart
		want     string
	}{
		"given once":            {[]string{"export=on"}, "01:00"},
		"given twice":           {[]string{"export=on", "export=on"}, "03:00"},
		"then something else":   {[]string{"export=on", "files=CRUD"}, "01:00"},
		"something else before": {[]string{"files=CRUD", "export=on"}, "03:00"},
	} {
		s := teamtest.NewStory(t)
		for _, setting := range c.settings {
			s.Do(teamtest.Set("finance", setting, "shop", teamtest.For(time.Hour)))
			s.Wait(2 * time.Hour)
		}
		x := explain.Explainer{State: s.Now(), Now: s.Team.Time, History: s.History}
		topic := teamtest.Must(rbac.ParseTopic("export"))(t)
		ask := rbac.Ask{Member: "finance", Topic: topic, PlaceName: rbac.PlaceName{Workspace: "shop"}}
		got := x.TemporaryNote(teamtest.Must(x.State.Question(ask))(t))
		if want := "They had it until 2027-01-01 " + c.want; !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want it to start with %q", name, got, want)
		}
	}
}
