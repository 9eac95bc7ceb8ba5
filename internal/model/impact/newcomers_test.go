package impact_test

import (
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

func TestAMemberWhoComesOrGoesHasAccessFromTheirFirstStartToTheirLastEnd(t *testing.T) {
	start := teamtest.NewClock().Now()
	hour := func(n time.Duration) time.Time { return start.Add(n * time.Hour) }
	term := func(from, until time.Duration) edit.Term {
		return edit.Term{Starting: new(hour(from)), Until: new(hour(until))}
	}
	for name, c := range map[string]struct {
		invited, raised edit.Term
		want            rbac.Span
	}{
		"a lasting role beneath": {edit.Term{}, term(2, 3), rbac.Span{}},
		"one term in another":    {term(1, 4), term(2, 3), rbac.Span{From: hour(1), Until: hour(4)}},
		"two terms with a gap":   {term(1, 2), term(5, 6), rbac.Span{From: hour(1), Until: hour(6)}},
	} {
		s := teamtest.NewStory(t)
		without := s.Team
		s.Do(edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Readonly", Term: c.invited},
			teamtest.Assign("Developer", "new", c.raised))
		for way, shifts := range map[string][]impact.Shift{
			"comes": impact.Of(without, s.Team).Gained,
			"goes":  impact.Of(s.Team, without).Lost,
		} {
			if len(shifts) != 1 || shifts[0].Words() != c.want.Words() {
				t.Errorf("%s: a member who %s gives %+v, want one shift %q", name, way, shifts, c.want.Words())
			}
		}
	}
}
