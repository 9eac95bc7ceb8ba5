package review

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

// Verdict is a row of a file of decisions.
type Verdict struct {
	signoff.Decided

	// What was reviewed, as far as the row says.
	Revision *rbac.Revision
	AsOf     time.Time
	Scope    string // as ScopeText writes it
}

// FollowUp is what a review leaves for someone to do, besides the removals.
type FollowUp struct {
	Change    []Request    `json:"change"`
	Undecided []rbac.Email `json:"undecided"`
	Missing   []rbac.Email `json:"missing"` // from the file, though the review covered them
	Gained    []rbac.Email `json:"gained"`  // kept, but with more than was reviewed
	Gone      []rbac.Email `json:"gone"`    // removed since
	Joined    []rbac.Email `json:"joined"`  // came into the team or the reviewed workspaces since
	Notes     []Request    `json:"notes"`   // the notes on members who have no decision
}

// IsComplete reports whether everyone whom the review covered has a decision.
func (f FollowUp) IsComplete() bool { return len(f.Undecided)+len(f.Missing) == 0 }

// Request is a member, with what the reviewer wrote about them.
type Request struct {
	Member rbac.Email `json:"member"`
	Note   string     `json:"note"`
}

// Action is all that comes of a file of decisions.
type Action struct {
	Edit edit.Edit // which carries out each remove and remove-here
	FollowUp
	Record   signoff.Record // the caller fills in its SHA256
	Warnings []string
}

// Act works out what a file of decisions does to a whole team. The reviewer, if given, is used for each row that names
// no reviewer. The history is read once, from the oldest revision that was reviewed.
func Act(now *rbac.State, verdicts []Verdict, reviewer string, past edit.Past) (Action, error) {
	var a Action
	none := []rbac.Email{}
	a.FollowUp = FollowUp{[]Request{}, none, none, none, none, none, []Request{}}
	a.Record.Reviewer = reviewersOf(verdicts, reviewer)
	for _, v := range verdicts {
		v.Reviewer = cmp.Or(v.Reviewer, reviewer)
		a.addDecision(v.Decided)
		if v.Gone && now.FindMember(v.Email) != nil {
			a.Warnings = append(a.Warnings, "the "+string(v.Email)+" who was reviewed has been removed since; "+
				"whoever has that email now is left as they are")
		}
	}
	a.warnOfReviewers(now)
	changes, err := findChangesSinceReview(now, verdicts, past)
	if err != nil {
		return Action{}, err
	}
	a.Record.Revision, a.Record.AsOf, a.Record.Scope = changes.revision, changes.asOf, changes.scope
	a.Warnings = append(a.Warnings, changes.warnings...)
	a.Edit = removals(now, a.Record, changes.exclusions)
	listed := map[rbac.ID]bool{}
	for _, v := range verdicts {
		listed[v.ID] = true
		if changes.gained[v.ID] {
			a.Gained = append(a.Gained, v.Email)
		}
	}
	for _, m := range now.Members() {
		switch {
		case listed[m.ID]:
		case changes.covered[m.ID]:
			a.Missing = append(a.Missing, m.Email)
			subject := signoff.Subject{ID: m.ID, Email: m.Email}
			a.Record.Undecided = append(a.Record.Undecided, signoff.Decided{Subject: subject})
		case isCovered(now, m, changes.scope):
			a.Joined = append(a.Joined, m.Email)
		}
	}
	return a, nil
}

// removals returns the edit for a review's decisions. Without a remove-here, it is an edit that every release knows.
func removals(now *rbac.State, record signoff.Record, exclusions []edit.Exclusion) edit.Edit {
	var suspended []rbac.MemberRef
	for _, d := range record.Decisions {
		if d.Decision == signoff.Remove && !d.Gone {
			suspended = append(suspended, d.Email.Ref())
		}
	}
	if record.Count(signoff.RemoveHere) > 0 {
		return edit.RemoveAccess{Suspend: suspended, ShutOut: exclusions}
	}
	return edit.Assign{Selection: edit.Selection{Members: suspended}, Role: now.RoleByID(rbac.Suspended).Name}
}

func reviewersOf(verdicts []Verdict, given string) string {
	const mostNamed = 10
	names := lists.Distinct(append(lists.Map(verdicts, func(v Verdict) string { return v.Reviewer }), given))
	return english.Some(slices.DeleteFunc(names, func(name string) bool { return name == "" }), mostNamed)
}

// addDecision adds one row's decision to the action. Every decision is recorded, even about a member who is gone.
func (a *Action) addDecision(d signoff.Decided) {
	d.Note = fault.Redact(d.Note)
	if d.Decision != "" {
		a.Record.Decisions = append(a.Record.Decisions, d)
	}
	switch {
	case d.Gone:
		a.Gone = append(a.Gone, d.Email)
	case d.Decision == signoff.Change:
		a.Change = append(a.Change, Request{d.Email, d.Note})
	case d.Decision == "":
		a.Undecided = append(a.Undecided, d.Email)
		a.Record.Undecided = append(a.Record.Undecided, d)
		if d.Note != "" {
			a.Notes = append(a.Notes, Request{d.Email, d.Note})
		}
	}
}

func (a *Action) warnOfReviewers(now *rbac.State) {
	if a.Record.Reviewer == "" {
		a.Warnings = append(a.Warnings, "nothing says who reviewed; --reviewer NAME puts that on the record")
	}
	for _, d := range a.Record.Decisions {
		if m := now.MemberByID(d.ID); m != nil && isCalled(m, cmp.Or(d.Reviewer, a.Record.Reviewer)) {
			a.Warnings = append(a.Warnings,
				string(m.Email)+" decided on their own access: have someone else confirm it")
		}
	}
}

// isCalled reports whether a reviewer's name is a member's email or display name, or holds the email.
func isCalled(m *rbac.Member, reviewer string) bool {
	if reviewer == "" {
		return false
	}
	words := strings.FieldsFunc(reviewer, func(r rune) bool { return strings.ContainsRune(" <>(),;", r) })
	hasEmail := slices.ContainsFunc(words, func(word string) bool { return rbac.KeyOf(word) == rbac.KeyOf(m.Email) })
	return hasEmail || rbac.MemberRef(reviewer).Matches(m.Email) || rbac.VisibleKey(reviewer) == rbac.VisibleKey(m.Name)
}
