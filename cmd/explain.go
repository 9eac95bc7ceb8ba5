package cmd

import (
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/backend"
	"permctl/internal/explain"
	"permctl/internal/fault"
	"permctl/internal/rbac"
	"permctl/internal/view"
)

func (a *app) explainCommand() *cobra.Command {
	var ask rbac.Ask
	cmd := command("explain MEMBER [QUESTION | PERMISSION]", `Say whether a member can do something, and why

		A question gets every check, who set each value, and a fix where there is one. A
		permission gets its four levels, and no question gets every permission. Without
		-w, every workspace is covered. See "permctl help questions".`, `
		permctl explain contractor record.edit -w shop
		permctl explain contractor live-datasource
		permctl explain contractor -w shop -t acme`, between(1, unlimited))
	a.questionFlags(cmd, &ask)
	completeArgs(cmd, a.members, topics)
	a.prompts(cmd, (*interview).explain)
	return a.reads(cmd, func(args []string) error {
		topics, depth, err := parseTopics(args[1:])
		if err != nil {
			return err
		}
		s, members, err := a.loadMembers(rbac.MemberRef(args[0]))
		if err != nil {
			return err
		}
		v := view.Explanations{Depth: depth, AccessFile: a.accessFile()}
		if v.Rows, err = questionRows(s, members[0], ask, topics); err != nil {
			return err
		}
		if v.Explainer, err = a.explainer(s, members[0]); err != nil {
			return err
		}
		return v.Print(a.Printer)
	})
}

// parseTopics reads a question, a permission for its levels, or nothing for everything.
func parseTopics(args []string) ([]rbac.Topic, view.Depth, error) {
	if len(args) == 0 {
		var all []rbac.Topic
		for p := range rbac.Permissions() {
			all = append(all, p.Topics()...)
		}
		return all, view.Everything, nil
	}
	if p, ok := rbac.FindPermission(strings.Join(args, " ")); ok && !p.IsToggle() {
		return p.Topics(), view.OnePermission, nil
	}
	topic, err := parseTopic(args)
	return []rbac.Topic{topic}, view.OneQuestion, err
}

// questionRows asks the topics at the place that is named. With none named, it
// asks them in each workspace, and then those of the instance once.
func questionRows(s *rbac.State, m *rbac.Member, ask rbac.Ask, topics []rbac.Topic) (rows [][]rbac.Question, err error) {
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
		return nil, fault.Invalidf("there is no workspace to ask about").WithHint("Record one first:").WithCommand("workspace", "create", "NAME")
	}
	return rows, err
}

// explainer gathers what explaining a member takes beyond the state: their history and, under --at, the present.
func (a *app) explainer(s *rbac.State, m *rbac.Member) (x *explain.Explainer, err error) {
	x = &explain.Explainer{State: s, Now: time.Now()}
	err = x.ReadHistory(m, func(subjects []rbac.ID) ([]rbac.Entry, error) {
		return a.backend.History(a.ctx, backend.Query{To: s.Revision, Subjects: subjects, Changes: true})
	})
	if err != nil {
		return nil, err
	}
	if !a.at.IsNow() && a.present == nil {
		// Everyone, because the member may have another email by now.
		a.present, err = a.loadAt(rbac.Everything(), backend.Moment{})
	}
	x.Present = a.present
	return x, err
}
