package cmd

import (
	"strings"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/explain"
	"permctl/internal/explain/ticket"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
)

func (a *app) explainCommand() *cobra.Command {
	var ask rbac.Ask
	var ticketText string
	var countIndirect, brief bool
	const use = "explain MEMBER [QUESTION | PERMISSION | --ticket TEXT]"
	cmd := command(use, `Say whether a member can do something, and why

		With only a member, it shows their role and every place where they differ from it.
		With -w, it shows all their permissions there. With a permission, it shows that
		permission's four levels. With a question, it shows the answer, each check that
		fails, who set that value, and a fix. See "permctl help questions".

		--ticket guesses the question from someone's own words, and --brief prints a reply
		to paste to them. --indirect lists the indirect ways, and the commands that close
		those ways. --verbose shows every permission and every check.`, `
		permctl explain contractor
		permctl explain contractor content -w shop
		permctl explain contractor record.edit -w shop --brief
		permctl explain contractor record.edit -w shop --indirect
		permctl explain contractor --ticket "I cannot save a row in shop"
		permctl explain ci "POST /api:meta/workspace/3/release" -w shop
		permctl explain contractor -w shop -t acme`, between(1, unlimited))
	a.questionFlags(cmd, &ask)
	singleFlag(cmd.Flags(), &ticketText, "ticket", "",
		"a ticket's `TEXT`, or - to read it from standard input", nonEmpty)
	indirectFlag(cmd, &countIndirect)
	cmd.Flags().BoolVar(&brief, "brief", false, "print a short reply to paste to the member")
	completeArgs(cmd, a.completeMembers, completeTopics)
	a.promptForMissing(cmd, (*interview).explain)
	return a.reads(cmd, func(args []string) error {
		switch {
		case ticketText != "" && len(args) > 1:
			return usageError(cmd, "give a question or --ticket, not both; put quotes around the ticket's text")
		case ticketText != "" && countIndirect:
			return usageError(cmd, "--indirect takes an exact question: read the ticket without it first")
		case brief && (countIndirect || a.Verbose || !a.at.IsNow()):
			return usageError(cmd, "--brief does not go with --indirect, --verbose or --at")
		case ticketText != "":
			return a.explainTicket(rbac.MemberRef(args[0]), ticketText, ask, brief)
		}
		topics, depth, err := explain.ParseTopics(strings.Join(args[1:], " "))
		if err != nil {
			return err
		}
		if (countIndirect || brief) && depth != explain.OneQuestion {
			return usageError(cmd, "--indirect and --brief take one question, such as record.edit or update content")
		}
		if err := indirect.CheckTopic(topics[0]); countIndirect && err != nil {
			return err
		}
		v, m, err := a.explanations(rbac.MemberRef(args[0]))
		if err != nil {
			return err
		}
		if err := v.Ask(m, ask, topics, depth); err != nil {
			return err
		}
		switch {
		case countIndirect:
			return v.PrintIndirect(a.Printer)
		case brief:
			return v.PrintReply(a.Printer)
		}
		return v.Print(a.Printer)
	})
}

// explanations loads what is needed to explain a member's access. The caller fills in the questions.
func (a *app) explanations(ref rbac.MemberRef) (v view.Explanations, _ *rbac.Member, _ error) {
	s, members, err := a.loadMembers(ref)
	if err != nil {
		return v, nil, err
	}
	if v.Explainer, err = a.explainer(s, members[0]); err != nil {
		return v, nil, err
	}
	v.AccessFile, v.NamesEveryPlace = a.accessFile(), a.Verbose
	return v, members[0], v.ReadMark(a.ctx, a.backend, members[0])
}

func (a *app) explainTicket(ref rbac.MemberRef, text string, flags rbac.Ask, brief bool) (err error) {
	if text == input.Stdin {
		file, err := input.Read(input.Stdin, a.In)
		if err != nil {
			return err
		}
		text = file.LooseText()
	}
	v, m, err := a.explanations(ref)
	if err != nil {
		return err
	}
	var t view.TicketAnswer
	if t.Ticket, err = ticket.Read(text, v.State, flags); err != nil {
		if m.Role == rbac.Suspended { // which is the likely cause, whatever the ticket's words are
			a.Warn(string(m.Email) + " is Suspended, and so can do nothing in Xano: permctl explain says why")
		}
		return err
	}
	for _, reading := range t.Readings {
		v.Rows, err = reading.Rows(v.State, m)
		v.IsGuess, v.NamesWorkspace = true, reading.NamesWorkspace()
		if err == nil {
			t.Answers = append(t.Answers, view.ReadingAnswer{Reading: reading, Answer: v})
		} else if reading.Rank == ticket.Best { // a less likely reading may need a tenant that does not exist
			fault.From(err).Message += "; the ticket was read as " + reading.Topic.String()
			a.Warn(t.HowRead()...)
			return err
		}
	}
	if brief {
		return t.PrintReply(a.Printer)
	}
	if t.AllAllowed() && !t.Restricts && !a.ForScripts() && v.AccessFile == "" && a.at.IsNow() {
		var place rbac.Place
		if named := t.Readings[0].Places; len(named) == 1 {
			place.Workspace = v.State.FindWorkspace(named[0].Workspace)
		}
		lately, err := explain.ReadAccessChanges(a.ctx, a.backend, v.State, m, place.ID().Workspace,
			v.RecentPeriodStart(m))
		if err != nil {
			return err
		}
		t.RecentChanges = &lately
	}
	return t.Print(a.Printer)
}

func (a *app) explainer(s *rbac.State, m *rbac.Member) (*explain.Explainer, error) {
	return explain.LoadExplainer(a.ctx, a.backend, s, m, a.at, a.now())
}
