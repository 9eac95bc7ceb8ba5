// Package signoff is the record of an access review that was applied: who decided what about each member.
// A store keeps the record, and package review makes it.
package signoff

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Decision is what a reviewer decides about a member. The zero value is no decision.
type Decision string

// The decisions.
const (
	Keep   Decision = "keep"
	Change Decision = "change"
	Remove Decision = "remove"

	// RemoveHere shuts a member out of the workspaces that were reviewed, and leaves the rest of their access.
	RemoveHere Decision = "remove-here"
)

// ParseDecision reads a decision or another word for it, in any letter case, or "" for none.
func ParseDecision(text string) (Decision, error) {
	switch strings.ToLower(text) {
	case "":
		return "", nil
	case "approve", "approved", "ok", "yes":
		return Keep, nil
	case "revoke", "revoked", "deny", "denied":
		return Remove, nil
	case "remove here", "remove_here":
		return RemoveHere, nil
	}
	return rbac.ParseChoice("decision", text, Keep, Change, Remove, RemoveHere)
}

// Record is what is kept of a review that was applied. Its JSON is part of the store's format, and of the API.
type Record struct {
	Reviewer string `json:"reviewer"`
	SHA256   string `json:"sha256"` // of the file of decisions

	// What was reviewed, as far as the file says. Where its rows differ, this is the newest.
	Revision *rbac.Revision `json:"revision,omitempty"`
	AsOf     time.Time      `json:"as_of,omitzero"`
	Scope    []Workspace    `json:"scope,omitempty"` // empty for all

	Decisions []Decided `json:"decisions,omitempty"`
	Undecided []Decided `json:"undecided,omitempty"` // with no decision, or missing from the file
}

// Workspace is a workspace that a review was limited to.
type Workspace struct {
	ID   rbac.ID   `json:"id"`
	Name rbac.Name `json:"name"`
}

// Subject is whom a decision is about.
type Subject struct {
	ID    rbac.ID    `json:"member_id"`
	Email rbac.Email `json:"member"` // their email now, or their last if they are gone
	Gone  bool       `json:"gone,omitempty"`
}

// Decided is one decision.
type Decided struct {
	Subject
	Decision Decision `json:"decision,omitempty"`
	Note     string   `json:"note,omitempty"`
	Reviewer string   `json:"reviewer,omitempty"`
}

// Digest returns the SHA-256 of a file, as a record has it.
func Digest(file []byte) string { return fmt.Sprintf("%x", sha256.Sum256(file)) }

// Check refuses a record that is not valid, or whose removals would now hit someone else. The team must include
// the members who now have the emails that are marked remove or remove-here.
func (r *Record) Check(team *rbac.Stored) error {
	if len(r.SHA256) != 2*sha256.Size || strings.Trim(r.SHA256, "0123456789abcdef") != "" {
		return fault.Invalidf("a review needs the SHA-256 of its file").WithHint("Give it in lower-case hex digits.")
	}
	for _, d := range r.Decisions {
		if !slices.Contains([]Decision{Keep, Change, Remove, RemoveHere}, d.Decision) {
			return fault.Invalidf("%q is not a decision", fault.Clip(string(d.Decision))).
				WithHint("Give keep, change, remove or remove-here.")
		}
		if d.Decision != Remove && d.Decision != RemoveHere || d.Gone {
			continue
		}
		if m := team.MemberByID(d.ID); m == nil || m.Email != d.Email {
			return fault.New(fault.Stale, "%s was just renamed or removed, so nothing was written", d.Email).
				WithHint("Run the command again.")
		}
	}
	return cmp.Or(rbac.CheckText("reviewer", r.Reviewer), rbac.CheckNoToken("reviewer", r.Reviewer))
}

// Count says how many decisions of a kind there are.
func (r *Record) Count(decision Decision) (n int) {
	for _, d := range r.Decisions {
		if d.Decision == decision {
			n++
		}
	}
	return n
}

// Tally gives "6 keep, 1 change, 0 remove", and then the counts of remove-here and undecided, unless they are 0.
func (r *Record) Tally() string {
	text := fmt.Sprintf("%d keep, %d change, %d remove", r.Count(Keep), r.Count(Change), r.Count(Remove))
	if n := r.Count(RemoveHere); n > 0 {
		text += fmt.Sprintf(", %d %s", n, RemoveHere)
	}
	if len(r.Undecided) > 0 {
		text += fmt.Sprintf(", %d undecided", len(r.Undecided))
	}
	return text
}

// Covers reports whether the review covered a workspace.
func (r *Record) Covers(workspace rbac.ID) bool {
	return len(r.Scope) == 0 || slices.ContainsFunc(r.Scope, func(w Workspace) bool { return w.ID == workspace })
}

// About returns the record with only what it says of some members.
func (r *Record) About(members []rbac.ID) Record {
	isOther := func(d Decided) bool { return !slices.Contains(members, d.ID) }
	narrow := *r
	narrow.Decisions = slices.DeleteFunc(slices.Clone(r.Decisions), isOther)
	narrow.Undecided = slices.DeleteFunc(slices.Clone(r.Undecided), isOther)
	return narrow
}
