package xano

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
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

	ByType, ByEntering              int // entries checked against the grant for their type, or only against entering
	WithoutUser, InUnknownWorkspace int // entries that were not checked
}

// Finding is someone who did what the store denies them, or who is not in it.
type Finding struct {
	Email     rbac.Email
	Workspace rbac.Name
	Grant     *rbac.Grant // nil for a stranger, if it is not known what the entry needs
	Stranger  bool

	// Type and Time are those of the person's newest such entry.
	Type EntryType
	Time time.Time
}

// EntryType says what was done, as in "table:update".
type EntryType string

// grant infers which grant an entry of this type needs, beyond entering the workspace. It returns nil if it cannot
// tell.
func (t EntryType) grant() *rbac.Grant {
	object, verb, _ := strings.Cut(string(t), ":")
	p, known := map[string]rbac.Permission{
		"table": rbac.PermDatabase, "query": rbac.PermAPI, "apigroup": rbac.PermAPI, "function": rbac.PermFunctions,
		"addon": rbac.PermAddons, "task": rbac.PermTasks, "release": rbac.PermReleases,
		"tool": rbac.PermAITools, "agent": rbac.PermAITools, "mcp_server": rbac.PermAITools,
	}[object]
	level := map[string]rbac.Levels{"create": rbac.Create, "update": rbac.Update, "delete": rbac.Delete}[verb]
	if !known || level == rbac.None {
		return nil
	}
	return &rbac.Grant{Permission: p, Level: level}
}

type logEntry struct {
	ID   Scalar    `json:"id"`
	Time logTime   `json:"created_at"`
	Type EntryType `json:"type"`
	User struct {
		Email rbac.Email `json:"email"`
	} `json:"user"`
}

// logTime is a time as text or as a number of milliseconds. It stays zero if it is neither.
type logTime struct{ time.Time }

func (t *logTime) UnmarshalJSON(data []byte) error {
	text := strings.Trim(string(data), `"`)
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		t.Time = time.UnixMilli(n)
	}
	for _, layout := range []string{"2006-01-02 15:04:05Z0700", "2006-01-02 15:04:05Z07:00", time.RFC3339} {
		if parsed, err := time.Parse(layout, text); err == nil {
			t.Time = parsed
		}
	}
	return nil
}

// Past returns the team as it was at a time. The state need only hold the given member.
type Past func(rbac.Email, time.Time) (*rbac.State, error)

// Activity reads the audit log of each of the instance's workspaces back to a time, and compares it with a whole team.
// It fails if no log can be read.
func (c *Client) Activity(
	ctx context.Context, in *Instance, since time.Time, now *rbac.State, past Past,
) (*Activity, error) {
	a := &Activity{Since: since}
	for i, stored := range in.Pull.Match(&now.Team) {
		w := in.workspaces[i]
		name := cmp.Or(rbac.Place{Workspace: stored}.Name().Workspace, w.Name)
		entries, oldest, err := c.readLog(ctx, w.route("/audit_log"), since)
		if fault.Is(err, fault.Forbidden) {
			a.Unread = append(a.Unread, name)
			a.warn(name, "was not checked: Xano answered 403, and it takes Read on Workspace Logs")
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
		return nil, a.nothingRead()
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

func (a *Activity) nothingRead() error {
	why := "Xano lists no workspace for this token"
	if len(a.Unread) > 0 {
		why = "Xano answered 403 for " + english.Some(a.Unread, 5)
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
	var stranger *Finding // a person who is not in the store is reported, whatever they did
	for _, e := range entries {
		grant, isInferred := c.requiredGrant(e)
		if grant != nil && found[*grant] {
			continue
		}
		switch finding, err := c.checkEntry(e, grant); {
		case err != nil:
			return err
		case finding == nil:
		case finding.Stranger && !isInferred:
			finding.Grant = nil
			stranger = cmp.Or(stranger, finding)
		default:
			c.Findings, found[*grant] = append(c.Findings, *finding), true
		}
	}
	if stranger != nil && len(found) == 0 {
		c.Findings = append(c.Findings, *stranger)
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

// checkEntry returns a finding, unless the store gives the person the grant now or gave it at the time of the entry. If
// the grant is nil, being a member is enough.
func (c logChecker) checkEntry(e logEntry, grant *rbac.Grant) (*Finding, error) {
	finding := &Finding{
		Email: e.User.Email, Workspace: c.name, Grant: grant, Stranger: true, Type: e.Type, Time: e.Time.Time,
	}
	allows := func(s *rbac.State) bool {
		m := s.FindMember(e.User.Email)
		if m == nil || grant == nil {
			return m != nil
		}
		finding.Stranger = false
		place := s.PlaceByID(rbac.PlaceID{Workspace: c.workspace.ID})
		return s.Allows(rbac.Question{Member: m, Topic: rbac.Topic{Grant: *grant}, Place: place})
	}
	if allows(c.now) {
		return nil, nil
	}
	if e.Time.IsZero() {
		return finding, nil
	}
	then, err := c.past(e.User.Email, e.Time.Time)
	if err != nil || allows(then) {
		return nil, err
	}
	return finding, nil
}
