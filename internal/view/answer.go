package view

import (
	"permctl/internal/english"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// Can prints one yes or no.
func Can(p *ui.Printer, answer rbac.Answer) error {
	return ui.One(p, answer, func(page *ui.Page) { page.Say(answerTone(answer.Allowed), yesNo(answer.Allowed)) })
}

// Answers prints the answers to a batch of questions.
func Answers(p *ui.Printer, answers []rbac.Answer) error {
	return ui.Many(p, answers, func(page *ui.Page) {
		list := ui.List{Header: []string{"Member", "Question", "Where", "Allowed"}, Empty: "No questions."}
		for _, a := range answers {
			row := ui.Row(string(a.Member), a.Question.String(), a.PlaceName.String(), yesNo(a.Allowed))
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

// Holder is a member who is allowed something.
type Holder struct {
	Member rbac.Email  `json:"member"`
	Role   rbac.Name   `json:"role"`
	Source rbac.Source `json:"source"` // of the question's main grant
}

// Holders lists the members for whom the answer to an open question is yes.
func Holders(s *rbac.State, q rbac.Question) []Holder {
	return lists.Map(s.WhoCan(q), func(m *rbac.Member) Holder {
		standing := s.Standing(m, q.Topic.Narrow(q.Place))
		return Holder{m.Email, standing.Role.Name, standing.Granted(q.Topic.MainGrant().Permission).Source}
	})
}

// WhoCan prints holders.
func WhoCan(p *ui.Printer, records []Holder) error {
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{Header: []string{"Member", "Role", "Granted by"}, Empty: "Nobody can."}
		for _, h := range records {
			list.Add(string(h.Member), string(h.Role), sourceWords(h.Source))
		}
		page.List(list)
		if len(records) > 0 {
			page.Gap()
			page.Say(ui.Dim, english.Count(len(records), "member")+" can.")
		}
	})
}
