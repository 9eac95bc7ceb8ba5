package view

import (
	"permctl/internal/english"
	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// Can prints one yes or no.
func Can(p *ui.Printer, answer rbac.Answer) error {
	return ui.One(p, answer, func(page *ui.Page) { page.Say(answerTone(answer.Allowed), english.YesNo(answer.Allowed)) })
}

// Answers prints the answers to a batch of questions.
func Answers(p *ui.Printer, answers []rbac.Answer) error {
	return ui.Many(p, answers, func(page *ui.Page) {
		list := ui.List{Header: []string{"Member", "Question", "Where", "Allowed"}, Empty: "No questions."}
		for _, a := range answers {
			row := ui.Row(string(a.Member), a.Question.String(), a.PlaceName.String(), english.YesNo(a.Allowed))
			row[3].Tone = answerTone(a.Allowed)
			list.Rows = append(list.Rows, row)
		}
		page.List(list)
	})
}

func answerTone(allowed bool) ui.Tone {
	if allowed {
		return ui.Good
	}
	return ui.Bad
}
