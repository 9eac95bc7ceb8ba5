package review

import (
	"slices"

	"permctl/internal/edit"
	"permctl/internal/lists"
	"permctl/internal/rbac"
)

// Decision is what a reviewer decides about a member. The zero value is no decision.
type Decision string

// The decisions.
const (
	Keep   Decision = "keep"
	Change Decision = "change"
	Remove Decision = "remove"
)

// ParseDecision reads a decision in any letter case, or "" for none.
func ParseDecision(text string) (Decision, error) {
	if text == "" {
		return "", nil
	}
	return rbac.ParseChoice("decision", text, Keep, Change, Remove)
}

// Verdict is a row of a file of decisions.
type Verdict struct {
	Member   *rbac.Member
	Decision Decision
	Note     string
	Revision *rbac.Revision // that was reviewed, if the row says
}

// FollowUp is what a review leaves for someone to do, beside the removals.
type FollowUp struct {
	Change    []Request    `json:"change"`
	Undecided []rbac.Email `json:"undecided"`
	Missing   []rbac.Email `json:"missing"` // from the file
	Gained    []rbac.Email `json:"gained"`  // kept, but with more than was reviewed

	Unchecked []rbac.Email `json:"-"` // kept, in a row with no revision
}

// Request is a member whose access is to change.
type Request struct {
	Member rbac.Email `json:"member"`
	Note   string     `json:"note"`
}

// Act returns the edit that suspends those who are to be removed, and what is left to do.
// The state is the whole team, and reviewed returns that as it was at a revision.
func Act(now *rbac.State, verdicts []Verdict, reviewed func(rbac.Revision) (*rbac.State, error)) (edit.Assign, FollowUp, error) {
	e := edit.Assign{Role: now.RoleByID(rbac.Suspended).Name}
	f := FollowUp{Change: []Request{}, Undecided: []rbac.Email{}, Missing: []rbac.Email{}, Gained: []rbac.Email{}}
	var kept []Verdict
	listed := map[rbac.ID]bool{}
	for _, v := range verdicts {
		switch listed[v.Member.ID] = true; {
		case v.Decision == Remove:
			e.Members = append(e.Members, v.Member.Email.Ref())
		case v.Decision == Change:
			f.Change = append(f.Change, Request{v.Member.Email, v.Note})
		case v.Decision != Keep:
			f.Undecided = append(f.Undecided, v.Member.Email)
		case v.Revision == nil:
			f.Unchecked = append(f.Unchecked, v.Member.Email)
		default:
			kept = append(kept, v)
		}
	}
	f.Missing = rbac.Emails(slices.DeleteFunc(now.Members(), func(m *rbac.Member) bool { return listed[m.ID] }))
	for _, together := range lists.GroupBy(kept, func(v Verdict) rbac.Revision { return *v.Revision }) {
		then, err := reviewed(*together[0].Revision)
		if err != nil {
			return e, f, err
		}
		gains := GainsSince(then, now, nil)
		for _, v := range together {
			if _, gained := gains[v.Member.Email]; gained || then.MemberByID(v.Member.ID) == nil {
				f.Gained = append(f.Gained, v.Member.Email)
			}
		}
	}
	return e, f, nil
}
