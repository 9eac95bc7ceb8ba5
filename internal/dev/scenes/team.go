package scenes

import (
	"slices"
	"time"

	"permctl/internal/audit/lint"
	"permctl/internal/audit/review"
	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/model/edit"
	"permctl/internal/model/expect"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
	"permctl/internal/xano/steps"
)

// Members lists all members.
func Members(s *Story, p *ui.Printer) error {
	return view.Members(p, s.Now(), s.Now().Members())
}

// OneMember shows the member dev.
func OneMember(s *Story, p *ui.Printer) error { return view.ShowMember(p, s.Now(), s.member("dev")) }

// Roles lists all roles.
func Roles(s *Story, p *ui.Printer) error { return view.Roles(p, s.Now()) }

// OneRole shows the role Release Bot.
func OneRole(s *Story, p *ui.Printer) error { return view.ShowRole(p, s.role("Release Bot")) }

// Instance shows the instance's settings.
func Instance(s *Story, p *ui.Printer) error { return view.ShowInstance(p, s.Now()) }

// Workspaces lists the workspaces, of which only shop has a Xano id.
func Workspaces(s *Story, p *ui.Printer) error {
	s.Write(edit.SetWorkspace{Name: "shop", XanoID: new(rbac.XanoID(7))}, "")
	return view.Workspaces(p, record.Workspaces(s.Now()))
}

// Tenants lists all tenants.
func Tenants(s *Story, p *ui.Printer) error {
	return view.Tenants(p, record.Tenants(s.Now(), s.Now().Workspaces()))
}

// Overrides lists the overrides, of which one is temporary.
func Overrides(s *Story, p *ui.Printer) error {
	s.Write(FromAndUntil, "")
	return view.Overrides(p, s.Now(), s.Now().Members(), nil)
}

// TemporaryValues lists everyone's temporary values.
func TemporaryValues(s *Story, p *ui.Printer) error {
	return view.TemporaryValues(p, s.Now(), s.Now().Members(), nil, s.History)
}

// TemporaryValueToCome lists a temporary value that has not started.
func TemporaryValueToCome(s *Story, p *ui.Printer) error {
	s.Write(FromAndUntil, "")
	return TemporaryValues(s, p)
}

// Diff compares two members.
func Diff(left, right rbac.MemberRef) Scene {
	return func(s *Story, p *ui.Printer) error {
		l, r := s.member(left), s.member(right)
		return view.Diff(p, string(l.Email), string(r.Email), s.Now().Differences(l, r, s.Now().Places()))
	}
}

// RoleDiff compares the roles Readonly and Support.
func RoleDiff(s *Story, p *ui.Printer) error {
	left, right := s.role("Readonly"), s.role("Support")
	return view.RoleDiff(p, left, right, rbac.RoleDifferences(left, right))
}

// DiffSince shows what a member gained and lost by two writes.
func DiffSince(s *Story, p *ui.Printer) error {
	s.Wait(day)
	s.Write(teamtest.Set("support", "content-=U export=on", "shop", Lasting), "Moves to reporting")
	s.Write(teamtest.Set("support", "workspace=none", "payroll", Lasting), "")
	m := s.member("support")
	return view.DiffSince(p, explain.AccessChanges{
		Member: m, From: s.Mark().Moment(), Differences: impact.OfMember(s.start, s.Now(), m.ID, 0),
		Revisions: s.History,
	})
}

// Log lists the story's revisions.
func Log(s *Story, p *ui.Printer) error { return view.Log(p, s.History, "No revisions.") }

// Timeline lists one event of each kind.
func Timeline(s *Story, p *ui.Printer) error {
	s.Write(FromAndUntil, "Mend the orders")
	e, values := s.History[0], rbac.Lives(s.History)
	decided := func(email rbac.Email, d signoff.Decision, note string) signoff.Decided {
		return signoff.Decided{Subject: signoff.Subject{Email: email}, Decision: d, Note: note}
	}
	applied := &signoff.Record{
		Reviewer: "Maya", SHA256: "abc123", Revision: &e.Revision, AsOf: *January(7),
		Decisions: []signoff.Decided{
			decided("ops@example.com", signoff.Keep, ""), decided("dev@example.com", signoff.Change, "Staging only"),
		},
		Undecided: []signoff.Decided{decided("ci@example.com", "", "Whose is this?")},
	}
	token := &backend.TokenDetails{
		Action: backend.TokenWasMade, ID: "0123abcd", Member: "ci@example.com", Scope: "read", Expires: January(31),
	}
	event := func(kind backend.EventKind, at *time.Time, revision rbac.Revision, d backend.Details) backend.Event {
		return backend.Event{Kind: kind, Time: *at, Actor: e.Actor, Revision: revision, Details: d}
	}
	reason := backend.Details{Reason: e.Reason}
	return view.Timeline(p, []history.Item{
		{Event: event(backend.TokenEvent, January(9), 0, backend.Details{Token: token})},
		{Event: event(backend.ReviewEvent, January(8), 0, backend.Details{Review: applied})},
		{Event: event(backend.EndEvent, January(6), e.Revision, reason), Values: values},
		{Event: event(backend.StartEvent, January(4), e.Revision, reason), Values: values},
		{Event: event(backend.MarkEvent, January(2), e.Revision, backend.Details{AsOf: *January(1)})},
		{Event: event(backend.RevisionEvent, &e.Time, e.Revision, reason), Summary: e.Summary},
	}, "Nothing happened.")
}

// OneRevision shows a temporary write in full.
func OneRevision(s *Story, p *ui.Printer) error {
	o := s.Write(FromAndUntil, "Mend the orders")
	return view.ShowRevision(p, s.History[0], o.Impact)
}

// Findings lints the team. With the name of an access file, the fixes are lines for that file.
func Findings(accessFile string) Scene {
	return func(s *Story, p *ui.Printer) error {
		s.Write(teamtest.Set("dev", "api=CRUD", "sandbox", Lasting), "")
		return view.Findings(p, s.Now(), teamtest.Must(lint.Run(s.Team, nil))(s.t), accessFile)
	}
}

func (s *Story) file(text string) accessfile.File {
	return teamtest.Must(accessfile.Parse(input.File{Name: "access.yaml", Data: []byte(text)}))(s.t)
}

func inAccessFile(rbac.Email) string { return "access.yaml" }

// Expectations checks four expectations: the first holds, the second gets a wrong no, the third is broken by an
// indirect way, and the fourth has nobody to ask.
func Expectations(s *Story, p *ui.Printer) error {
	file := s.file(`version: 1
expect:
  - {role: Developer, cannot: workspace.enter, workspace: payroll}
  - {member: contractor@example.com, can: record.edit, workspace: shop}
  - {member: contractor@example.com, cannot: record.edit, workspace: shop, indirect: true}
  - {role: Readonly, cannot: record.edit, workspace: shop}
`)
	results := teamtest.Must(expect.Check(s.Now(), file.Expect))(s.t)
	return view.Expectations{Results: results, State: s.Now(), FileWith: inAccessFile}.Print(p)
}

// Plan shows the plan for a file that breaks its own expectation.
func Plan(s *Story, p *ui.Printer) error {
	file := s.file(`version: 1
members:
  support@example.com: {role: Support}
expect:
  - {member: support@example.com, can: record.edit, workspace: shop}
`)
	result := teamtest.Must(edit.Plan(s.Team, file.Apply(false), nil))(s.t)
	v := view.Expectations{Results: result.Expectations, State: result.Judged, FileWith: inAccessFile}
	return view.Plan(p, result.Outcome, v, func(*ui.Page) {})
}

// Steps lists what to do in Xano, if Xano is as the team was at the start.
func (s *Story) Steps() steps.List {
	return teamtest.Must(steps.Since(s.start, s.Now(), s.History))(s.t)
}

// Checklist prints the story's Steps.
func Checklist(s *Story, p *ui.Printer) error {
	return view.Checklist{List: s.Steps(), State: s.Now(), Since: "the last mark"}.Print(p)
}

// Marked marks the story's Steps as done.
func Marked(s *Story, p *ui.Printer) error {
	mark := backend.Mark{Revision: s.Team.Revision, Time: s.Team.Time, Actor: "alice", Marked: s.Team.Time}
	return view.Marked(p, mark, 0, s.Steps())
}

// Review covers the whole story, in all workspaces or in some. Xano is as it was at the start.
func (s *Story) Review(only ...rbac.Name) *review.Review {
	in := review.Input{State: s.Now(), Then: s.start, InXano: s.start}
	in.MemberHistory, in.TemporaryHistory = s.historyOf(rbac.KindMember), s.historyOf(rbac.KindTemporary)
	for _, name := range only {
		in.Only = append(in.Only, teamtest.Must(in.State.Workspace(name))(s.t))
	}
	return teamtest.Must(review.New(in))(s.t)
}

func (s *Story) historyOf(kind rbac.Kind) (entries []rbac.Entry) {
	for _, e := range s.History {
		e.Changes = slices.DeleteFunc(slices.Clone(e.Changes), func(c rbac.Change) bool { return c.Kind != kind })
		if len(e.Changes) > 0 {
			entries = append(entries, e)
		}
	}
	return entries
}

// ReviewOf prints the review of some workspaces, or of all.
func ReviewOf(only ...rbac.Name) Scene {
	return func(s *Story, p *ui.Printer) error { return view.Review(p, s.Review(only...)) }
}

// ReviewApplied reports a review that suspends one member, and leaves every kind of follow-up.
func ReviewApplied(s *Story, p *ui.Printer) error {
	emails := func(name rbac.Email) []rbac.Email { return []rbac.Email{name + "@example.com"} }
	return view.FollowUp{
		Change:    []review.Request{{Member: "dev@example.com", Note: "Staging only"}, {Member: "ops@example.com"}},
		Notes:     []review.Request{{Member: "support@example.com", Note: "Ask their manager"}},
		Undecided: emails("support"), Missing: emails("owner"), Gained: emails("contractor"),
		Gone: emails("left"), Joined: emails("ci"),
	}.Report(p, s.Write(teamtest.Assign("Suspended", "finance", Lasting), ""), func(*ui.Page) {})
}

// Catalog prints the best few entries for some words.
func Catalog(words string) Scene {
	return func(_ *Story, p *ui.Printer) error {
		entries := view.CatalogEntries(words)
		return view.Catalog(p, entries[:min(len(entries), 3)])
	}
}
