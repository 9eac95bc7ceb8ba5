package view_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"permctl/internal/audit/lint"
	"permctl/internal/audit/review"
	"permctl/internal/base/input"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/explain/ticket"
	"permctl/internal/model/edit"
	"permctl/internal/model/expect"
	"permctl/internal/model/impact"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
	"permctl/internal/xano/steps"
)

// A scene does something to the sample team, and prints a result as a command would, in the printer's format.
type scene func(*story, *ui.Printer) error

// story is a teamtest.Story whose revisions have an actor.
type story struct {
	*teamtest.Story
	t     *testing.T
	start *rbac.State
}

func newStory(t *testing.T) *story {
	s := teamtest.NewStory(t)
	return &story{s, t, s.Now()}
}

// do makes an edit, and returns its outcome as a store would.
func (s *story) do(e edit.Edit, reason string) edit.Outcome {
	s.t.Helper()
	o := s.Do(e).Outcome
	if len(o.Changes) > 0 {
		s.History[0].Actor, s.History[0].Reason = "alice", reason
	}
	o.Revision = s.Team.Revision
	return o
}

func (s *story) member(ref rbac.MemberRef) *rbac.Member {
	return teamtest.Must(s.Now().Member(ref))(s.t)
}

func (s *story) role(name rbac.Name) *rbac.Role { return teamtest.Must(s.Now().Role(name))(s.t) }

func (s *story) ask(ref rbac.MemberRef, topic string, place rbac.PlaceName) rbac.Ask {
	return rbac.Ask{Member: ref, Topic: teamtest.Must(rbac.ParseTopic(topic))(s.t), PlaceName: place}
}

func (s *story) question(ref rbac.MemberRef, topic string, place rbac.PlaceName) rbac.Question {
	return teamtest.Must(s.Now().Question(s.ask(ref, topic, place)))(s.t)
}

func (s *story) explanations() view.Explanations {
	return view.Explanations{Explainer: &explain.Explainer{State: s.Now(), History: s.History, Now: s.Team.Time}}
}

// mark says that Xano matched the team at the start.
func (s *story) mark() backend.Mark {
	return backend.Mark{Revision: s.start.Revision, Time: s.start.Time, Actor: "alice", Marked: s.start.Time}
}

const day = 24 * time.Hour

var (
	everywhere = rbac.PlaceName{}
	shop       = rbac.PlaceName{Workspace: "shop"}
	payroll    = rbac.PlaceName{Workspace: "payroll"}
	acme       = rbac.PlaceName{Workspace: "shop", Tenant: "acme"}

	lasting = edit.Term{}
)

// january is 09:00 UTC on a day of the month in which stories start.
func january(date int) *time.Time { return new(time.Date(2027, 1, date, 9, 0, 0, 0, time.UTC)) }

// The writes.
var (
	newAdmin      = teamtest.Assign("Admin", "dev", lasting)
	suspension    = teamtest.Assign("Suspended", "ci", lasting)
	plannedLeaver = teamtest.Assign("Suspended", "ci", edit.Term{Starting: january(15)})
	joiner        = edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Support", Name: "Noor", Term: edit.Term{Starting: january(11)}}
	fromAndUntil  = teamtest.Set("contractor", "live-datasource+=U", "shop", edit.Term{Starting: january(4), Until: january(6)})
	adminForAWeek = teamtest.Assign("Admin", "support", teamtest.For(7*day))
	smallLoss     = teamtest.Set("support", "content-=U", "shop", lasting)
	removal       = edit.RemoveMembers{Members: []rbac.MemberRef{"contractor"}}
	newWorkspace  = edit.CreateWorkspace{Name: "billing"}
	freeze        = func() edit.Edit {
		e := teamtest.Set("", "api-=CUD functions-=CUD", "shop", teamtest.For(2*day))
		e.Selection = edit.Selection{AllMembers: true}
		return e
	}()
)

func invitation(count int) edit.Invite {
	e := edit.Invite{Role: "Billing"}
	for i := range count {
		e.Emails = append(e.Emails, rbac.Email(fmt.Sprintf("m%02d@example.com", i+1)))
	}
	return e
}

// write reports the last of some edits.
func write(edits ...edit.Edit) scene {
	return func(s *story, p *ui.Printer) error {
		var o edit.Outcome
		for _, e := range edits {
			o = s.do(e, "")
		}
		return view.Report(p, o, func(page *ui.Page) { view.DrawUndo(page, o) })
	}
}

// unlikeChanges is a write with a number of changes, no two of which can share a row.
func unlikeChanges(count int) scene {
	return func(s *story, p *ui.Printer) error {
		invite, rename := invitation(count), edit.Import{File: "people.csv"}
		for i, email := range invite.Emails {
			rename.Rows = append(rename.Rows, edit.ImportRow{Row: i + 2, Email: email, Role: invite.Role, Name: fmt.Sprint("Name ", i+1)})
		}
		return write(invite, rename)(s, p)
	}
}

func preview(e edit.Edit) scene {
	return func(s *story, p *ui.Printer) error {
		p.Aside(func(page *ui.Page) { view.DrawPreview(page, s.do(e, "")) })
		return nil
	}
}

func roleFromTasks(s *story, p *ui.Printer) error {
	d := teamtest.Must(indirect.DesignRole(s.Now(), []rbac.Ask{s.ask("", "record.edit", everywhere)}))(s.t)
	o := s.do(edit.CreateRole{Name: "Editor", Empty: true, Settings: d.Settings()}, "")
	return view.RoleDesign{Grants: d.Kept(d.Values), Beyond: d.Beyond(d.Values)}.Report(p, o, func(*ui.Page) {})
}

// aWeekLater plays a scene after a week that leaves lasting changes, and temporary values ended, in force and to come.
func aWeekLater(then scene) scene {
	return func(s *story, p *ui.Printer) error {
		s.aWeekPasses()
		return then(s, p)
	}
}

func (s *story) aWeekPasses() {
	s.Wait(time.Hour)
	s.do(fromAndUntil, "Mend the orders")
	s.Wait(day)
	s.do(smallLoss, "Read only from now on")
	s.do(edit.RemoveMembers{Members: []rbac.MemberRef{"finance"}}, "")
	s.Wait(6 * day)
	s.do(teamtest.Assign("Admin", "dev", teamtest.For(day)), "On call")
	s.do(joiner, "")
	s.Wait(2 * time.Hour)
}

func can(ref rbac.MemberRef, topic string) scene {
	return func(s *story, p *ui.Printer) error { return view.Can(p, s.Now().Answer(s.question(ref, topic, shop))) }
}

func canIndirectly(ref rbac.MemberRef, topic string) scene {
	return func(s *story, p *ui.Printer) error {
		return view.CanIndirectly(p, s.Now(), s.question(ref, topic, shop))
	}
}

func (s *story) batch() []rbac.Question {
	return []rbac.Question{s.question("contractor", "record.edit", shop), s.question("dev", "workspace.enter", payroll), s.question("owner", "record.edit", acme)}
}

func answers(s *story, p *ui.Printer) error {
	return view.Answers(p, lists.Map(s.batch(), s.Now().Answer))
}

func indirectAnswers(s *story, p *ui.Printer) error {
	return view.IndirectAnswers(p, lists.Map(s.batch(), func(q rbac.Question) indirect.Answer { return indirect.Ask(s.Now(), q) }))
}

// why is what explain is asked.
type why struct {
	member     rbac.MemberRef
	topic      string
	place      rbac.PlaceName
	accessFile string
	indirect   bool
}

func (w why) scene(s *story, p *ui.Printer) error {
	topics, depth, err := explain.ParseTopics(w.topic)
	if err != nil {
		return err
	}
	v := s.explanations()
	v.Depth, v.AccessFile = depth, w.accessFile
	v.Rows = teamtest.Must(explain.Rows(v.State, s.member(w.member), rbac.Ask{PlaceName: w.place}, topics))(s.t)
	if w.indirect {
		return v.PrintReach(p)
	}
	return v.Print(p)
}

func ticketFrom(ref rbac.MemberRef, text string) scene {
	return func(s *story, p *ui.Printer) error {
		v := s.explanations()
		answer := view.TicketAnswer{Ticket: teamtest.Must(ticket.Read(text, v.State, rbac.Ask{}))(s.t)}
		for _, reading := range answer.Readings {
			v.Rows = teamtest.Must(reading.Rows(v.State, s.member(ref)))(s.t)
			answer.Answers = append(answer.Answers, view.ReadingAnswer{Reading: reading, Answer: v})
		}
		return answer.Print(p)
	}
}

func whoCan(topic string, place rbac.PlaceName) scene {
	return func(s *story, p *ui.Printer) error {
		return view.WhoCan(p, s.Now(), teamtest.Must(s.Now().OpenQuestions(s.ask("", topic, place)))(s.t))
	}
}

func whoCanIndirectly(s *story, p *ui.Printer) error {
	return view.WhoCanIndirectly(p, s.Now(), teamtest.Must(s.Now().OpenQuestions(s.ask("", "record.edit", shop)))(s.t))
}

func roleMatrix(s *story, p *ui.Printer) error {
	return view.RoleMatrix(p, []*rbac.Role{s.role("Developer"), s.role("Support"), s.role("Release Bot")})
}

func matrix(via rbac.Via, members []rbac.MemberRef, places ...rbac.PlaceName) scene {
	return func(s *story, p *ui.Printer) error {
		m := view.Matrix{State: s.Now(), Members: lists.Map(members, s.member), Via: via}
		for _, name := range places {
			m.Places = append(m.Places, teamtest.Must(m.State.Place(name))(s.t))
		}
		return m.Print(p)
	}
}

func members(s *story, p *ui.Printer) error {
	return view.Members(p, view.MemberRecords(s.Now(), s.Now().Members()))
}

func oneMember(s *story, p *ui.Printer) error { return view.ShowMember(p, s.Now(), s.member("dev")) }
func roles(s *story, p *ui.Printer) error     { return view.Roles(p, s.Now()) }
func oneRole(s *story, p *ui.Printer) error   { return view.ShowRole(p, s.role("Release Bot")) }
func instance(s *story, p *ui.Printer) error  { return view.ShowInstance(p, s.Now()) }

func workspaces(s *story, p *ui.Printer) error {
	s.do(edit.SetWorkspace{Name: "shop", XanoID: new(rbac.XanoID(7))}, "")
	return view.Workspaces(p, view.WorkspaceRecords(s.Now()))
}

func tenants(s *story, p *ui.Printer) error {
	return view.Tenants(p, view.TenantRecords(s.Now(), s.Now().Workspaces()))
}

func overrides(s *story, p *ui.Printer) error {
	s.do(fromAndUntil, "")
	return view.Overrides(p, view.OverrideRecords(s.Now(), s.Now().Members(), nil))
}

func temporaryValues(s *story, p *ui.Printer) error {
	return view.TemporaryValues(p, view.TemporaryRecords(s.Now(), s.Now().Members(), nil, s.History), s.Team.Time)
}

func temporaryValueToCome(s *story, p *ui.Printer) error {
	s.do(fromAndUntil, "")
	return temporaryValues(s, p)
}

func diff(left, right rbac.MemberRef) scene {
	return func(s *story, p *ui.Printer) error {
		l, r := s.member(left), s.member(right)
		return view.Diff(p, string(l.Email), string(r.Email), s.Now().Differences(l, r, s.Now().Places()))
	}
}

func roleDiff(s *story, p *ui.Printer) error {
	left, right := s.role("Readonly"), s.role("Support")
	return view.RoleDiff(p, left, right, rbac.RoleDifferences(left, right))
}

func diffSince(s *story, p *ui.Printer) error {
	s.Wait(day)
	s.do(teamtest.Set("support", "content-=U export=on", "shop", lasting), "Moves to reporting")
	s.do(teamtest.Set("support", "workspace=none", "payroll", lasting), "")
	m := s.member("support")
	return view.DiffSince(p, explain.Since{
		Member: m, From: s.mark().Moment(), Differences: impact.OfMember(s.start, s.Now(), m.ID, 0), Revisions: s.History,
	})
}

func log(s *story, p *ui.Printer) error { return view.Log(p, s.History, "No revisions.") }

// timeline has one happening of each kind.
func timeline(s *story, p *ui.Printer) error {
	s.do(fromAndUntil, "Mend the orders")
	e, values := s.History[0], rbac.Lives(s.History)
	decided := func(email rbac.Email, d signoff.Decision, note string) signoff.Decided {
		return signoff.Decided{Subject: signoff.Subject{Email: email}, Decision: d, Note: note}
	}
	record := &signoff.Record{
		Reviewer: "Maya", SHA256: "abc123", Revision: &e.Revision, AsOf: *january(7),
		Decisions: []signoff.Decided{decided("ops@example.com", signoff.Keep, ""), decided("dev@example.com", signoff.Change, "Staging only")},
		Undecided: []signoff.Decided{decided("ci@example.com", "", "Whose is this?")},
	}
	token := &backend.TokenDetails{Action: backend.TokenWasMade, ID: "0123abcd", Member: "ci@example.com", Scope: "read", Expires: january(31)}
	event := func(kind backend.EventKind, at *time.Time, revision rbac.Revision, details backend.Details) backend.Event {
		return backend.Event{Kind: kind, Time: *at, Actor: e.Actor, Revision: revision, Details: details}
	}
	reason := backend.Details{Reason: e.Reason}
	return view.Timeline(p, []history.Item{
		{Event: event(backend.TokenEvent, january(9), 0, backend.Details{Token: token})},
		{Event: event(backend.ReviewEvent, january(8), 0, backend.Details{Review: record})},
		{Event: event(backend.EndEvent, january(6), e.Revision, reason), Values: values},
		{Event: event(backend.StartEvent, january(4), e.Revision, reason), Values: values},
		{Event: event(backend.MarkEvent, january(2), e.Revision, backend.Details{AsOf: *january(1)})},
		{Event: event(backend.RevisionEvent, &e.Time, e.Revision, reason), Summary: e.Summary},
	}, "Nothing happened.")
}

func oneRevision(s *story, p *ui.Printer) error {
	o := s.do(fromAndUntil, "Mend the orders")
	return view.ShowRevision(p, s.History[0], o.Impact)
}

func findings(accessFile string) scene {
	return func(s *story, p *ui.Printer) error {
		s.do(teamtest.Set("dev", "api=CRUD", "sandbox", lasting), "")
		return view.Findings(p, s.Now(), teamtest.Must(lint.Run(s.Team, nil))(s.t), accessFile)
	}
}

func (s *story) file(text string) accessfile.File {
	return teamtest.Must(accessfile.Parse(input.File{Name: "access.yaml", Data: []byte(text)}))(s.t)
}

func inAccessFile(rbac.Email) string { return "access.yaml" }

// expectations has one that holds, a wrong no, a wrong yes by a way round, and one with nobody to ask.
func expectations(s *story, p *ui.Printer) error {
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

// plan is of a file that breaks its own expectation.
func plan(s *story, p *ui.Printer) error {
	file := s.file(`version: 1
members:
  support@example.com: {role: Support}
expect:
  - {member: support@example.com, can: record.edit, workspace: shop}
`)
	result := teamtest.Must(edit.Plan(s.Team, file.Apply(false), nil))(s.t)
	v := view.Expectations{Results: result.Expectations, State: result.After.Lasting(), FileWith: inAccessFile}
	return view.Plan(p, result.Outcome, v, func(*ui.Page) {})
}

func (s *story) steps() steps.List {
	return teamtest.Must(steps.Since(s.start, s.Now(), s.History))(s.t)
}

func checklist(s *story, p *ui.Printer) error {
	return view.Checklist{List: s.steps(), State: s.Now(), Since: "the last mark"}.Print(p)
}

func marked(s *story, p *ui.Printer) error {
	return view.Marked(p, backend.Mark{Revision: s.Team.Revision, Time: s.Team.Time, Actor: "alice", Marked: s.Team.Time}, 0, s.steps())
}

// review covers the whole story, in all workspaces or in some. Xano is as it was at the start.
func (s *story) review(only ...rbac.Name) *review.Review {
	in := review.Input{State: s.Now(), Then: s.start, InXano: s.start}
	in.MemberHistory, in.TemporaryHistory = s.historyOf(rbac.KindMember), s.historyOf(rbac.KindTemporary)
	for _, name := range only {
		in.Only = append(in.Only, teamtest.Must(in.State.Workspace(name))(s.t))
	}
	return teamtest.Must(review.New(in))(s.t)
}

func (s *story) historyOf(kind rbac.Kind) (entries []rbac.Entry) {
	for _, e := range s.History {
		e.Changes = slices.DeleteFunc(slices.Clone(e.Changes), func(c rbac.Change) bool { return c.Kind != kind })
		if len(e.Changes) > 0 {
			entries = append(entries, e)
		}
	}
	return entries
}

func reviewOf(only ...rbac.Name) scene {
	return func(s *story, p *ui.Printer) error { return view.Review(p, s.review(only...)) }
}

func reviewApplied(s *story, p *ui.Printer) error {
	emails := func(name rbac.Email) []rbac.Email { return []rbac.Email{name + "@example.com"} }
	return view.FollowUp{
		Change:    []review.Request{{Member: "dev@example.com", Note: "Staging only"}, {Member: "ops@example.com"}},
		Notes:     []review.Request{{Member: "support@example.com", Note: "Ask their manager"}},
		Undecided: emails("support"), Missing: emails("owner"), Gained: emails("contractor"), Gone: emails("left"), Joined: emails("ci"),
	}.Report(p, s.do(teamtest.Assign("Suspended", "finance", lasting), ""), func(*ui.Page) {})
}

// catalog prints the best few entries for some words.
func catalog(words string) scene {
	return func(_ *story, p *ui.Printer) error {
		entries := view.CatalogEntries(words)
		return view.Catalog(p, entries[:min(len(entries), 3)])
	}
}
