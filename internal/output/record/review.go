package record

import (
	"strings"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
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
	Had   []HadAccess  `json:"had"`
}

// HadAccess is some sensitive levels of a permission that a member held in the period, and holds no longer.
type HadAccess struct {
	Permission rbac.Permission  `json:"permission"`
	Levels     Value            `json:"levels"`
	Places     []rbac.PlaceName `json:"places"`
	From       *time.Time       `json:"from"` // null if they had it before the period
	Until      time.Time        `json:"until"`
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

// ReviewTime returns the time of a review in whole seconds, as the starts and ends of temporary values are.
func ReviewTime(r *review.Review) time.Time { return r.State.Time.UTC().Truncate(time.Second) }

// ReviewScope names the workspaces that a review is limited to.
func ReviewScope(r *review.Review) []rbac.Name {
	return lists.Map(r.Only, func(w *rbac.Workspace) rbac.Name { return w.Name })
}

// ReviewedOf describes one member of a review for JSON.
func ReviewedOf(r *review.Review, p *review.Person) Reviewed {
	return Reviewed{
		Member: p.Email, Name: p.Name, Role: p.Role.Name, Flags: p.Flags(), Revision: r.State.Revision,
		AsOf: ReviewTime(r), LastingRole: p.LastingRole.Name, Scope: ReviewScope(r),
		Workspaces: lists.Map(p.Enters.Names(), func(place rbac.PlaceName) rbac.Name { return place.Workspace }),
		Sensitive: lists.Map(p.Sensitive, func(a review.Access) SensitiveAccess {
			return SensitiveAccess{a.Permission, ValueOf(a.Permission, a.Levels), a.Places.Names(), a.From}
		}),
		Later: lists.Map(p.Stages[1:], func(stage review.Stage) LaterStage {
			return LaterStage{stage.From, r.State.RoleByID(stage.Role).Name}
		}),
		Had: lists.Map(p.Had, func(h review.Had) HadAccess {
			levels := ValueOf(h.Permission, h.Levels)
			return HadAccess{h.Permission, levels, h.Places.Names(), timeOrNull(h.From), h.Until}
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
	Had         string           `json:"had"`
}

// ReviewedInWordsOf describes one member of a review for CSV.
func ReviewedInWordsOf(r *review.Review, p *review.Person) ReviewedInWords {
	flags := lists.Map(p.Flags(), func(f review.Flag) string { return r.FlagWords(p, f) })
	return ReviewedInWords{
		Member: p.Email, Name: p.Name, Role: p.Role.Name, Revision: r.State.Revision,
		Workspaces: p.Workspaces(), Sensitive: strings.Join(SensitivePowers(p), ". "), Flags: strings.Join(flags, "; "),
		AsOf: ReviewTime(r), LastingRole: p.LastingRole.Name, Scope: review.ScopeText(ReviewScope(r)),
		Had: strings.Join(review.HadWords(p.Had), ". "),
	}
}

// SensitivePowers says what sensitive access a member has, with a line for each group of places.
func SensitivePowers(p *review.Person) []string {
	return lists.Map(p.Powers(), func(power review.Power) string {
		return english.Capital(power.Where) + ": " + power.What
	})
}
