package record_test

import (
	"slices"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
)

func TestAListForOneWorkspaceHasEveryTemporaryValueThatAppliesThere(t *testing.T) {
	s, hour := teamtest.NewStory(t), teamtest.For(time.Hour)
	s.Do(teamtest.Assign("Readonly", "finance", hour),
		teamtest.Set("finance", "files=CR", "shop", hour),
		teamtest.Set("finance", "files=RU", "sandbox", hour))
	now := s.Now()
	members := []*rbac.Member{teamtest.Must(now.Member("finance"))(t)}
	for workspace, want := range map[rbac.Name][]record.Value{
		"shop": {"Readonly", "CR"}, "sandbox": {"Readonly", "RU"}, "payroll": {"Readonly"},
	} {
		only := teamtest.Must(now.Workspace(workspace))(t)
		var amongOverrides, alone []record.Value
		overrides, _ := record.Overrides(now, members, only)
		for _, o := range overrides {
			if o.Until != nil {
				amongOverrides = append(amongOverrides, o.Value)
			}
		}
		values, _ := record.TemporaryValues(now, members, only, s.History)
		for _, v := range values {
			alone = append(alone, v.Value)
		}
		if !slices.Equal(amongOverrides, want) || !slices.Equal(alone, want) {
			t.Errorf("in %s the lists have %v and %v, want %v", workspace, amongOverrides, alone, want)
		}
	}
}
