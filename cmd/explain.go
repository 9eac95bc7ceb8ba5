package cmd

import (
	"strings"

	"github.com/spf13/cobra"

	"permctl/internal/explain"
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
		topics, depth, err := explain.ParseTopics(strings.Join(args[1:], " "))
		if err != nil {
			return err
		}
		s, members, err := a.loadMembers(rbac.MemberRef(args[0]))
		if err != nil {
			return err
		}
		v := view.Explanations{Depth: depth, AccessFile: a.accessFile()}
		if v.Rows, err = explain.Rows(s, members[0], ask, topics); err != nil {
			return err
		}
		if v.Explainer, err = a.explainer(s, members[0]); err != nil {
			return err
		}
		if err := v.ReadMark(a.ctx, a.backend, members[0]); err != nil {
			return err
		}
		return v.Print(a.Printer)
	})
}

func (a *app) explainer(s *rbac.State, m *rbac.Member) (*explain.Explainer, error) {
	return explain.Gather(a.ctx, a.backend, s, m, a.at, a.now())
}
