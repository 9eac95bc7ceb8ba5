package view

import (
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
)

// CanIndirectly prints a yes or no that counts indirect ways too. The ways go to standard error, so that standard
// output stays one word.
func CanIndirectly(p *ui.Printer, s *rbac.State, q rbac.Question) error {
	answer := indirect.Ask(s, q)
	err := ui.One(p, answer, func(page *ui.Page) {
		page.Say(answerTone(answer.Allowed), english.YesNo(answer.Allowed))
	})
	p.Aside(func(page *ui.Page) {
		if answer.Allowed && !p.ForScripts() {
			page.Say(ui.Dim, "Ways: "+wayNames(answer.Ways)+".")
		}
		if !answer.Allowed || indirect.DataOutcomeOf(q.Topic) == "" {
			drawCaveats(page, s, q)
		}
	})
	return err
}

// IndirectAnswers prints the answers to a batch of questions, counting indirect ways too.
func IndirectAnswers(p *ui.Printer, answers []indirect.Answer) error {
	var uncovered []string
	for _, a := range answers {
		if name := a.Question.String(); indirect.DataOutcomeOf(a.Question) == "" && !slices.Contains(uncovered, name) {
			uncovered = append(uncovered, name)
		}
	}
	if len(uncovered) > 0 {
		defer p.Warn("permctl knows indirect ways only to records and secrets, so it tried few for " +
			english.Some(uncovered, 5))
	}
	return ui.Many(p, answers, func(page *ui.Page) {
		rows := lists.Map(answers, func(a indirect.Answer) []ui.Cell {
			return append(answerRow(a.Answer), ui.Cell{Text: wayNames(a.Ways)})
		})
		page.List(ui.List{Header: append(answerHeader(), "Ways"), Empty: "No questions.", Rows: rows})
		page.Gap()
		page.Say(ui.Dim, "A no covers only the ways that permctl knows, and no tenant that its row does not name.")
	})
}

func wayNames(ways []indirect.Way) string { return strings.Join(lists.Strings(ways), ", ") }

// IndirectCaveats says on standard error what a list of those who have some way does not rule out.
func IndirectCaveats(p *ui.Printer, s *rbac.State, questions ...rbac.Question) {
	p.Aside(func(page *ui.Page) { drawCaveats(page, s, questions...) })
}

// drawCaveats says what was not checked, and so what a "no" does not rule out.
func drawCaveats(page *ui.Page, s *rbac.State, questions ...rbac.Question) {
	var caveats []string
	for _, q := range questions {
		caveats = append(caveats, indirect.Caveats(s, q, false)...)
	}
	for _, caveat := range lists.Distinct(caveats) {
		page.Say(ui.Dim, caveat)
	}
}

// PrintIndirect explains one question at each place, counting indirect ways too.
func (v Explanations) PrintIndirect(p *ui.Printer) error {
	questions := slices.Concat(v.Rows...)
	each := func(yield func(explain.Reach) bool) {
		for _, q := range questions {
			if !yield(v.Reach(q)) {
				return
			}
		}
	}
	return ui.Stream(p, each, func(page *ui.Page) {
		for _, r := range v.Reaches(questions) {
			drawAnswer(page, r.Explanation, r.TimeNote)
			drawHowToClose(page, v.State, r, v.AccessFile)
			drawNote(page, r.TimeNote)
		}
	})
}

// drawHowToClose shows how to close the indirect ways, and what other access the member would lose.
func drawHowToClose(page *ui.Page, s *rbac.State, r explain.Reach, accessFile string) {
	if len(r.Closings) == 0 {
		return
	}
	page.Gap()
	drawFixes(page, s, "To close "+english.Plural(len(r.Ways), "it", "them"), r.Closings, accessFile)
	if len(r.Cost) > 0 {
		page.Say(ui.Plain, "They would then also be unable to: "+strings.Join(r.Cost, "; ")+".")
	}
}
