package view

import (
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// Can prints one yes or no. If a yes does not hold for live data, a line on standard error says so.
func Can(p *ui.Printer, s *rbac.State, q rbac.Question) error {
	answer := s.Answer(q)
	err := ui.One(p, answer, func(page *ui.Page) {
		page.Say(answerTone(answer.Allowed), english.YesNo(answer.Allowed))
	})
	if onLive := q; answer.Allowed && q.Datasource == "" {
		if onLive.Datasource = rbac.Live; !s.Allows(onLive) {
			p.Notef("But not on the live datasource. To ask about that, add --datasource live.")
		}
	}
	return err
}

// Answers prints the answers to a batch of questions.
func Answers(p *ui.Printer, answers []rbac.Answer) error {
	return ui.Many(p, answers, func(page *ui.Page) {
		page.List(ui.List{Header: answerHeader(), Empty: "No questions.", Rows: lists.Map(answers, answerRow)})
	})
}

func answerHeader() []string { return []string{"Member", "Question", "Where", "Allowed"} }

func answerRow(a rbac.Answer) []ui.Cell {
	row := ui.Row(string(a.Member), a.Question.String(), a.PlaceName.String(), english.YesNo(a.Allowed))
	row[3].Tone = answerTone(a.Allowed)
	return row
}

func answerTone(allowed bool) ui.Tone {
	if allowed {
		return ui.Good
	}
	return ui.Bad
}
