package api_test

import (
	"testing"

	"permctl/internal/api"
	"permctl/internal/rbac"
	"permctl/internal/teamtest"
)

// A client decides with its own catalog, so one that grows needs a new level, and a server that protects the clients below it.
func TestTheLevelCoversTheCatalog(t *testing.T) {
	type catalog struct{ permissions, topics int }
	want := map[api.Level]catalog{api.SecondRelease: {33, 186}}[api.Current]
	if got := (catalog{len(rbac.PermissionNames()), len(teamtest.Topics())}); got != want {
		t.Errorf("the catalog has %+v, and level %d has %+v", got, api.Current, want)
	}
}
