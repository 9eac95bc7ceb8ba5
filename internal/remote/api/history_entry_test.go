package api_test

import (
	"encoding/json"
	"reflect"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/remote/api"
)

func TestAnEntryOfTheHistoryReachesTheClientWhole(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Set("dev", "content=R", "shop", edit.Term{}))
	s.Wait(time.Hour)
	s.Do(edit.Undo{Revision: s.Team.Revision})
	sent := s.History[0]
	sent.Actor, sent.Reason = "ops@example.com", "a mistake"
	for field, value := range reflect.ValueOf(sent).Fields() {
		if value.IsZero() {
			t.Fatalf("the entry needs a value for %s, or its loss would not show", field.Name)
		}
	}

	var wire api.Entry
	if err := json.Unmarshal(teamtest.Must(json.Marshal(api.NewEntry(sent)))(t), &wire); err != nil {
		t.Fatal(err)
	}
	if got := teamtest.Must(wire.Model())(t); !reflect.DeepEqual(got, sent) {
		t.Errorf("got  %+v\nwant %+v", got, sent)
	}
}
