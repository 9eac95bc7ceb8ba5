package cmd

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// logFlags pick the entries of the log.
type logFlags struct {
	member    rbac.MemberRef
	workspace rbac.Name
	actor     rbac.Actor
	limit     *int
	all       bool
	periodFlags
}

func (a *app) logCommand() *cobra.Command {
	var f logFlags
	cmd := command("log [REVISION]", `List the revisions, newest first, or show one in full

		--all also lists reviews, tokens, marks, and the starts and ends of temporary
		values. -m and -w follow renames, and also find a member or a workspace that has
		been removed.`, `
		permctl log --since 7d
		permctl log --all --since monday --until today
		permctl log --all -m contractor --limit 5
		permctl log 1`, between(0, 1))
	a.memberFlag(cmd, &f.member, "only those that changed `MEMBER`, or their overrides")
	a.workspaceFlag(cmd, &f.workspace, "only those that changed something in the workspace `NAME`")
	singleFlag(cmd.Flags(), &f.actor, "actor", "", "only those that `ACTOR` made", nonEmpty)
	a.periodFlags(cmd, &f.periodFlags, "only those")
	optionalFlag(cmd.Flags(), &f.limit, "limit", "at most `N` of them", rbac.ParseCount)
	cmd.Flags().BoolVar(&f.all, "all", false, "also list what happened outside the revisions")
	return a.reads(cmd, func(args []string) error {
		filters := []string{"member", "workspace", "actor", "since", "until", "limit", "at", "all"}
		switch {
		case len(args) == 1 && slices.ContainsFunc(filters, cmd.Flags().Changed):
			return usageError(cmd, "a revision is shown whole, and takes no filter")
		case f.until != "" && !a.at.IsNow():
			return usageError(cmd, "--at and --until both say where the log ends: give one of them")
		case len(args) == 1:
			return a.showRevision(args[0])
		}
		if err := a.listLog(f); err != nil || f.member == "" || a.ForScripts() {
			return err
		}
		since := cmp.Or(strings.Join(flagValues(cmd, "since"), ""), "7d")
		a.Aside(func(page *ui.Page) {
			page.Say(ui.Dim, "Their role's values, tenants and the instance can change their access too:")
			page.Commands(fault.Command{"diff", string(f.member), "--since", since})
		})
		return nil
	})
}

func (a *app) listLog(f logFlags) error {
	scope := rbac.Only()
	if f.member != "" {
		scope = rbac.Only(f.member)
	}
	s, err := a.load(scope)
	if err != nil {
		return err
	}
	end, err := a.endOfLog(f.periodFlags, s)
	if err != nil {
		return err
	}
	q := history.LogQuery{Actor: f.actor, Query: backend.Query{
		From: valueOrZero(f.since.Revision), To: end.Revision,
		Since: valueOrZero(f.since.Time), Limit: valueOrZero(f.limit),
	}}
	if err := a.filterLog(&q.Query, s, f.member, f.workspace); err != nil {
		return err
	}
	if q.From.LooksLikeATime() && q.From > s.Revision {
		return rbac.UnknownRevision(q.From, s.Revision)
	}
	if f.until != "" || !a.at.IsNow() {
		q.Until = end.Time
	}
	wantsNone := end.Revision == 0 || f.limit != nil && *f.limit == 0
	empty := emptyLogText(f.since, s.Revision)
	if f.until != "" {
		empty = "No revisions in that period, which ends on " + when.UTC(end.Time) + "."
	}
	var found int
	switch {
	case f.all:
		found, err = a.listTimeline(q, end.Time, wantsNone, strings.Replace(empty, "No revisions", "Nothing", 1))
	case wantsNone:
		err = view.Log(a.Printer, nil, empty)
	default:
		var entries []rbac.Entry
		entries, err = history.Log(a.ctx, a.backend, q)
		if err == nil {
			found, err = len(entries), view.Log(a.Printer, entries, empty)
		}
	}
	if err == nil && found == 0 && a.ForScripts() && !f.since.IsNow() {
		a.Notef("%s", empty)
	}
	return err
}

// endOfLog returns the instant of --until, or else that of the state.
func (a *app) endOfLog(f periodFlags, s *rbac.State) (end history.Instant, _ error) {
	until, err := a.periodEnd(f, s)
	if err != nil || until.IsNow() {
		return history.Instant{Time: s.Time, Revision: s.Revision}, err
	}
	bounds := history.Bounds{Since: f.since, Until: until}
	if f.since.IsNow() {
		bounds.Since = until
	}
	if _, end, err = bounds.Instants(a.ctx, a.backend, s.Stored()); err == nil && end.Time.After(s.Time) {
		a.Notef("Any entry after %s is planned, and has not happened yet.", when.UTC(s.Time))
	}
	return end, err
}

func (a *app) listTimeline(q history.LogQuery, end time.Time, wantsNone bool, empty string) (found int, _ error) {
	events, err := storeAs[backend.Events](a, failIfMissing, "log --all", "Use the store that it is applied to.")
	if err != nil {
		return 0, err
	}
	var all []history.Item
	if !wantsNone {
		if all, err = history.Timeline(a.ctx, a.backend, events, q, end); err != nil {
			return 0, err
		}
	}
	return len(all), view.Timeline(a.Printer, all, empty)
}

// emptyLogText says how --since was read, in case that is why nothing was found.
func emptyLogText(since backend.Moment, head rbac.Revision) string {
	switch {
	case since.Revision != nil:
		return fmt.Sprintf("No revisions from revision %d on. The store is at revision %d.", *since.Revision, head)
	case since.Time != nil:
		return "No revisions since " + when.UTC(*since.Time) + "."
	}
	return "No revisions."
}

func valueOrZero[T any](given *T) (value T) {
	if given != nil {
		return *given
	}
	return value
}

func (a *app) filterLog(q *backend.Query, s *rbac.State, member rbac.MemberRef, workspace rbac.Name) (err error) {
	if member != "" {
		id, err := history.MemberID(a.ctx, a.backend, s, member)
		if err != nil {
			return err
		}
		q.Subjects = []rbac.ID{id}
	}
	if workspace != "" {
		q.Workspace, err = history.WorkspaceID(a.ctx, a.backend, s, workspace)
	}
	return err
}

func (a *app) showRevision(arg string) error {
	revision, err := rbac.ParseRevision(arg)
	if err != nil {
		return err
	}
	after, err := a.loadAt(rbac.Everything(), backend.Moment{Revision: &revision})
	if err != nil {
		return err
	}
	entries, err := backend.Past(a.ctx, a.backend)(revision, revision)
	if err != nil {
		return err
	}
	if revision == 0 || len(entries) != 1 {
		return fault.New(fault.NotFound, "there is no revision %d: they count from 1", revision).OrSee("log")
	}
	before, err := history.Before(a.ctx, a.backend, after.Stored(), entries[0].Changes)
	if err != nil {
		return err
	}
	effect := impact.Of(before, after.Stored())
	if a.namesPlacesOfJoiners(edit.Kinds()[entries[0].Edit]) {
		effect = view.WithPlacesOfJoiners(effect, after.Stored())
	}
	return view.ShowRevision(a.Printer, entries[0], effect)
}
