package view

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/output/ui"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// Happening is one entry of the timeline: the fields of a revision, and then those of the other kinds.
type Happening struct {
	Revision *rbac.Revision    `json:"revision"` // its own, or the one that it made, marked or was set by
	Time     time.Time         `json:"time"`
	Actor    rbac.Actor        `json:"actor"`
	Reason   string            `json:"reason"`
	Summary  string            `json:"summary"`
	Kind     backend.EventKind `json:"kind"`
	Members  []rbac.Email      `json:"members"` // of a token, a start or an end
	Review   *AppliedReview    `json:"review"`
	Token    *TokenHappening   `json:"token"`
}

// AppliedReview is the record of a review.
type AppliedReview struct {
	Reviewer  string         `json:"reviewer"`
	SHA256    string         `json:"sha256"`
	Revision  *rbac.Revision `json:"revision"` // that was reviewed
	AsOf      *time.Time     `json:"as_of"`
	Scope     []rbac.Name    `json:"scope"`
	Decisions []Decision     `json:"decisions"`
	Undecided []rbac.Email   `json:"undecided"`
	Notes     []Decision     `json:"notes"` // on the undecided
}

// Decision is one decision of a review.
type Decision struct {
	Member   rbac.Email       `json:"member"`
	Decision signoff.Decision `json:"decision"`
	Note     string           `json:"note"`
	Reviewer string           `json:"reviewer"`
}

// TokenHappening is what happened to a token.
type TokenHappening struct {
	Action  backend.TokenAction `json:"action"`
	ID      backend.TokenID     `json:"id"`
	Scope   backend.TokenScope  `json:"scope"`
	Name    string              `json:"name"`
	Expires *time.Time          `json:"expires"`
}

func happeningRecord(h history.Item) Happening {
	record := Happening{
		Time: h.Time.UTC(), Actor: h.Actor, Reason: h.Reason, Summary: happeningSummary(h), Kind: h.Kind,
	}
	record.Members = append([]rbac.Email{}, membersOfValues(h.Values)...)
	if h.Revision > 0 {
		record.Revision = &h.Revision
	}
	if t := h.Token; t != nil {
		record.Members = []rbac.Email{t.Member}
		record.Token = &TokenHappening{t.Action, t.ID, t.Scope, t.Name, t.Expires}
	}
	if r := h.Review; r != nil {
		decision := func(d signoff.Decided) Decision {
			return Decision{d.Email, d.Decision, d.Note, cmp.Or(d.Reviewer, r.Reviewer)}
		}
		noted := slices.DeleteFunc(slices.Clone(r.Undecided), func(d signoff.Decided) bool { return d.Note == "" })
		record.Review = &AppliedReview{
			Reviewer: r.Reviewer, SHA256: r.SHA256,
			Revision: r.Revision, AsOf: timeOrNull(r.AsOf), Scope: reviewedIn(r),
			Decisions: lists.Map(r.Decisions, decision), Undecided: emailsOf(r.Undecided),
			Notes: lists.Map(noted, decision),
		}
	}
	return record
}

func reviewedIn(r *signoff.Record) []rbac.Name {
	return lists.Map(r.Scope, func(w signoff.Workspace) rbac.Name { return w.Name })
}

func emailsOf(decisions []signoff.Decided) []rbac.Email {
	return lists.Map(decisions, func(d signoff.Decided) rbac.Email { return d.Email })
}

func membersOfValues(values []rbac.Life) []rbac.Email {
	return lists.Distinct(lists.Map(values, func(l rbac.Life) rbac.Email { return l.Email }))
}

func happeningSummary(h history.Item) string {
	switch {
	case h.Review != nil:
		return reviewSummary(h.Review)
	case h.Token != nil:
		t := h.Token
		what := string(t.Action)
		if t.Action == backend.TokenWasLost {
			what = "lost with its member"
		}
		return fmt.Sprintf("%s token %s of %s %s", t.Scope, t.ID, t.Member, what)
	case h.Kind == backend.MarkEvent:
		return fmt.Sprintf("Xano marked as matching revision %d, as of %s", h.Revision, when.UTC(h.AsOf))
	case h.Kind == backend.RevisionEvent:
		return h.Summary
	}
	values := lists.Distinct(lists.Map(h.Values, lifeWords))
	return fmt.Sprintf("%s of %s, for %s",
		h.Kind, english.Some(values, fewNames), english.Some(membersOfValues(h.Values), fewNames))
}

func reviewSummary(r *signoff.Record) string {
	text := "review"
	if len(r.Scope) > 0 {
		text += " of " + english.And(reviewedIn(r))
	}
	return fmt.Sprintf("%s by %s: %s", text, cmp.Or(r.Reviewer, "a reviewer who is not named"), r.Tally())
}

func lifeWords(l rbac.Life) string {
	text := "the temporary role " + l.Text
	if !l.IsRole {
		text = "the temporary " + l.Setting().String()
	}
	if l.Where.Workspace != "" {
		text += " in " + l.Where.String()
	}
	return text
}

// Timeline lists all that happened, as Log lists revisions.
func Timeline(p *ui.Printer, all []history.Item, empty string) error {
	records := lists.Map(all, happeningRecord)
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{Header: []string{"When", "What"}, Empty: empty}
		for _, h := range records {
			kind := string(h.Kind)
			if h.Kind == backend.RevisionEvent {
				kind += " " + h.Revision.String()
			}
			stamp := ui.Cell{Text: when.UTC(h.Time), Below: []string{kind}, Tone: ui.Dim, Whole: true}
			list.Rows = append(list.Rows, []ui.Cell{stamp, {Text: h.Summary, Below: happeningDetails(h)}})
		}
		page.List(list)
	})
}

func happeningDetails(h Happening) (lines []string) {
	by := "by " + cmp.Or(string(h.Actor), "someone who was not recorded")
	switch h.Kind {
	case backend.StartEvent, backend.EndEvent:
		by = fmt.Sprintf("set %s in revision %d", by, *h.Revision)
	case backend.ReviewEvent:
		by = "applied " + by
	default:
	}
	if h.Reason != "" {
		by += `: "` + h.Reason + `"`
	}
	lines = append(lines, by)
	if h.Review == nil {
		return lines
	}
	var kept []rbac.Email
	for _, d := range h.Review.Decisions {
		switch {
		case d.Note != "":
			lines = append(lines, fmt.Sprintf(`%s %s: "%s"`, d.Decision, d.Member, d.Note))
		case d.Decision != signoff.Keep:
			lines = append(lines, fmt.Sprintf("%s %s", d.Decision, d.Member))
		default:
			kept = append(kept, d.Member)
		}
	}
	for _, d := range h.Review.Notes {
		lines = append(lines, fmt.Sprintf(`no decision on %s: "%s"`, d.Member, d.Note))
	}
	if len(kept) > 0 {
		lines = append(lines, "keep "+english.Some(kept, sensitiveNames))
	}
	if len(h.Review.Undecided) > 0 {
		lines = append(lines, "undecided: "+english.Some(h.Review.Undecided, sensitiveNames))
	}
	return lines
}
