package explain_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata")

// month is a backend that has the writes of teamtest.Month up to some day.
type month struct {
	backend.Backend
	story *teamtest.Story
	teams []*rbac.Stored // oldest first
}

// monthUntil stops at noon.
func monthUntil(t *testing.T, day int) *month {
	t.Helper()
	m := &month{story: teamtest.MonthStory(t)}
	m.teams = append(m.teams, m.story.Team)
	for _, p := range teamtest.Month() {
		if p.Day <= day {
			m.story.Play(p)
			m.story.History[0].Actor, m.teams = "ops@example.com", append(m.teams, m.story.Team)
		}
	}
	m.story.Wait(teamtest.Day(day).Add(12 * time.Hour).Sub(m.story.Team.Time))
	return m
}

func (m *month) Load(_ context.Context, _ rbac.Scope, at backend.Moment) (*rbac.State, error) {
	for _, team := range slices.Backward(m.teams) {
		if at.Revision != nil && team.Revision == *at.Revision || at.Revision == nil && at.Time != nil && !team.Time.After(*at.Time) {
			return team.At(*at.Time), nil
		}
	}
	return m.story.Now(), nil
}

func (m *month) History(_ context.Context, q backend.Query) ([]rbac.Entry, error) {
	entries, err := m.story.Past(q.From, q.To)
	for i, e := range entries {
		entries[i].Changes = slices.DeleteFunc(slices.Clone(e.Changes), func(c rbac.Change) bool {
			return len(q.Subjects) > 0 && !slices.Contains(q.Subjects, c.Subject)
		})
	}
	return slices.DeleteFunc(entries, func(e rbac.Entry) bool { return len(e.Changes) == 0 }), err
}

// The golden file has the facts that an explanation gives, and none of its wording.
func TestTheTimesAndRevisionsThatAnExplanationNames(t *testing.T) {
	var sections []teamtest.Section
	for _, day := range []struct {
		number    int
		questions []string
	}{
		{2, []string{"support delete files shop", "support update files shop", "support read files sandbox"}},
		{4, []string{"support create files shop", "support delete files shop"}},
		{8, []string{"ci read content shop", "temp read content shop", "temp export shop", "contractor update content shop/acme"}},
		{10, []string{"support delete files shop", "ci read content shop", "temp read content shop"}},
		{13, []string{"ci read content shop", "support update content sandbox", "contractor update content shop/acme"}},
		{20, []string{"temp read content shop", "finance read workspace shop", "dev read api sandbox", "dev export shop"}},
	} {
		m := monthUntil(t, day.number)
		now := m.story.Now()
		for _, question := range day.questions {
			words := strings.Fields(question)
			topic := strings.Join(words[1:len(words)-1], " ")
			workspace, tenant, _ := strings.Cut(words[len(words)-1], "/")
			q := teamtest.Must(now.Question(rbac.Ask{
				Member: rbac.MemberRef(words[0]), Topic: teamtest.Must(rbac.ParseTopic(topic))(t),
				PlaceName: rbac.PlaceName{Workspace: rbac.Name(workspace), Tenant: rbac.Name(tenant)},
			}))(t)
			x := teamtest.Must(explain.LoadExplainer(t.Context(), m, now, q.Member, backend.Moment{}, now.Time))(t)
			e := x.Explain(q)
			origins := slices.Concat(lists.Map(e.Lines, func(l explain.Line) []string { return l.Origins })...)
			lines := []string{
				fmt.Sprint("allowed: ", e.Allowed),
				"origins: " + teamtest.Facts(strings.Join(lists.Distinct(origins), " ")),
				"temporary: " + teamtest.Facts(x.TemporaryNote(q)),
				"changed: " + teamtest.Facts(x.TimeNote(q)),
			}
			for _, command := range e.Fix {
				lines = append(lines, "fix: "+strings.Join(command, " "))
			}
			if e.Admission != nil {
				lines = append(lines, "admission: "+strings.Join(e.Admission.Command, " "))
			}
			lines = slices.DeleteFunc(lines, func(line string) bool { return strings.HasSuffix(line, ": ") })
			sections = append(sections, teamtest.Section{Name: fmt.Sprintf("day %d: %s", day.number, question), Text: strings.Join(lines, "\n") + "\n"})
		}
	}
	teamtest.Golden(t, "month", *update, sections)
}

func TestWhatChangedAMembersAccessSinceADay(t *testing.T) {
	m := monthUntil(t, 19)
	now := m.story.Now()
	for _, c := range []struct {
		member          rbac.MemberRef
		workspace       rbac.Name
		since           int
		revisions, days string
	}{
		{"support", "sandbox", 1, "[5]", "[]"},
		{"support", "shop", 7, "[]", "[09 10]"},
		{"support", "payroll", 7, "[]", "[]"},
		{"ci", "shop", 8, "[]", "[12]"},
		{"temp", "shop", 9, "[]", "[10]"},
		{"finance", "shop", 16, "[]", "[19]"},
		{"dev", "sandbox", 17, "[]", "[18]"},
		{"dev", "sandbox", 16, "[23]", "[18]"},
		{"dev", "shop", 1, "[21]", "[]"},
	} {
		member, workspace := teamtest.Must(now.Member(c.member))(t), now.FindWorkspace(c.workspace).ID
		got := teamtest.Must(explain.ReadAccessChanges(t.Context(), m, now, member, workspace, backend.Moment{Time: new(teamtest.Day(c.since))}))(t)
		revisions := fmt.Sprint(lists.Map(got.Revisions, func(e rbac.Entry) rbac.Revision { return e.Revision }))
		days := fmt.Sprint(lists.Map(got.TimedChanges, func(text string) string {
			_, date, _ := strings.Cut(text, "2027-01-")
			return date[:2]
		}))
		if revisions != c.revisions || days != c.days {
			t.Errorf("%+v: got the revisions %s and the timed changes %q", c, revisions, got.TimedChanges)
		}
	}
}
