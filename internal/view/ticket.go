package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/english"
	"permctl/internal/explain"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/ticket"
	"permctl/internal/ui"
)

// TicketAnswer is the answers to the readings of a ticket.
type TicketAnswer struct {
	ticket.Ticket
	Answers []Explanations // for each reading that can be asked, best first

	// Lately is what changed in the past days. It is set if every reading is allowed, and the store has a history.
	Lately *explain.Since
}

// ReadingExplanation is an explanation of one reading of a ticket.
type ReadingExplanation struct {
	explain.Explanation
	Reading int `json:"reading"`
}

// AllAllowed reports whether every reading is allowed at every place.
func (t TicketAnswer) AllAllowed() bool {
	return !slices.ContainsFunc(t.Answers, func(v Explanations) bool { return len(v.deniedAt()) > 0 })
}

func (v Explanations) deniedAt() (places []rbac.PlaceName) {
	for _, row := range v.Rows {
		if !v.State.Allows(row[0]) {
			places = append(places, row[0].Topic.Narrow(row[0].Place).Name())
		}
	}
	return places
}

// reading words what a reading asks, with the name to ask it by.
func (v Explanations) reading() string {
	topic := v.Rows[0][0].Topic
	if topic.IsRoute() {
		return topic.Action.Phrase
	}
	if topic.Action != nil {
		return fmt.Sprintf("%s (%s)", topic.Action.Phrase, topic)
	}
	return fmt.Sprintf("%s (%s)", cmp.Or(topic.Grant.Controls(), explain.GrantName(topic.Grant)), topic)
}

func (v Explanations) shortAnswer() ui.Cell {
	switch denied := v.deniedAt(); len(denied) {
	case 0:
		return outcomeCell(explain.Held, "yes")
	case len(v.Rows):
		return outcomeCell(explain.Failed, "no")
	default:
		cell := outcomeCell(explain.Failed, "no in "+somePlaces(denied)+"; yes elsewhere")
		cell.Whole = false
		return cell
	}
}

// HowRead says what was taken from the ticket, and what was not.
func (t TicketAnswer) HowRead() (sentences []string) {
	if len(t.Taken) > 0 {
		sentences = append(sentences, "Taken from the ticket: "+english.And(t.Taken)+".")
	}
	if len(t.Left) > 0 {
		sentences = append(sentences, "Named in the ticket, and not used: "+english.And(t.Left)+".")
	}
	return sentences
}

// Print prints the best reading in full, and the others in a line each. Scripts get them all in full.
func (t TicketAnswer) Print(p *ui.Printer) error {
	each := func(yield func(ReadingExplanation) bool) {
		for i, v := range t.Answers {
			for _, row := range v.Rows {
				if !yield(ReadingExplanation{v.Explain(row[0]), i + 1}) {
					return
				}
			}
		}
	}
	if how := t.HowRead(); p.ForScripts() && how != nil {
		p.Notef("%s", strings.Join(how, " "))
	}
	return ui.Stream(p, each, t.draw)
}

func (t TicketAnswer) draw(page *ui.Page) {
	best, others := t.Answers[0], t.Answers[1:]
	page.Say(ui.Plain, strings.Join(append([]string{"The ticket was read as: " + best.reading() + "."}, t.HowRead()...), " "))
	if i := slices.IndexFunc(others, func(v Explanations) bool { return len(v.deniedAt()) > 0 }); i >= 0 && len(best.deniedAt()) == 0 {
		page.Lead(ui.Warn, fmt.Sprintf("That is allowed, but another reading is not: %s.", others[i].reading()))
	}
	best.drawQuestion(page, best.Groups(best.Rows))
	if len(others) > 0 {
		page.Heading("It could also mean")
		page.List(ui.List{Stack: true, Rows: lists.Map(others, func(v Explanations) []ui.Cell { return []ui.Cell{v.shortAnswer(), {Text: v.reading()}} })})
	}
	if !t.AllAllowed() {
		return
	}
	page.Heading("Every reading is allowed, so look at what changed lately")
	if t.Lately != nil {
		drawSince(page, *t.Lately)
		page.Gap()
	}
	page.Say(ui.Plain, "A member keeps the access that they entered the instance with, so ask them to leave it and enter again.")
}
