package cmd

import (
	"cmp"

	"github.com/spf13/cobra"

	"permctl/internal/audit/period"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
)

func (a *app) whoCanCommand() *cobra.Command {
	var ask rbac.Ask
	var countIndirect bool
	var during periodFlags
	cmd := command("who-can QUESTION", `List the members who can do something

		Without -w it covers every workspace, and without -t every tenant for an action
		that needs one. It also names anyone who cannot here but, by the last mark, still
		can in Xano.

		With --since, it lists everyone who could at any time of a period, from when to
		when, and how long that went on in Xano. See "permctl help times".`, `
		permctl who-can record.delete -w shop
		permctl who-can record.delete -w shop --since 7d
		permctl who-can backup.restore
		permctl who-can env-var.view --indirect
		permctl who-can read cluster-secrets -o csv`, between(1, unlimited))
	a.questionFlags(cmd, &ask)
	indirectFlag(cmd, &countIndirect)
	a.periodFlags(cmd, &during, "everyone who could at any time")
	completeArgs(cmd, completeTopics)
	return a.reads(cmd, func(args []string) (err error) {
		if ask.Topic, err = parseQuestion(args, countIndirect); err != nil {
			return err
		}
		switch {
		case !during.since.IsNow() && !a.at.IsNow():
			return usageError(cmd, "--at asks about one moment and --since about a period: give one of them")
		case !during.since.IsNow():
			return a.whoCould(ask, during, countIndirect)
		case during.until != "":
			return usageError(cmd, "--until ends a period, and so needs --since")
		}
		return a.whoCan(ask, countIndirect)
	})
}

func (a *app) whoCan(ask rbac.Ask, countIndirect bool) error {
	scope := rbac.EveryoneIn(ask.Workspace)
	if ask.Workspace == "" && ask.Topic.NeedsWorkspace() {
		scope = rbac.Everything()
	}
	s, err := a.load(scope)
	if err != nil {
		return err
	}
	questions, err := s.OpenQuestions(ask)
	if err != nil {
		return err
	}
	if len(questions) == 0 {
		return rbac.NowhereToAsk(ask.Topic)
	}
	a.warnOfUnusedTenant(questions[0])
	show := view.WhoCan
	if countIndirect {
		show = view.WhoCanIndirectly
	}
	if !a.at.IsNow() {
		return show(a.Printer, s, questions)
	}
	lingerers, err := period.StillInXano(a.ctx, a.backend, s, ask, countIndirect)
	if err != nil {
		return err
	}
	namesPlaces := !questions[0].Topic.AskableAt(rbac.Place{}) && (len(questions) > 1 || ask.Workspace == "")
	return cmp.Or(show(a.Printer, s, questions), view.Lingerers(a.Printer, lingerers, namesPlaces))
}

func (a *app) whoCould(ask rbac.Ask, during periodFlags, countIndirect bool) error {
	s, err := a.load(rbac.Everything())
	if err = cmp.Or(err, a.checkHasHistory("--since")); err != nil {
		return err
	}
	q := period.Query{Ask: ask, Since: during.since, Indirect: countIndirect}
	if q.Until, err = a.periodEnd(during, s); err != nil {
		return err
	}
	a.Progress("Reading the history")
	answer, err := period.WhoCould(a.ctx, a.backend, s, q)
	if err != nil {
		return err
	}
	if countIndirect {
		defer view.IndirectCaveats(a.Printer, s, answer.Questions...)
	}
	return view.WhoCould(a.Printer, answer, countIndirect)
}
