package steps_test

import (
	"slices"
	"testing"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/xano/steps"
)

func TestAPullThatWasUndoneTicksNothing(t *testing.T) {
	pull := edit.Pull{Email: "owner@example.com", Role: "Admin", Workspaces: []edit.PulledWorkspace{{Name: "blog"}}}
	for name, c := range map[string]struct {
		edits []edit.Edit
		want  []bool // whether each step is ticked
	}{
		"kept":         {[]edit.Edit{pull}, []bool{true}},
		"undone":       {[]edit.Edit{pull, edit.Undo{Revision: 1}}, []bool{}},
		"made by hand": {[]edit.Edit{pull, edit.Undo{Revision: 1}, edit.CreateWorkspace{Name: "blog"}}, []bool{false}},
	} {
		s := teamtest.NewStory(t)
		then := s.Now()
		s.Do(c.edits...)
		list := teamtest.Must(steps.Since(then, s.Now(), s.History))(t).Steps
		if got := lists.Map(list, func(s steps.Step) bool { return s.Done }); !slices.Equal(got, c.want) {
			t.Errorf("%s: ticked %v of:\n%s", name, got, texts(list))
		}
	}
}
