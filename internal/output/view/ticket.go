package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/explain/ticket"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// TicketAnswer is the answers to the readings of a ticket.
type TicketAnswer struct {
	ticket.Ticket
	Answers []ReadingAnswer // for each reading that can be asked, best first

	// RecentChanges is set if every reading is allowed and the store has a history.
	RecentChanges *explain.AccessChanges
}

// ReadingAnswer is the answer to one reading.
type ReadingAnswer struct {
	ticket.Reading
	Answer Explanations
}

// AllAllowed reports whether every reading is allowed at every place.
func (t TicketAnswer) AllAllowed() bool {
	return !slices.ContainsFunc(t.Answers, ReadingAnswer.isDenied)
}

func (r ReadingAnswer) isDenied() bool { return len(r.Answer.deniedAt()) > 0 }

func (v Explanations) deniedAt() (places []rbac.PlaceName) {
	for _, row := range v.Rows {
		if !v.State.Allows(row[0]) {
			places = append(places, row[0].Topic.Narrow(row[0].Place).Name())
		}
	}
	return places
}

// describeQuestion says what a reading asks, followed by the name to use on the command line.
func (v Explanations) describeQuestion() string {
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
		return outcomeCell(explain.Passed, "yes")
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

// Print prints the best reading of each failure in full, and the others in a line each. Scripts get them all in full.
func (t TicketAnswer) Print(p *ui.Printer) error {
	each := func(yield func(record.ReadingExplanation) bool) {
		for i, r := range t.Answers {
			for _, row := range r.Answer.Rows {
				e := r.Answer.Explain(row[0])
				if t.Restricts {
					e.Fix = []fault.Command{}
				}
				contradictsThem := e.Allowed && !t.Restricts
				isClear := r.MayOffer(e.Fixes) && !contradictsThem
				if !yield(record.ReadingExplanation{Explanation: e, Reading: i + 1, Clear: isClear}) {
					return
				}
			}
		}
	}
	how := t.HowRead()
	if t.Restricts {
		how = append(how, "It asks to restrict someone: explain --indirect gives every way that they have.")
	}
	if p.ForScripts() && how != nil {
		p.Notef("%s", strings.Join(how, " "))
	}
	return ui.Stream(p, each, t.draw)
}

// PrintReply prints a reply for the member, for the best reading of each failure. Scripts get what Print gives them.
func (t TicketAnswer) PrintReply(p *ui.Printer) error {
	if p.ForScripts() {
		return t.Print(p)
	}
	return p.Draw(func(page *ui.Page) {
		for _, r := range t.Answers {
			if r.Rank == ticket.Best {
				r.Answer.drawReply(page)
			}
		}
	})
}

func (t TicketAnswer) draw(page *ui.Page) {
	count := len(t.Answers)
	if i := slices.IndexFunc(t.Answers, func(r ReadingAnswer) bool { return r.Rank != ticket.Best }); i >= 0 {
		count = i
	}
	best, others := t.Answers[:count], t.Answers[count:]
	t.drawOpening(page, best, others)
	var toConfirm []ReadingAnswer
	isShortened := false
	for _, r := range best {
		groups := r.Answer.Groups(r.Answer.Rows)
		var fixes []*rbac.Fix
		for _, group := range groups {
			fixes = append(fixes, group.Explanations[0].Fixes...)
		}
		if !r.MayOffer(fixes) {
			toConfirm = append(toConfirm, r)
			for _, group := range groups {
				group.Explanations[0].Fixes = nil
			}
		}
		r.Answer.IsGuess = !t.Restricts
		isShortened = r.Answer.drawQuestion(page, groups) || isShortened
	}
	if len(others) > 0 {
		page.Heading("It could also mean")
		row := func(r ReadingAnswer) []ui.Cell {
			return []ui.Cell{r.Answer.shortAnswer(), {Text: r.Answer.describeQuestion()}}
		}
		page.List(ui.List{Stack: true, Rows: lists.Map(others, row)})
	}
	if t.AllAllowed() && !t.Restricts {
		t.drawRecentChanges(page)
	}
	t.drawNextQuestions(page, toConfirm)
	page.Gap()
	drawVerboseHint(page, isShortened)
}

// drawOpening says how the ticket was read. It warns if the first reading is allowed but another likely reading is not.
func (t TicketAnswer) drawOpening(page *ui.Page, best, others []ReadingAnswer) {
	lead := "The ticket was read as: "
	if t.Restricts {
		lead = "The ticket was read as asking that they not be able to: "
	}
	readings := lists.Map(best, func(r ReadingAnswer) string { return r.Answer.describeQuestion() })
	opening := lead + strings.Join(readings, "; and ") + "."
	page.Say(ui.Plain, strings.Join(append([]string{opening}, t.HowRead()...), " "))
	if best[0].isDenied() || t.Restricts {
		return
	}
	isCloseAndDenied := func(r ReadingAnswer) bool { return r.Rank == ticket.Close && r.isDenied() }
	if i := slices.IndexFunc(best, ReadingAnswer.isDenied); i >= 0 {
		page.Lead(ui.Warn, fmt.Sprintf("The first is allowed, but not: %s.", readings[i]))
	} else if i := slices.IndexFunc(others, isCloseAndDenied); i >= 0 {
		denied := others[i].Answer.describeQuestion()
		page.Lead(ui.Warn, fmt.Sprintf("That is allowed, but another reading is not: %s.", denied))
	}
}

// drawRecentChanges advises entering again only if that could help, because something has changed.
func (t TicketAnswer) drawRecentChanges(page *ui.Page) {
	if t.RecentChanges == nil {
		return
	}
	page.Heading("Every reading is allowed, so look at what changed lately")
	drawSince(page, *t.RecentChanges)
	page.Gap()
	if len(t.RecentChanges.Differences) == 0 {
		page.Say(ui.Plain, "Nothing has changed, so ask them exactly what they tried, and where.")
		return
	}
	page.Say(ui.Plain,
		"A member keeps the access that they entered the instance with, so ask them to leave it and enter again.")
}

// drawNextQuestions ends with the exact questions, for the readings that a person should confirm.
func (t TicketAnswer) drawNextQuestions(page *ui.Page, readings []ReadingAnswer) {
	var commands []fault.Command
	for _, r := range readings {
		for _, ask := range r.Asks() {
			command := cmdline.Explain(r.Answer.Rows[0][0].Member.Email, ask)
			if t.Restricts {
				command = append(command, "--indirect")
			}
			commands = append(commands, command)
		}
	}
	if len(commands) == 0 {
		return
	}
	page.Gap()
	switch {
	case t.Restricts:
		page.Say(ui.Plain, "That is only the direct way. For the other ways that they have, and how to close them:")
	case !slices.ContainsFunc(readings, ReadingAnswer.isDenied):
		page.Say(ui.Plain, "That reading is a guess. Confirm it with them; the exact question is:")
	case !slices.ContainsFunc(readings, func(r ReadingAnswer) bool { return !r.IsClear }):
		page.Say(ui.Plain,
			"Allowing it would open sensitive access. Confirm that this is what they need, and then see how:")
	default:
		page.Say(ui.Plain, "That reading is a guess. Confirm what they need and where, and then see how to allow it:")
	}
	page.Commands(commands...)
}
