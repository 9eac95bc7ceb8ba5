package explain

import (
	"context"
	"slices"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
	"permctl/internal/storage/backend"
)

// Depth says whether the user asked one question, about one permission, or about every permission.
type Depth int

// The depths.
const (
	OneQuestion Depth = iota
	OnePermission
	Everything
)

// ParseTopics reads the topics to explain. The text is a question, a permission (which gives a topic for each of its
// levels), or "" (which gives the topics of every permission).
func ParseTopics(text string) ([]rbac.Topic, Depth, error) {
	if text == "" {
		var all []rbac.Topic
		for p := range rbac.Permissions() {
			all = append(all, p.Topics()...)
		}
		return all, Everything, nil
	}
	if p, ok := rbac.FindPermission(text); ok && !p.IsToggle() {
		return p.Topics(), OnePermission, nil
	}
	topic, err := search.ParseTopic(text)
	return []rbac.Topic{topic}, OneQuestion, err
}

// Rows returns a row of questions for the topics at the named place. If the topics need a workspace or tenant that is
// not named, there is a row for each workspace or tenant, and then a row for the instance.
func Rows(s *rbac.State, m *rbac.Member, ask rbac.Ask, topics []rbac.Topic) (rows [][]rbac.Question, _ error) {
	var ofInstance []rbac.Topic
	if len(topics) > 1 && ask.PlaceName == (rbac.PlaceName{}) {
		ofInstance = slices.DeleteFunc(slices.Clone(topics), func(t rbac.Topic) bool {
			return t.Place() != rbac.AtInstance
		})
		isOfInstance := func(t rbac.Topic) bool { return t.Place() == rbac.AtInstance }
		topics = slices.DeleteFunc(slices.Clone(topics), isOfInstance)
	}
	for _, together := range [][]rbac.Topic{topics, ofInstance} {
		if len(together) == 0 {
			continue
		}
		ask.Topic = together[max(0, slices.IndexFunc(together, rbac.Topic.NeedsWorkspace))]
		places, err := s.OpenQuestions(ask)
		if err != nil {
			return nil, err
		}
		for _, q := range places {
			rows = append(rows, lists.Map(together, func(topic rbac.Topic) rbac.Question {
				q.Member, q.Topic = m, rbac.Topic{Action: topic.Action, Grant: topic.Grant}
				return q
			}))
		}
	}
	if len(rows) == 0 {
		return nil, rbac.NowhereToAsk(ask.Topic)
	}
	return rows, nil
}

// LoadExplainer returns an explainer for a member of a state that was loaded at a moment.
// It reads the member's history and, if that moment is not now, the present team.
func LoadExplainer(
	ctx context.Context, b backend.Backend, s *rbac.State, m *rbac.Member, at backend.Moment, now time.Time,
) (*Explainer, error) {
	x := &Explainer{State: s, Now: now}
	err := x.readHistory(m, func(subjects []rbac.ID) ([]rbac.Entry, error) {
		return b.History(ctx, backend.Query{To: s.Revision, Subjects: subjects, Changes: true})
	})
	if err == nil && !at.IsNow() {
		x.Present, err = loadMemberAt(ctx, b, m, backend.Moment{})
	}
	return x, err
}

// loadMemberAt loads a member at another moment. If their email is different at that moment, it loads the whole team to
// find them.
func loadMemberAt(ctx context.Context, b backend.Backend, m *rbac.Member, at backend.Moment) (*rbac.State, error) {
	s, err := b.Load(ctx, rbac.Only(m.Email.Ref()), at)
	if err != nil || s.MemberByID(m.ID) != nil {
		return s, err
	}
	return b.Load(ctx, rbac.Everything(), at)
}
