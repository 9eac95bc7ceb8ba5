package cmd

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"permctl/internal/backend"
	"permctl/internal/edit"
	"permctl/internal/english"
	"permctl/internal/fault"
	"permctl/internal/rbac"
	"permctl/internal/ui"
	"permctl/internal/view"
)

func (a *app) logCommand() *cobra.Command {
	var q backend.Query
	var member rbac.MemberRef
	var workspace rbac.Name
	var since backend.Moment
	var limit *int
	cmd := command("log [REVISION]", `List the revisions, newest first, or show one in full

		-m and -w follow renames, and also find a member or workspace since removed.`, `
		permctl log --since 7d
		permctl log -m contractor --limit 5
		permctl log 1`, between(0, 1))
	a.memberFlag(cmd, &member, "only those that changed `MEMBER`, or their overrides")
	a.workspaceFlag(cmd, &workspace, "only those that changed something in the workspace `NAME`")
	single(cmd.Flags(), &since, "since", "", "only those from `WHEN` on: a revision, a time, or an age such as 3d", a.moment)
	optional(cmd.Flags(), &limit, "limit", "at most `N` of them", rbac.ParseCount)
	return a.reads(cmd, func(args []string) error {
		if len(args) == 1 {
			if slices.ContainsFunc([]string{"member", "workspace", "since", "limit", "at"}, cmd.Flags().Changed) {
				return usageError(cmd, "a revision is shown whole, and takes no filter")
			}
			return a.showRevision(args[0])
		}
		scope := rbac.Only()
		if member != "" {
			scope = rbac.Only(member)
		}
		s, err := a.load(scope)
		if err != nil {
			return err
		}
		if err := a.filterLog(&q, s, member, workspace); err != nil {
			return err
		}
		if since.Revision != nil && since.Revision.LooksLikeATime() && *since.Revision > s.Revision {
			return rbac.UnknownRevision(*since.Revision, s.Revision)
		}
		var entries []rbac.Entry
		if s.Revision > 0 && (limit == nil || *limit > 0) {
			q.To, q.From, q.Since, q.Limit = s.Revision, valueOr0(since.Revision), valueOr0(since.Time), valueOr0(limit)
			if entries, err = a.backend.History(a.ctx, q); err != nil {
				return err
			}
		}
		empty := noRevisions(since, s.Revision)
		if len(entries) == 0 && a.ForScripts() && !since.IsNow() {
			a.Notef("%s", empty)
		}
		if member != "" && !a.ForScripts() {
			defer a.Aside(func(page *ui.Page) {
				page.Say(ui.Dim, "Their role's values, tenants and the instance can change their access too:")
				page.Commands(fault.Command{"diff", string(member), "--since", cmp.Or(strings.Join(given(cmd, "since"), ""), "7d")})
			})
		}
		return view.Log(a.Printer, entries, empty)
	})
}

// noRevisions says how --since was read, in case that is why nothing was found.
func noRevisions(since backend.Moment, head rbac.Revision) string {
	switch {
	case since.Revision != nil:
		return fmt.Sprintf("No revisions from revision %d on. The store is at revision %d.", *since.Revision, head)
	case since.Time != nil:
		return "No revisions since " + english.Time(*since.Time) + "."
	}
	return "No revisions."
}

func valueOr0[T any](given *T) (value T) {
	if given != nil {
		return *given
	}
	return value
}

func (a *app) filterLog(q *backend.Query, s *rbac.State, member rbac.MemberRef, workspace rbac.Name) error {
	if member != "" {
		var id rbac.ID
		m, err := s.Member(member)
		if err == nil {
			id = m.ID
		} else if id, err = a.formerly(rbac.KindMember, rbac.KeyOf(member), err); err != nil {
			return err
		}
		q.Subjects = []rbac.ID{id}
	}
	if workspace == "" {
		return nil
	}
	w, err := s.Workspace(workspace)
	if err == nil {
		q.Workspace = w.ID
		return nil
	}
	q.Workspace, err = a.formerly(rbac.KindWorkspace, rbac.KeyOf(workspace), err)
	return err
}

// formerly finds what last had a name that is unknown now, or else returns that error.
func (a *app) formerly(kind rbac.Kind, name rbac.Key, unknown error) (rbac.ID, error) {
	if !fault.Is(unknown, fault.NotFound) {
		return 0, unknown
	}
	entries, err := a.backend.History(a.ctx, backend.Query{Kind: kind, Changes: true})
	if err != nil {
		return 0, err
	}
	for _, e := range entries {
		for _, c := range e.Changes {
			if rbac.KeyOf(c.Name) == name || kind == rbac.KindMember && rbac.KeyOf(rbac.Email(c.Name).Local()) == name {
				return c.Subject, nil
			}
		}
	}
	return 0, unknown
}

func (a *app) showRevision(arg string) error {
	revision, err := backend.ParseRevision(arg)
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
	before, err := after.Stored().Rewind(revision-1, entries)
	if err != nil {
		return err
	}
	return view.ShowRevision(a.Printer, entries[0], rbac.Effect(before, after.Stored()))
}

func (a *app) undoCommand() *cobra.Command {
	cmd := command("undo REVISION", `Put back the values from before a revision

		The undo is a new revision, and brings back all that a removal took along, but for
		tokens. It is refused if a later revision changed one of those values, or depends
		on something that it would remove. For a temporary write, it ends early what that
		began, whatever was laid over it since.`, `
		permctl undo 2 --dry-run
		permctl undo 2 --yes --reason "set on the wrong member"`, exactly(1))
	return a.writes(cmd, func(args []string) (write, error) {
		revision, err := backend.ParseRevision(args[0])
		return write{edit: edit.Undo{Revision: revision}, care: removal}, err
	})
}
