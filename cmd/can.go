package cmd

import (
	"github.com/spf13/cobra"

	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/sheet"
)

func (a *app) canCommand() *cobra.Command {
	var ask rbac.Ask
	var quiet, countIndirect bool
	var batch string
	cmd := command("can MEMBER QUESTION | --batch FILE", `Answer yes (exit 0) or no (exit 1)

		Any error, an unknown name included, is exit 2. See "permctl help questions".

		With --batch, each row of a CSV file or workbook is a question: its columns are
		member, question, and perhaps workspace, tenant, via and datasource. Each flag
		stands in for each empty cell, and the exit code is 0 whatever the answers.`, `
		permctl can contractor update content -w shop
		permctl can ci tenant.deploy-release -w shop -t acme --via api -q
		permctl can --batch questions.csv -o csv`, func(cmd *cobra.Command, args []string) error {
		if batch != "" {
			return exactly(0)(cmd, args)
		}
		return between(2, unlimited)(cmd, args)
	})
	singleFlag(cmd.Flags(), &batch, "batch", "", "answer the questions in `FILE`, or - for standard input", nonEmpty)
	readTable := a.tableFlags(cmd)
	a.questionFlags(cmd, &ask)
	indirectFlag(cmd, &countIndirect)
	cmd.Flags().BoolVarP(&quiet, "quiet", "q", false, "print nothing: the exit code is the answer")
	completeArgs(cmd, a.completeMembers, completeTopics)
	return a.reads(cmd, func(args []string) (err error) {
		switch {
		case batch != "" && quiet:
			return usageError(cmd, "a batch has no one answer for -q to exit with")
		case batch != "":
			table, err := readTable(batch)
			if err != nil {
				return err
			}
			return a.canBatch(table, ask, countIndirect)
		case cmd.Flags().Changed("hidden"):
			return usageError(cmd, "--hidden goes with --batch")
		}
		ask.Member = rbac.MemberRef(args[0])
		if ask.Topic, err = parseQuestion(args[1:], countIndirect); err != nil {
			return err
		}
		s, err := a.load(ask.Scope())
		if err != nil {
			return err
		}
		q, err := s.Question(ask)
		if err != nil {
			return err
		}
		a.warnOfUnusedTenant(q)
		switch {
		case quiet:
		case countIndirect:
			err = view.CanIndirectly(a.Printer, s, q)
		default:
			err = view.Can(a.Printer, s, q)
		}
		return exitWithAnswer(indirect.AllowsFunc(countIndirect)(s, q), err)
	})
}

// parseQuestion parses a question. With --indirect, it also checks that the question can be asked that way.
func parseQuestion(words []string, countIndirect bool) (rbac.Topic, error) {
	topic, err := parseTopic(words)
	if err == nil && countIndirect {
		err = indirect.CheckTopic(topic)
	}
	return topic, err
}

func (a *app) canBatch(table sheet.Table, defaults rbac.Ask, countIndirect bool) error {
	batch, err := sheet.Questions(table, defaults)
	if err != nil {
		return err
	}
	a.Warn(batch.Warnings...)
	s, err := a.load(batch.Scope())
	if err != nil {
		return err
	}
	if countIndirect {
		answers, err := batch.AnswerIndirectly(s)
		if err != nil {
			return err
		}
		return view.IndirectAnswers(a.Printer, answers)
	}
	answers, err := batch.Answer(s)
	if err != nil {
		return err
	}
	return view.Answers(a.Printer, answers)
}

func (a *app) warnOfUnusedTenant(q rbac.Question) {
	if q.Topic.IsRoute() && q.Topic.Narrow(q.Place).Tenant != q.Place.Tenant {
		a.Warn("the route is not to a tenant, so -t makes no difference")
	}
}
