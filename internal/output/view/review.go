package view

import (
	"fmt"
	"iter"
	"strings"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/output/ui"
)

// Reviewed is one member in a review.
type Reviewed struct {
	Member      rbac.Email        `json:"member"`
	Name        string            `json:"name"`
	Role        rbac.Name         `json:"role"`
	Workspaces  []rbac.Name       `json:"workspaces"`
	Sensitive   []SensitiveAccess `json:"sensitive"`
	Flags       []review.Flag     `json:"flags"`
	Revision    rbac.Revision     `json:"revision"`
	Decision    signoff.Decision  `json:"decision"`
	Note        string            `json:"note"`
	AsOf        time.Time         `json:"as_of"`
	LastingRole rbac.Name         `json:"lasting_role"`
	Reviewer    string            `json:"reviewer"`
	Scope       []rbac.Name       `json:"scope"`

	Later []LaterStage `json:"later,omitempty"`
}

// SensitiveAccess is some sensitive levels of a permission, and where a member has them or will.
type SensitiveAccess struct {
	Permission rbac.Permission  `json:"permission"`
	Levels     Value            `json:"levels"`
	Places     []rbac.PlaceName `json:"places"`
	From       time.Time        `json:"from,omitzero"`
}

// LaterStage is a time at which a member's access changes by itself, and their role from then on.
type LaterStage struct {
	From time.Time `json:"from"`
	Role rbac.Name `json:"role"`
}

// asOf is whole seconds, as the starts and ends of temporary values are.
func asOf(r *review.Review) time.Time { return r.State.Time.UTC().Truncate(time.Second) }

func scopeOf(r *review.Review) []rbac.Name {
	return lists.Map(r.Only, func(w *rbac.Workspace) rbac.Name { return w.Name })
}

func reviewedRecord(r *review.Review, p *review.Person) Reviewed {
	return Reviewed{
		Member: p.Email, Name: p.Name, Role: p.Role.Name, Flags: p.Flags(), Revision: r.State.Revision,
		AsOf: asOf(r), LastingRole: p.LastingRole.Name, Scope: scopeOf(r),
		Workspaces: lists.Map(p.Enters.Names(), func(place rbac.PlaceName) rbac.Name { return place.Workspace }),
		Sensitive: lists.Map(p.Sensitive, func(a review.Access) SensitiveAccess {
			return SensitiveAccess{a.Permission, valueOf(a.Permission, a.Levels), a.Places.Names(), a.From}
		}),
		Later: lists.Map(p.Stages[1:], func(stage review.Stage) LaterStage {
			return LaterStage{stage.From, r.State.RoleByID(stage.Role).Name}
		}),
	}
}

// ReviewedInWords is Reviewed for a spreadsheet.
type ReviewedInWords struct {
	Member      rbac.Email       `json:"member"`
	Name        string           `json:"name"`
	Role        rbac.Name        `json:"role"`
	Workspaces  string           `json:"workspaces"`
	Sensitive   string           `json:"sensitive"`
	Flags       string           `json:"flags"`
	Revision    rbac.Revision    `json:"revision"`
	Decision    signoff.Decision `json:"decision"`
	Note        string           `json:"note"`
	AsOf        time.Time        `json:"as_of"`
	LastingRole rbac.Name        `json:"lasting_role"`
	Reviewer    string           `json:"reviewer"`
	Scope       string           `json:"scope"`
}

func reviewedInWords(r *review.Review, p *review.Person) ReviewedInWords {
	flags := lists.Map(p.Flags(), func(f review.Flag) string { return r.FlagWords(p, f) })
	return ReviewedInWords{
		Member: p.Email, Name: p.Name, Role: p.Role.Name, Revision: r.State.Revision,
		Workspaces: p.Workspaces(), Sensitive: strings.Join(powersOf(p), ". "), Flags: strings.Join(flags, "; "),
		AsOf: asOf(r), LastingRole: p.LastingRole.Name, Scope: review.ScopeText(scopeOf(r)),
	}
}

func powersOf(p *review.Person) []string {
	return lists.Map(p.Powers(), func(power review.Power) string {
		return english.Capital(power.Where) + ": " + power.What
	})
}

// Review prints a row for each member. Scripts get a warning of the leavers who are still in Xano.
func Review(p *ui.Printer, r *review.Review) error {
	if still := r.StillInXano(); len(still) > 0 && p.ForScripts() {
		emails := lists.Map(still, func(l review.Leaver) rbac.Email { return l.Email })
		defer p.Warn("by the last mark, these are still in Xano, though removed or suspended here: " +
			english.And(emails))
	}
	if p.Format == ui.CSV {
		return ui.Stream(p, eachPerson(r, reviewedInWords), nil)
	}
	return ui.Stream(p, eachPerson(r, reviewedRecord), func(page *ui.Page) {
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
		return []ui.Cell{{Text: string(l.Email)}, {Text: l.Words(), Tone: tone}}
	})})
}

func drawReviewed(page *ui.Page, r *review.Review, person *review.Person) {
	row := reviewedInWords(r, person)
	list := ui.List{Rows: [][]ui.Cell{ui.Row("Enters", row.Workspaces)}}
	if powers := powersOf(person); len(powers) > 0 {
		list.Rows = append(list.Rows, []ui.Cell{{Text: "Sensitive"}, linesCell(powers)})
	}
	if row.Flags != "" {
		list.Rows = append(list.Rows, []ui.Cell{{Text: "Flags"}, {Text: row.Flags, Tone: ui.Warn}})
	}
	page.Heading(fmt.Sprintf("%s, role %s", row.Member, r.Roles(person)))
	page.List(list)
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
