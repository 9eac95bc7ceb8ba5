package xano

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
)

// Activity is what Xano's audit logs show against a store.
type Activity struct {
	Findings []Finding
	Warnings []string

	Since                    time.Time
	Judged, Unjudged, Nobody int // entries; the last have no user
}

// Finding is someone who did what the store denies them, or who is not in it.
type Finding struct {
	Email     rbac.Email
	Workspace rbac.Name
	Grant     *rbac.Grant // nil if it is not known what the entry needs
	Stranger  bool

	// Of their newest such entry.
	Type EntryType
	Time time.Time
}

// EntryType says what was done, as in "table:update".
type EntryType string

// grant infers what doing it needs, or returns nil.
func (t EntryType) grant() *rbac.Grant {
	thing, verb, _ := strings.Cut(string(t), ":")
	p, known := map[string]rbac.Permission{
		"table": rbac.PermDatabase, "query": rbac.PermAPI, "apigroup": rbac.PermAPI, "function": rbac.PermFunctions, "addon": rbac.PermAddons,
		"task": rbac.PermTasks, "tool": rbac.PermAITools, "agent": rbac.PermAITools, "mcp_server": rbac.PermAITools, "release": rbac.PermReleases,
	}[thing]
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

// Past returns at least one member of the team as it was at a time.
type Past func(rbac.Email, time.Time) (*rbac.State, error)

// Activity reads the audit log of each of the instance's workspaces back to a time, and holds it against a whole team.
func (c *Client) Activity(ctx context.Context, in *Instance, since time.Time, now *rbac.State, past Past) (*Activity, error) {
	a := &Activity{Since: since}
	for i, stored := range in.Pull.Match(&now.Team) {
		w := in.workspaces[i]
		entries, err := readPages(ctx, c, w.route("/audit_log"), "items", func(e logEntry) (rbac.Key, bool) {
			return rbac.Key(fmt.Sprint(e)), e.Time.IsZero() || !e.Time.Before(since)
		})
		if fault.Is(err, fault.Forbidden) {
			a.Warnings = append(a.Warnings, fmt.Sprintf("the audit log of %s was not checked: Xano answered 403, and it takes Read on Workspace Logs", w.Name))
		} else if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(entries, func(e logEntry) bool { return e.Time.IsZero() }) {
			a.Warnings = append(a.Warnings, fmt.Sprintf("the audit log of %s has times that cannot be read; those entries were held against the present alone", w.Name))
		}
		j := judge{Activity: a, now: now, past: past, workspace: stored, name: cmp.Or(rbac.Place{Workspace: stored}.Name().Workspace, w.Name)}
		for _, theirs := range lists.GroupBy(entries, func(e logEntry) rbac.Key { return rbac.KeyOf(e.User.Email) }) {
			if err := j.person(theirs); err != nil {
				return nil, err
			}
		}
	}
	return a, nil
}

// judge weighs the entries of one workspace.
type judge struct {
	*Activity
	now       *rbac.State
	past      Past
	workspace *rbac.Workspace // nil if the store lacks it
	name      rbac.Name
}

func (j judge) person(entries []logEntry) error {
	if entries[0].User.Email == "" {
		j.Nobody += len(entries)
		return nil
	}
	found := map[rbac.Grant]bool{}
	var unjudged []logEntry
	for _, e := range entries {
		grant := e.Type.grant()
		if grant == nil || j.workspace == nil {
			j.Unjudged, unjudged = j.Unjudged+1, append(unjudged, e)
			continue
		}
		if j.Judged++; found[*grant] {
			continue
		}
		finding, err := j.entry(e, grant)
		if err != nil {
			return err
		}
		if finding != nil {
			j.Findings, found[*grant] = append(j.Findings, *finding), true
		}
	}
	if len(found) > 0 || len(unjudged) == 0 {
		return nil
	}
	finding, err := j.entry(unjudged[0], nil) // whatever they did, a stranger is worth knowing of
	if finding != nil {
		j.Findings = append(j.Findings, *finding)
	}
	return err
}

// entry returns nil if the store lets the person do it now, or did then. With no grant, being a member is enough.
func (j judge) entry(e logEntry, grant *rbac.Grant) (*Finding, error) {
	finding := &Finding{Email: e.User.Email, Workspace: j.name, Grant: grant, Stranger: true, Type: e.Type, Time: e.Time.Time}
	allows := func(s *rbac.State) bool {
		m := s.FindMember(e.User.Email)
		if m == nil || grant == nil {
			return m != nil
		}
		finding.Stranger = false
		place := s.PlaceByID(rbac.PlaceID{Workspace: j.workspace.ID})
		return s.Allows(rbac.Question{Member: m, Topic: rbac.Topic{Grant: *grant}, Place: place})
	}
	if allows(j.now) {
		return nil, nil
	}
	if e.Time.IsZero() {
		return finding, nil
	}
	then, err := j.past(e.User.Email, e.Time.Time)
	if err != nil || allows(then) {
		return nil, err
	}
	return finding, nil
}

// Summary says how much of the logs was judged.
func (a *Activity) Summary() string {
	return fmt.Sprintf("Audit logs since %s: %s judged, by what each type of entry is inferred to need; %s of other types and %s with no user not judged. "+
		"Reads, record edits and changes to the team are not in the logs.", english.Time(a.Since), english.Number(a.Judged), english.Number(a.Unjudged), english.Number(a.Nobody))
}
