package api_test

import (
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
)

// A client decides with its own catalog, so one that grows needs a new level, and a server that protects the clients below it.
func TestTheLevelCoversTheCatalog(t *testing.T) {
	type catalog struct{ permissions, topics int }
	want := map[api.Level]catalog{api.FourthRelease: {33, 186}}[api.Current]
	if got := (catalog{len(rbac.PermissionNames()), len(teamtest.Topics())}); got != want {
		t.Errorf("the catalog has %+v, and level %d has %+v", got, api.Current, want)
	}
}

func TestTheFirstReleaseIsNotSentARevisionWithTemporaryValues(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Assign("Admin", "dev", teamtest.For(time.Hour)))
	if _, err := api.FirstRelease.History(s.History, api.Query{Changes: true}); !fault.Is(err, fault.Upgrade) {
		t.Errorf("got %v", err)
	}
	if _, err := api.SecondRelease.History(s.History, api.Query{Changes: true}); err != nil {
		t.Errorf("the second release knows them, and got %v", err)
	}
}
