package view

import (
	"cmp"
	"fmt"
	"iter"
	"strings"
	"time"

	"permctl/internal/edit"
	"permctl/internal/english"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/review"
	"permctl/internal/ui"
)

// Reviewed is one member in a review.
type Reviewed struct {
	Member     rbac.Email        `json:"member"`
	Name       string            `json:"name"`
	Role       rbac.Name         `json:"role"`
	Workspaces []rbac.Name       `json:"workspaces"`
	Sensitive  []SensitiveAccess `json:"sensitive"`
	Flags      []review.Flag     `json:"flags"`
	Revision   rbac.Revision     `json:"revision"`
	Decision   review.Decision   `json:"decision"`
	Note       string            `json:"note"`
}

// SensitiveAccess is some sensitive levels of a permission, and where a member has them.
type SensitiveAccess struct {
	Permission rbac.Permission  `json:"permission"`
	Levels     Value            `json:"levels"`
	Places     []rbac.PlaceName `json:"places"`
}

func reviewedRecord(r *review.Review, p *review.Person) Reviewed {
	return Reviewed{
		Member: p.Email, Name: p.Name, Role: p.Role.Name, Flags: p.Flags(), Revision: r.State.Revision,
		Workspaces: lists.Map(p.Enters.Names(), func(place rbac.PlaceName) rbac.Name { return place.Workspace }),
		Sensitive: lists.Map(p.Sensitive, func(a review.Access) SensitiveAccess {
			return SensitiveAccess{a.Permission, valueOf(a.Permission, a.Levels), a.Places.Names()}
		}),
	}
}

// ReviewedInWords is Reviewed for a spreadsheet.
type ReviewedInWords struct {
	Member     rbac.Email      `json:"member"`
	Name       string          `json:"name"`
	Role       rbac.Name       `json:"role"`
	Workspaces string          `json:"workspaces"`
	Sensitive  string          `json:"sensitive"`
	Flags      string          `json:"flags"`
	Revision   rbac.Revision   `json:"revision"`
	Decision   review.Decision `json:"decision"`
	Note       string          `json:"note"`
}

func reviewedInWords(r *review.Review, p *review.Person) ReviewedInWords {
	flags := lists.Map(p.Flags(), func(f review.Flag) string { return flagWords(r, f) })
	return ReviewedInWords{
		Member: p.Email, Name: p.Name, Role: p.Role.Name, Revision: r.State.Revision,
		Workspaces: workspacesOf(p, "none"), Sensitive: strings.Join(powersOf(p), ". "), Flags: strings.Join(flags, "; "),
	}
}

func powersOf(p *review.Person) []string {
	return lists.Map(p.Powers(), func(power review.Power) string { return english.Capital(power.Where) + ": " + power.What })
}

func workspacesOf(p *review.Person, ifNone string) string {
	if p.Enters.Count() == 0 {
		return ifNone
	}
	return strings.TrimPrefix(p.Enters.String(), "in ")
}

func flagWords(r *review.Review, f review.Flag) string {
	switch f {
	case review.Admin:
		return "Admin"
	case review.Gained:
		return "gained access since " + r.Then.Time.UTC().Format(time.DateOnly)
	case review.Temporary:
		return "temporary access"
	default:
		return string(f)
	}
}

// Review prints a row for each member.
func Review(p *ui.Printer, r *review.Review) error {
	if p.Format == ui.CSV {
		return ui.Stream(p, eachPerson(r, reviewedInWords), nil)
	}
	return ui.Stream(p, eachPerson(r, reviewedRecord), func(page *ui.Page) {
		page.Say(ui.Bold, fmt.Sprintf("%s at revision %d.", english.Count(len(r.People), "member"), r.State.Revision))
		for _, person := range r.People {
			row := reviewedInWords(r, person)
			list := ui.List{Rows: [][]ui.Cell{ui.Row("Enters", row.Workspaces)}}
			if powers := powersOf(person); len(powers) > 0 {
				list.Rows = append(list.Rows, []ui.Cell{{Text: "Sensitive"}, linesCell(powers)})
			}
			if row.Flags != "" {
				list.Rows = append(list.Rows, []ui.Cell{{Text: "Flags"}, {Text: row.Flags, Tone: ui.Warn}})
			}
			page.Heading(fmt.Sprintf("%s, role %s", row.Member, row.Role))
			page.List(list)
		}
		page.Gap()
		page.Say(ui.Dim, "-o html is a page for a manager to decide on, and -o csv the same for a spreadsheet.")
	})
}

func eachPerson[T any](r *review.Review, record func(*review.Review, *review.Person) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, p := range r.People {
			if !yield(record(r, p)) {
				return
			}
		}
	}
}

// ReviewOutcome is what acting on a review did, and what it leaves to do.
type ReviewOutcome struct {
	Outcome
	review.FollowUp `json:"review"`
}

// FollowUp is the annex of a review's decisions.
type FollowUp review.FollowUp

// Report implements Annex.
func (f FollowUp) Report(p *ui.Printer, o edit.Outcome, last func(*ui.Page)) error {
	if p.ForScripts() {
		return printOutcome(p, ReviewOutcome{outcomeRecord(o), review.FollowUp(f)}, o)
	}
	return Report(p, o, func(page *ui.Page) {
		f.Draw(page)
		last(page)
	})
}

// Draw lists what a review leaves for someone to do.
func (f FollowUp) Draw(page *ui.Page) {
	if len(f.Change) > 0 {
		page.Heading("To change by hand")
		page.List(ui.List{Stack: true, Rows: lists.Map(f.Change, func(c review.Request) []ui.Cell { return ui.Row(string(c.Member), cmp.Or(c.Note, "(no note)")) })})
	}
	for i, emails := range [][]rbac.Email{f.Gained, f.Undecided, f.Missing} {
		if len(emails) > 0 {
			page.Heading([]string{"Kept, but they have gained access since the review", "No decision", "Missing from the file"}[i])
			page.List(ui.List{Rows: lists.Map(emails, func(email rbac.Email) []ui.Cell { return ui.Row(string(email)) })})
		}
	}
	page.Gap()
}
