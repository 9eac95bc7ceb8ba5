package review

import (
	"cmp"
	"fmt"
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

// changesSinceReview compares the team that a file of decisions reviewed with the present team.
type changesSinceReview struct {
	revision *rbac.Revision // the newest revision that was reviewed; asOf is its time
	asOf     time.Time
	scope    []signoff.Workspace // of all the rows; empty for all workspaces

	covered  map[rbac.ID]bool
	gained   map[rbac.ID]bool // the kept members who have gained access since
	warnings []string

	exclusions []edit.Exclusion // what each remove-here comes to, with the present names

	scopesSeen map[string]bool
	coversAll  bool // some row covers all workspaces
}

// reviewedState is the revision, time and scope that some rows of the file share.
type reviewedState struct {
	revision rbac.Revision
	asOf     time.Time
	scope    string
}

// findChangesSinceReview takes the team back in memory to each revision that was reviewed, the newest first.
func findChangesSinceReview(now *rbac.State, verdicts []Verdict, past edit.Past) (*changesSinceReview, error) {
	c := &changesSinceReview{covered: map[rbac.ID]bool{}, gained: map[rbac.ID]bool{}, scopesSeen: map[string]bool{}}
	dated := slices.DeleteFunc(slices.Clone(verdicts), func(v Verdict) bool { return v.Revision == nil })
	c.warnOfUndated(verdicts)
	undated := slices.DeleteFunc(slices.Clone(verdicts), func(v Verdict) bool { return v.Revision != nil })
	for _, rows := range lists.GroupBy(undated, func(v Verdict) string { return v.Scope }) {
		if err := c.findExclusions(now, now, rows); err != nil {
			return nil, err
		}
	}
	if len(dated) == 0 {
		for _, v := range verdicts {
			c.noteCovered(now, v.Scope)
		}
		if len(verdicts) == 0 {
			c.noteCovered(now, "")
		}
		return c, nil
	}
	slices.SortStableFunc(dated, func(a, b Verdict) int {
		return cmp.Or(cmp.Compare(*b.Revision, *a.Revision), b.AsOf.Compare(a.AsOf))
	})
	c.revision, c.asOf = dated[0].Revision, dated[0].AsOf
	var history []rbac.Entry
	var err error
	if oldest := *dated[len(dated)-1].Revision; oldest < now.Revision {
		if history, err = past(oldest+1, now.Revision); err != nil {
			return nil, err
		}
	}
	team := now.Stored()
	groups := lists.GroupBy(dated, func(v Verdict) reviewedState { return reviewedState{*v.Revision, v.AsOf, v.Scope} })
	for _, rows := range groups {
		if revision := *rows[0].Revision; revision < team.Revision {
			later := history[now.Revision-team.Revision : now.Revision-revision] // the history is newest first
			if team, err = team.Rewind(revision, later); err != nil {
				return nil, err
			}
		}
		if first := rows[0]; !c.scopesSeen[first.Scope] {
			c.noteCovered(team.At(cmp.Or(first.AsOf, now.Time)), first.Scope)
		}
		if err := cmp.Or(c.findGains(team, now, rows), c.findExclusions(team.WithoutMembers(), now, rows)); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *changesSinceReview) warnOfUndated(verdicts []Verdict) {
	var undated []rbac.Email
	for _, v := range verdicts {
		if v.Decision == signoff.Keep && v.Revision == nil && !v.Gone {
			undated = append(undated, v.Email)
		}
	}
	if len(undated) > 0 {
		c.warnings = append(c.warnings, fmt.Sprintf(
			"the file has no revision for %s, so it is not known whether they have gained access since the review",
			english.Some(undated, 5)))
	}
}

// noteCovered notes which members of a team a review covered. A scope that cannot be read counts as all workspaces.
func (c *changesSinceReview) noteCovered(then *rbac.State, scopeText string) {
	if c.scopesSeen[scopeText] {
		return
	}
	c.scopesSeen[scopeText] = true
	scope, ok := parseScope(then, scopeText)
	if !ok {
		c.warnings = append(c.warnings, fmt.Sprintf(
			"the scope %q is not a list of workspaces, so the review is taken to cover all", fault.Clip(scopeText)))
	}
	for _, m := range then.Members() {
		c.covered[m.ID] = c.covered[m.ID] || isCovered(then, m, scope)
	}
	c.coversAll = c.coversAll || len(scope) == 0
	c.scope = lists.Distinct(append(c.scope, scope...))
	if c.coversAll {
		c.scope = nil
	}
}

// isCovered reports whether a review of some workspaces, or of all, covers a member. It does not count an Admin who
// cannot enter them, because a review of an earlier release has no row for such an Admin.
func isCovered(s *rbac.State, m *rbac.Member, scope []signoff.Workspace) bool {
	for _, w := range scope {
		q := rbac.Question{Topic: rbac.Topic{Grant: enterGrant()}, Place: s.PlaceByID(rbac.PlaceID{Workspace: w.ID})}
		for _, stage := range stagesOf(s, m) {
			q.Member = stage.Member
			if s.Allows(q) {
				return true
			}
		}
	}
	return len(scope) == 0
}

// findGains finds which of the members that the rows keep have gained access. It compares only those members, so that a
// file with rows from many revisions costs no more than a file from one revision.
func (c *changesSinceReview) findGains(reviewed *rbac.Stored, now *rbac.State, rows []Verdict) error {
	rows = slices.DeleteFunc(slices.Clone(rows), func(v Verdict) bool { return v.Decision != signoff.Keep || v.Gone })
	if len(rows) == 0 {
		return nil
	}
	before, err := onlyMembersOf(reviewed, rows)
	if err != nil {
		return err
	}
	after, err := onlyMembersOf(now.Stored(), rows)
	if err != nil {
		return err
	}
	then := before.Regular()
	if asOf := rows[0].AsOf; !asOf.IsZero() {
		then = before.At(asOf)
	}
	gains := GainsSince(then, after.InForce(), nil)
	for _, v := range rows {
		_, gained := gains[v.Email]
		c.gained[v.ID] = gained || reviewed.MemberByID(v.ID) == nil
	}
	return nil
}

func onlyMembersOf(team *rbac.Stored, rows []Verdict) (*rbac.Stored, error) {
	snapshot := team.SnapshotOf(rbac.Only())
	snapshot.Scope = rbac.Everything()
	for _, v := range rows {
		if m := team.MemberByID(v.ID); m != nil {
			snapshot.Members = append(snapshot.Members, m)
		}
	}
	return rbac.NewStored(snapshot)
}

// ScopeText writes the workspaces that a review is limited to, for one cell of a sheet.
func ScopeText(names []rbac.Name) string { return strings.Join(lists.Strings(names), "; ") }

// parseScope reads what ScopeText writes. A name may itself hold the separator, so the longest name that fits is taken.
func parseScope(s *rbac.State, text string) (scope []signoff.Workspace, ok bool) {
	const mostPartsOfAName = 10
	for parts := strings.Split(text, ";"); text != "" && len(parts) > 0; {
		var w *rbac.Workspace
		n := min(len(parts), mostPartsOfAName) + 1
		for w == nil && n > 1 {
			n--
			w = s.FindWorkspace(rbac.Name(strings.TrimSpace(strings.Join(parts[:n], ";"))))
		}
		if w == nil {
			return nil, false
		}
		scope, parts = append(scope, signoff.Workspace{ID: w.ID, Name: w.Name}), parts[n:]
	}
	return scope, true
}
