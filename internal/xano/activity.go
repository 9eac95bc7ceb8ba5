package xano

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Activity is what Xano's audit logs show against a store.
type Activity struct {
	Findings []Finding
	Warnings []string

	Since  time.Time
	Logs   []Log       // the logs that were read
	Unread []rbac.Name // the workspaces whose logs were not

	// Unclear has the type of each entry that is neither a finding nor known to be allowed: it may be a change, and
	// what it needs is not known.
	Unclear []EntryType

	ByType, ByEntering              int // entries checked against the grant for their type, or only against entering
	WithoutUser, InUnknownWorkspace int // entries that were not checked
}

// Finding is someone who did what the store denies them, or who is not in it.
type Finding struct {
	Email     rbac.Email
	Workspace rbac.Name
	Grant     *rbac.Grant // nil if it is not known what the entry needs; the person is a stranger or can only read
	Stranger  bool

	// Type and Time are those of the person's newest such entry.
	Type EntryType
	Time time.Time
}

type logEntry struct {
	ID   Scalar    `json:"id"`
	Time logTime   `json:"created_at"`
	Type EntryType `json:"type"`
	User struct {
		Email rbac.Email `json:"email"`
	} `json:"user"`
}

// Past returns the team as it was at a time. The state need only hold the given member.
type Past func(rbac.Email, time.Time) (*rbac.State, error)

// Activity reads the audit log of each of the instance's workspaces back to a time, and compares it with a whole team.
// It fails if no log can be read.
func (c *Client) Activity(
	ctx context.Context, in *Instance, since time.Time, now *rbac.State, past Past,
) (*Activity, error) {
	a := &Activity{Since: since}
	var statuses []string
	for i, stored := range in.Pull.Match(&now.Team) {
		w := in.workspaces[i]
		name := cmp.Or(rbac.Place{Workspace: stored}.Name().Workspace, w.Name)
		entries, oldest, err := c.readLog(ctx, w.route("/audit_log"), since)
		if status := refusalStatus(err); status != 0 {
			a.Unread, statuses = append(a.Unread, name), append(statuses, strconv.Itoa(status))
			why := "Xano answered " + strconv.Itoa(status)
			if status == http.StatusForbidden {
				why += ", and it takes Read on Workspace Logs"
			}
			a.warn(name, "was not checked: "+why)
			continue
		} else if err != nil {
			return nil, err
		}
		a.Logs = append(a.Logs, Log{name, len(entries), oldest})
		if slices.ContainsFunc(entries, func(e logEntry) bool { return e.Time.IsZero() }) {
			a.warn(name, "has times that cannot be read; those entries were held against the present alone")
		}
		checker := logChecker{Activity: a, now: now, past: past, workspace: stored, name: name}
		for _, theirs := range lists.GroupBy(entries, func(e logEntry) rbac.Key { return rbac.KeyOf(e.User.Email) }) {
			if err := checker.checkPerson(theirs); err != nil {
				return nil, err
			}
		}
	}
	if len(a.Logs) == 0 {
		return nil, a.nothingRead(lists.Distinct(statuses))
	}
	return a, nil
}

// readLog returns the entries since a time, and the oldest time that it saw, which may be earlier.
func (c *Client) readLog(ctx context.Context, route string, since time.Time) ([]logEntry, time.Time, error) {
	var oldest time.Time
	entries, err := readPages(ctx, c, route, "items", func(e logEntry) (rbac.Key, bool) {
		if !e.Time.IsZero() && (oldest.IsZero() || e.Time.Before(oldest)) {
			oldest = e.Time.Time
		}
		return rbac.Key(fmt.Sprint(e)), e.Time.IsZero() || !e.Time.Before(since)
	})
	return entries, oldest, err
}

func (a *Activity) warn(workspace rbac.Name, problem string) {
	a.Warnings = append(a.Warnings, fmt.Sprintf("the audit log of %s %s", workspace, problem))
}

func (a *Activity) nothingRead(statuses []string) error {
	why := "Xano lists no workspace for this token"
	if len(a.Unread) > 0 {
		why = "Xano answered " + english.Or(statuses) + " for " + english.Some(a.Unread, 5)
	}
	return fault.New(fault.Forbidden, "no audit log could be read, so no activity was checked: %s", why).
		WithHint("Use a token whose role and scope have Read on Workspace Logs, or leave out --activity.")
}

// logChecker compares the entries of one workspace's audit log with the store.
type logChecker struct {
	*Activity
	now       *rbac.State
	past      Past
	workspace *rbac.Workspace // nil if the store lacks it
	name      rbac.Name
}

func (c logChecker) checkPerson(entries []logEntry) error {
	if entries[0].User.Email == "" {
		c.WithoutUser += len(entries)
		return nil
	}
	found := map[rbac.Grant]bool{}
	var withoutGrant *Finding // a stranger, or a member who can only read, is reported once
	for _, e := range entries {
		grant, isInferred := c.requiredGrant(e)
		if grant != nil && found[*grant] {
			continue
		}
		finding, err := c.checkEntry(e, grant)
		if err == nil && finding == nil && grant != nil && !isInferred && !e.Type.isRead() {
			finding, err = c.checkPossibleChange(e)
		}
		switch {
		case err != nil:
			return err
		case finding == nil:
		case finding.Grant == nil, finding.Stranger && !isInferred:
			finding.Grant = nil
			withoutGrant = cmp.Or(withoutGrant, finding)
		default:
			c.Findings, found[*grant] = append(c.Findings, *finding), true
		}
	}
	if withoutGrant != nil && (len(found) == 0 || !withoutGrant.Stranger) {
		c.Findings = append(c.Findings, *withoutGrant)
	}
	return nil
}

// requiredGrant counts an entry, and returns the grant that the entry needs: the grant inferred from its type, or else
// the grant to enter the workspace. It returns nil in a workspace that the store lacks.
func (c logChecker) requiredGrant(e logEntry) (_ *rbac.Grant, isInferred bool) {
	if c.workspace == nil {
		c.InUnknownWorkspace++
		return nil, false
	}
	if grant := e.Type.grant(); grant != nil {
		c.ByType++
		return grant, true
	}
	c.ByEntering++
	return &rbac.Grant{Permission: rbac.PermWorkspace, Level: rbac.Read}, false
}

// checkEntry returns a finding, unless the store gives the person the grant. If the grant is nil, being a member is
// enough.
func (c logChecker) checkEntry(e logEntry, grant *rbac.Grant) (*Finding, error) {
	finding, err := c.findingUnless(e, func(s *rbac.State, m *rbac.Member, place rbac.Place) bool {
		return grant == nil || s.Allows(rbac.Question{Member: m, Topic: rbac.Topic{Grant: *grant}, Place: place})
	})
	if finding != nil {
		finding.Grant = grant
	}
	return finding, err
}

// checkPossibleChange checks an entry whose needs are not known, and whose verb is not known to be a read. The entry is
// a finding if the member can only read. Otherwise it is unclear, and does not count as agreeing.
func (c logChecker) checkPossibleChange(e logEntry) (*Finding, error) {
	finding, err := c.findingUnless(e, func(s *rbac.State, m *rbac.Member, place rbac.Place) bool {
		return !canOnlyRead(s, m, place)
	})
	if finding == nil {
		c.Unclear = append(c.Unclear, e.Type)
	}
	return finding, err
}

// findingUnless returns a finding, unless the person passes a test now or passed it at the time of the entry.
func (c logChecker) findingUnless(e logEntry, test func(*rbac.State, *rbac.Member, rbac.Place) bool) (*Finding, error) {
	finding := &Finding{Email: e.User.Email, Workspace: c.name, Stranger: true, Type: e.Type, Time: e.Time.Time}
	passes := func(s *rbac.State) bool {
		m := s.FindMember(e.User.Email)
		if m == nil || c.workspace == nil {
			return m != nil
		}
		finding.Stranger = false
		places := e.Type.places(s, s.PlaceByID(rbac.PlaceID{Workspace: c.workspace.ID}).Workspace)
		return slices.ContainsFunc(places, func(place rbac.Place) bool { return test(s, m, place) })
	}
	if passes(c.now) {
		return nil, nil
	}
	if e.Time.IsZero() {
		return finding, nil
	}
	then, err := c.past(e.User.Email, e.Time.Time)
	if err != nil || passes(then) {
		return nil, err
	}
	return finding, nil
}
