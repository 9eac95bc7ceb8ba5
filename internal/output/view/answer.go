package view

import (
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// Can prints one yes or no.
func Can(p *ui.Printer, answer rbac.Answer) error {
	return ui.One(p, answer, func(page *ui.Page) {
		page.Say(answerTone(answer.Allowed), english.YesNo(answer.Allowed))
	})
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
