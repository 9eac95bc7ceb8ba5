package review_test

import (
	"maps"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

func TestPeopleAreComparedWithTheOtherHoldersOfTheirRole(t *testing.T) {
	const (
		edits   = "content=RU live-datasource=RU"
		further = "Reaches further than others with the role: can also change live data in "
		more    = "Has something that others with the role lack: "
	)
	type overrides map[string]string // the settings for "members in workspaces"
	for name, c := range map[string]struct {
		overrides overrides
		want      map[rbac.MemberRef]string // for those who stand out
	}{
		"all are widened alike":                 {overrides{"a b c d e in w": edits}, nil},
		"each is widened for their own clients": {overrides{"a b in w": edits, "b c in x": edits, "d in y": edits, "e in z": edits}, nil},
		"one is widened":                        {overrides{"a in w": edits}, map[rbac.MemberRef]string{"a": further + "w"}},
		"two of five are widened":               {overrides{"a b in w": edits}, map[rbac.MemberRef]string{"a": further + "w", "b": further + "w"}},
		"one is not widened":                    {overrides{"a b c d in w": edits}, map[rbac.MemberRef]string{"e": ": cannot change live data in w"}},
		"one is not shut out": {overrides{"a b c d in w": "workspace=none"}, map[rbac.MemberRef]string{
			"e": "Reaches further than others with the role: can also enter w; can also see live data in w",
		}},
		"one has the usual widening somewhere else too": {
			overrides{"a b c d e in w": edits, "a in x": edits}, map[rbac.MemberRef]string{"a": further + "x"},
		},
		"one has a client that nobody else has, and the others share theirs": {
			overrides{"a b in w": edits, "c d in x": edits, "e in y": edits}, map[rbac.MemberRef]string{"e": further + "y"},
		},
		"one has far more clients": {
			overrides{"a in w": edits, "b in x": edits, "c in y": edits, "e in w x y": edits},
			map[rbac.MemberRef]string{"e": further + "w, x and y"},
		},
		"one has more at their client": {
			overrides{"a b in w": edits, "c d in x": edits, "d in x": "files+=D"},
			map[rbac.MemberRef]string{"d": more + "in x, can also remove stored files"},
		},
		"one is shut out of most, and all are shut out of payroll": {
			overrides{"a b c d e in payroll": "workspace=none", "a in w x y z": "workspace=none"},
			map[rbac.MemberRef]string{"a": ": cannot enter w, x, y and z"},
		},
		"Live Datasource alone changes nothing": {overrides{"a in w": "live-datasource=RU"}, nil},
		"Database Content alone changes no live record": {
			overrides{"a in w": "content=RU"}, map[rbac.MemberRef]string{"a": more + "in w, can also edit records that are not live"},
		},
	} {
		s := teamtest.NewStory(t)
		s.Do(edit.CreateWorkspace{Name: "w"}, edit.CreateWorkspace{Name: "x"}, edit.CreateWorkspace{Name: "y"}, edit.CreateWorkspace{Name: "z"},
			edit.Invite{Emails: []rbac.Email{"a@example.com", "b@example.com", "c@example.com", "d@example.com", "e@example.com"}, Role: "Readonly"})
		for key, settings := range c.overrides {
			members, workspaces, _ := strings.Cut(key, " in ")
			for member := range strings.FieldsSeq(members) {
				for workspace := range strings.FieldsSeq(workspaces) {
					s.Do(teamtest.Set(rbac.MemberRef(member), settings, rbac.Name(workspace), edit.Term{}))
				}
			}
		}
		got := map[rbac.MemberRef]string{}
		for _, card := range reviewOf(t, s, nil).Cards(nil) {
			for _, p := range card.People {
				if card.Role.Name == "Readonly" && (card.IsException() || len(card.Reasons)+len(card.Unlike) > 0) {
					got[p.Email.Local()] = strings.Join(card.Reasons, "; ") + ": " + strings.Join(card.Unlike, "; ")
				}
			}
		}
		if !maps.Equal(got, c.want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
