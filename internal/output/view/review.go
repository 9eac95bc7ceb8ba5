package view

import (
	"fmt"
	"iter"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// Review prints a row for each member. Scripts get a warning of the leavers who are still in Xano.
func Review(p *ui.Printer, r *review.Review) error {
	if still := r.StillInXano(); len(still) > 0 && p.ForScripts() {
		emails := lists.Map(still, func(l review.Leaver) rbac.Email { return l.Email })
		defer p.Warn("by the last mark, these are still in Xano, though removed or suspended here: " +
			english.And(emails))
	}
	if p.Format == ui.CSV {
		return ui.Stream(p, eachPerson(r, record.ReviewedInWordsOf), nil)
	}
	return ui.Stream(p, eachPerson(r, record.ReviewedOf), func(page *ui.Page) {
		page.Say(ui.Bold, fmt.Sprintf("%s at revision %d, as of %s.",
			english.Count(len(r.People), "member"), r.State.Revision, when.UTC(r.State.Time)))
		still := r.StillInXano()
		drawLeavers(page, "Still in Xano, though their access was ended here", ui.Bad, still)
		drawLeavers(page, "Left in the period", ui.Plain, r.Leavers[len(still):])
		for _, person := range r.People {
			drawReviewed(page, r, person)
		}
		page.Gap()
		page.Say(ui.Dim, "-o html is a page for a manager to decide on, and -o csv the same for a spreadsheet.")
	})
}

func drawLeavers(page *ui.Page, heading string, tone ui.Tone, leavers []review.Leaver) {
	if len(leavers) == 0 {
		return
	}
	page.Heading(heading)
	page.List(ui.List{Stack: true, Rows: lists.Map(leavers, func(l review.Leaver) []ui.Cell {
		sentences := l.Sentences()
		return []ui.Cell{{Text: string(l.Email)}, {Text: sentences[0], Below: sentences[1:], Tone: tone}}
	})})
}

func drawReviewed(page *ui.Page, r *review.Review, person *review.Person) {
	row := record.ReviewedInWordsOf(r, person)
	list := ui.List{Rows: [][]ui.Cell{ui.Row("Enters", row.Workspaces)}}
	if powers := record.SensitivePowers(person); len(powers) > 0 {
		list.Rows = append(list.Rows, []ui.Cell{{Text: "Sensitive"}, linesCell(powers)})
	}
	if len(person.Had) > 0 {
		list.Rows = append(list.Rows, []ui.Cell{{Text: "Had"}, linesCell(review.HadWords(person.Had))})
	}
	if row.Flags != "" {
		list.Rows = append(list.Rows, []ui.Cell{{Text: "Flags"}, {Text: row.Flags, Tone: ui.Warn}})
	}
	page.Heading(fmt.Sprintf("%s, role %s", row.Member, r.Roles(person)))
	page.List(list)
}

func eachPerson[T any](r *review.Review, describe func(*review.Review, *review.Person) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, p := range r.People {
			if !yield(describe(r, p)) {
				return
			}
		}
	}
}
