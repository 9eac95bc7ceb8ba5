package api_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
)

func TestAnUnreadableLevelIsTheLowest(t *testing.T) {
	for text, want := range map[string]api.Level{"": 1, "x": 1, "-3": 1, "2": 2, "99": 99} {
		if got := api.LevelOf(http.Header{"Permctl-Level": {text}}); got != want {
			t.Errorf("%q: got %d, want %d", text, got, want)
		}
	}
}

// unknownFields has some JSON fields that each earlier release lacks.
var unknownFields = map[api.Level][]string{
	api.FirstRelease:  {"marks", "freeze_steps", "number", "relative", "edit", "xano_id", "temporary"},
	api.SecondRelease: {"marks", "freeze_steps", "number", "relative", "edit"},
	api.ThirdRelease:  {"marks", "freeze_steps"},
}

func checkFields[Reply api.State | []api.Entry](t *testing.T, level api.Level, reply Reply) {
	t.Helper()
	text := string(teamtest.Must(json.Marshal(reply))(t))
	for _, field := range unknownFields[level] {
		if strings.Contains(text, `"`+field+`":`) {
			t.Errorf("level %d is sent the field %s", level, field)
		}
	}
}

func TestAClientIsRefusedWhatItWouldMisread(t *testing.T) {
	hour, later := teamtest.For(time.Hour), teamtest.For(time.Hour)
	later.Starting = new(teamtest.NewClock().Now().Add(time.Minute))
	set := func(setting string, term edit.Term) edit.Edit { return teamtest.Set("dev", setting, "shop", term) }
	xanoID := edit.ImportOverrides{XanoIDs: []edit.XanoIDRow{{Row: 1, Workspace: "shop", XanoID: 3}}}
	stack := []edit.Edit{set("content=R", teamtest.For(2*time.Hour)), set("content=RU", hour)}
	contractor := edit.Invite{Emails: []rbac.Email{"agency@example.com"}, Role: "Developer", Term: hour}
	freeze := teamtest.Set("dev", "export=off", "shop", hour)
	freeze.Selection = edit.Selection{AllMembers: true}
	for name, c := range map[string]struct {
		edits          []edit.Edit
		wait           time.Duration
		state, history api.Level // the lowest levels that get a reply
	}{
		"lasting values":  {[]edit.Edit{set("content=R", edit.Term{}), xanoID}, 0, 1, 1},
		"a plain value":   {[]edit.Edit{set("content=R", hour)}, 0, 2, 2},
		"an ended value":  {[]edit.Edit{set("content=R", hour)}, time.Hour, 1, 2},
		"a -=":            {[]edit.Edit{set("content-=U", hour)}, 0, 3, 3},
		"an ended -=":     {[]edit.Edit{set("content-=U", hour)}, time.Hour, 1, 3},
		"a started value": {[]edit.Edit{set("content=R", later)}, time.Minute, 2, 3},
		"a stack":         {stack, 0, 3, 3},
		"a stack's rest":  {stack, time.Hour, 2, 3},
		"a contractor":    {[]edit.Edit{contractor}, 0, 2, 2},
		"a passed end":    {[]edit.Edit{contractor}, time.Hour, 1, 2},
		"a freeze":        {[]edit.Edit{freeze}, 0, 2, 2},
	} {
		t.Run(name, func(t *testing.T) {
			s := teamtest.NewStory(t)
			s.Do(c.edits...)
			s.Wait(c.wait)
			for level := api.FirstRelease; level <= api.Current; level++ {
				state, err := level.Snapshot(s.Team.Snapshot())
				if fault.Is(err, fault.Upgrade) != (level < c.state) {
					t.Errorf("the state at level %d: %v", level, err)
				} else if err == nil {
					checkFields(t, level, state)
					got := teamtest.Must(rbac.NewStored(state.Model()))(t).At(s.Team.Time)
					if changed := teamtest.ChangedAnswers(s.Now(), got); len(changed) > 0 {
						t.Errorf("level %d gets other answers: %v", level, changed)
					}
				}
				if _, err := level.History(s.History, api.Query{}); fault.Is(err, fault.Upgrade) != (level < c.history) {
					t.Errorf("the history at level %d: %v", level, err)
				}
				checkFields(t, level, teamtest.Must(level.History(s.History, api.Query{Subjects: []rbac.ID{1}}))(t))
			}
		})
	}
}

func TestAnOlderClientIsWarnedOfGainsThatStartLater(t *testing.T) {
	s, later := teamtest.NewStory(t), teamtest.For(time.Hour)
	later.Starting = new(s.Team.Time.Add(time.Hour))
	outcome := s.Do(teamtest.Assign("Admin", "dev", later)).Outcome
	for level, isOlder := range map[api.Level]bool{api.SecondRelease: true, api.ThirdRelease: false} {
		reply := level.CommitReply(outcome)
		isWarned := strings.Contains(strings.Join(reply.Warnings, "\n"), "start later")
		if isWarned != isOlder || reply.Time.IsZero() != isOlder || (len(reply.Roles) == 0) != isOlder {
			t.Errorf("level %d gets %+v", level, reply)
		}
	}
}
