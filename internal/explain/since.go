package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"permctl/internal/audit/review"
	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// AccessChanges is how one member's effective access has changed, by any cause.
type AccessChanges struct {
	Member       *rbac.Member
	From         backend.Moment
	Differences  []rbac.Difference // then on the left, and now on the right
	Revisions    []rbac.Entry      // the revisions that caused the differences, newest first, without changes
	TimedChanges []string          // the temporary values that have started or run out since then

	CameAndWent []review.Had // sensitive access that they got since then, and no longer have
}

// ReadAccessChanges compares a member of a state with how they were at an earlier moment.
// If workspace is not 0, it looks at that workspace only.
func ReadAccessChanges(
	ctx context.Context, b backend.Backend, now *rbac.State, m *rbac.Member, workspace rbac.ID, from backend.Moment,
) (AccessChanges, error) {
	then, err := loadMemberAt(ctx, b, m, from)
	if err := cmp.Or(err, from.CheckPast(now.Time)); err != nil {
		return AccessChanges{}, err
	}
	if then.Revision > now.Revision {
		return AccessChanges{}, fault.Invalidf("%s is after the revision that is asked about, %d", from, now.Revision).
			WithHint("Give an earlier one.")
	}
	since := AccessChanges{Member: m, From: from, Differences: impact.OfMember(then, now, m.ID, workspace)}
	type cell struct {
		place      rbac.PlaceID
		permission rbac.Permission
	}
	changed := map[cell]bool{}
	for _, d := range since.Differences {
		changed[cell{d.Place.ID(), d.Permission}] = true
	}
	isChanged := func(d rbac.Difference) bool { return changed[cell{d.Place.ID(), d.Permission}] }
	// This is a binary search. It skips any range of revisions over which none of the changed cells differs.
	var search func(older, newer *rbac.State) error
	search = func(older, newer *rbac.State) error {
		moved := slices.ContainsFunc(impact.OfMember(older, newer, m.ID, workspace), isChanged)
		switch {
		case !moved || older.Revision == newer.Revision:
			return nil
		case older.Revision+1 == newer.Revision:
			entries, err := b.History(ctx, backend.Query{From: newer.Revision, To: newer.Revision})
			since.Revisions = append(since.Revisions, entries...)
			return err
		}
		halfway := (older.Revision + newer.Revision) / 2
		middle, err := loadMemberAt(ctx, b, m, backend.Moment{Revision: &halfway, Time: &now.Time})
		if err != nil {
			return err
		}
		return cmp.Or(search(middle, newer), search(older, middle))
	}
	since.TimedChanges = timedChanges(then, now, m.ID, workspace)
	// Every state is taken as of the same time, so that no revision is blamed for a value that ran out.
	if err := search(then.Stored().At(now.Time), now); err != nil {
		return since, err
	}
	var only []*rbac.Workspace
	if workspace != 0 {
		only = append(only, now.PlaceByID(rbac.PlaceID{Workspace: workspace}).Workspace)
	}
	had, err := review.ReadHad(ctx, b, then, now, only)
	since.CameAndWent = review.CameAndWent(had[m.ID], workspace != 0)
	return since, err
}

// timedChanges words the dates that a member has passed between two states, and their temporary values that have
// started or run out. If workspace is not 0, it leaves out the values in other workspaces.
func timedChanges(then, now *rbac.State, member, workspace rbac.ID) (changes []string) {
	old, m := cmp.Or(then.Stored().MemberByID(member), &rbac.Member{}), now.Stored().MemberByID(member)
	counts := func(t rbac.Temporary) bool {
		return workspace == 0 || t.Cell == rbac.OwnRole() || t.Place.Workspace == workspace
	}
	was, is := old.Dates(then.Time), m.Dates(now.Time)
	if !was.Start.IsZero() && !was.Start.After(now.Time) && is.Start.IsZero() {
		changes = append(changes, "they started on "+when.UTC(was.Start))
	}
	if is.HasEnded() && !was.HasEnded() {
		changes = append(changes, dateWords(is))
	}
	for _, t := range old.BesidesDates(then.Time) {
		if t.InForceAt(then.Time) && !t.InForceAt(now.Time) && counts(t) {
			changes = append(changes, fmt.Sprintf("%s in %s ended on %s",
				then.Describe(t), then.PlaceByID(t.Place).Name(), when.UTC(t.Until)))
		}
	}
	for _, t := range m.BesidesDates(now.Time) {
		if t.InForceAt(now.Time) && t.From.After(then.Time) && counts(t) {
			changes = append(changes, fmt.Sprintf("%s in %s started on %s",
				now.Describe(t), now.PlaceByID(t.Place).Name(), when.UTC(t.From)))
		}
	}
	return changes
}
