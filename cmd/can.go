package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/rbac"
	"permctl/internal/view"
)

func (a *app) canCommand() *cobra.Command {
	var ask rbac.Ask
	var quiet bool
	cmd := command("can MEMBER QUESTION", `Answer yes (exit 0) or no (exit 1)

		Any error, an unknown name included, is exit 2. See "permctl help questions".`, `
		permctl can contractor update content -w shop
		permctl can ci tenant.deploy-release -w shop -t acme --via api -q`, between(2, unlimited))
	a.questionFlags(cmd, &ask)
	cmd.Flags().BoolVarP(&quiet, "quiet", "q", false, "print nothing: the exit code is the answer")
	completeArgs(cmd, a.members, topics)
	return a.reads(cmd, func(args []string) (err error) {
		ask.Member = rbac.MemberRef(args[0])
		if ask.Topic, err = parseTopic(args[1:]); err != nil {
			return err
		}
		s, err := a.load(rbac.Only(ask.Member))
		if err != nil {
			return err
		}
		q, err := s.Question(ask)
		if err != nil {
			return err
		}
		result := s.Answer(q)
		if !quiet {
			err = view.Can(a.Printer, result)
		}
		return answer(result.Allowed, err)
	})
}

func (a *app) whoCanCommand() *cobra.Command {
	var ask rbac.Ask
	cmd := command("who-can QUESTION", "List the members who can do something", `
		permctl who-can record.delete -w shop
		permctl who-can read cluster-secrets -o csv`, between(1, unlimited))
	a.questionFlags(cmd, &ask)
	completeArgs(cmd, topics)
	return a.reads(cmd, func(args []string) (err error) {
		if ask.Topic, err = parseTopic(args); err != nil {
			return err
		}
		s, err := a.load(rbac.EveryoneIn(ask.Workspace))
		if err != nil {
			return err
		}
		q, err := s.OpenQuestion(ask)
		if err != nil {
			return err
		}
		return view.WhoCan(a.Printer, s, q)
	})
}
