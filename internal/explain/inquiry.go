package explain

import (
	"context"
	"slices"
	"time"

	"permctl/internal/backend"
	"permctl/internal/fault"
	"permctl/internal/rbac"
)

// Depth is how much is asked about.
type Depth int

// The depths.
const (
	OneQuestion Depth = iota
	OnePermission
	Everything
)

// ParseTopics reads a question, a permission for its levels, or "" for every permission.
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
	topic, err := rbac.ParseTopic(text)
	return []rbac.Topic{topic}, OneQuestion, err
}

// Rows asks the topics at the place that is named, as one row of questions. With
// none named, there is a row for each workspace, and then one for the instance.
func Rows(s *rbac.State, m *rbac.Member, ask rbac.Ask, topics []rbac.Topic) (rows [][]rbac.Question, err error) {
	addRow := func(topics []rbac.Topic) {
		var row []rbac.Question
		for _, ask.Topic = range topics {
			q, qErr := s.OpenQuestion(ask)
			if q.Member = m; qErr != nil {
				err = qErr
			}
			row = append(row, q)
		}
		if len(row) > 0 {
			rows = append(rows, row)
		}
	}
	if ask.PlaceName != (rbac.PlaceName{}) || len(topics) == 1 && (!topics[0].NeedsWorkspace() || topics[0].Place() == rbac.AtTenant) {
		addRow(topics)
		return rows, err
	}
	ofInstance := func(t rbac.Topic) bool { return t.Place() == rbac.AtInstance }
	for _, w := range s.Workspaces() {
		ask.Workspace = w.Name
		addRow(slices.DeleteFunc(slices.Clone(topics), ofInstance))
	}
	ask.Workspace = ""
	addRow(slices.DeleteFunc(topics, func(t rbac.Topic) bool { return !ofInstance(t) }))
	if len(rows) == 0 {
		return nil, fault.Invalidf("there is no workspace to ask about").WithHint("Record one first, with workspace create or in the access file.")
	}
	return rows, err
}

// Gather reads what explaining a member takes beyond the state, which was loaded
// at a moment: their history and, if that moment is not now, the present.
func Gather(ctx context.Context, b backend.Backend, s *rbac.State, m *rbac.Member, at backend.Moment, now time.Time) (*Explainer, error) {
	x := &Explainer{State: s, Now: now}
	err := x.readHistory(m, func(subjects []rbac.ID) ([]rbac.Entry, error) {
		return b.History(ctx, backend.Query{To: s.Revision, Subjects: subjects, Changes: true})
	})
	if err == nil && !at.IsNow() {
		x.Present, err = loadWith(ctx, b, m, backend.Moment{})
	}
	return x, err
}

// loadWith loads a member at another moment. If they do not have the same email then, it takes the whole team to find them.
func loadWith(ctx context.Context, b backend.Backend, m *rbac.Member, at backend.Moment) (*rbac.State, error) {
	s, err := b.Load(ctx, rbac.Only(m.Email.Ref()), at)
	if err != nil || s.MemberByID(m.ID) != nil {
		return s, err
	}
	return b.Load(ctx, rbac.Everything(), at)
}
