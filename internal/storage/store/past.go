package store

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// loadAt returns what is in force at a moment. A revision is seen at its own time.
func (t *tx) loadAt(scope rbac.Scope, at backend.Moment) (*rbac.State, error) {
	revision, err := t.revisionAt(at)
	if err != nil {
		return nil, err
	}
	asOf := *cmp.Or(at.Time, &t.now)
	if at.Time == nil && at.Revision != nil {
		madeAt, err := t.madeAt(revision)
		if err != nil {
			return nil, err
		}
		asOf = timeOf(madeAt)
	}
	state, err := t.storedAt(scope, revision)
	if err != nil {
		return nil, err
	}
	if revision != t.revision || asOf.Before(t.now) {
		if state, err = t.withMarksAndFreezes(state.AsOf(asOf)); err != nil {
			return nil, err
		}
	}
	return state.At(asOf), nil
}

// storedAt loads the present, and takes the later revisions back.
func (t *tx) storedAt(scope rbac.Scope, revision rbac.Revision) (*rbac.Stored, error) {
	switch {
	case revision == t.revision:
		return t.load(scope)
	case revision == 0:
		return t.newStored(rbac.Snapshot{NextID: t.nextID, Scope: scope, Instance: rbac.DefaultInstance()})
	case !scope.Everyone && scope.HoldersOf == "":
		return t.membersAt(scope.Members, revision)
	case scope.Narrow && scope.Workspace == "":
		return t.rosterAt(revision)
	}
	later, err := t.history(backend.Query{From: revision + 1, Changes: true})
	if err != nil {
		return nil, err
	}
	if len(later) != int(t.revision-revision) {
		return nil, damaged(t.engine, fmt.Errorf("the history after revision %d is not whole", revision))
	}
	return t.rewind(rbac.Everything(), nil, revision, later)
}

func (t *tx) revisionAt(at backend.Moment) (revision rbac.Revision, err error) {
	switch {
	case at.Revision != nil:
		return *at.Revision, checkRevision(at, t.revision)
	case at.Time != nil:
		const query = "SELECT revision FROM revisions WHERE made_at <= ? ORDER BY made_at DESC LIMIT 1"
		err = t.query(query, args{at.Time.UnixMicro()}, args{&revision}, nil)
		return revision, err
	}
	return t.revision, nil
}

func checkRevision(at backend.Moment, head rbac.Revision) error {
	if at.Revision != nil && (*at.Revision < 0 || *at.Revision > head) {
		return rbac.UnknownRevision(*at.Revision, head)
	}
	return nil
}

func (t *tx) rewind(scope rbac.Scope, also []rbac.ID, to rbac.Revision, later []rbac.Entry) (*rbac.Stored, error) {
	state, err := t.loadValues(scope, also) // today's marks would not be those of the past
	if err != nil {
		return nil, err
	}
	if state, err = state.Rewind(to, later); err != nil {
		return nil, unreadable(t.engine, err)
	}
	return state, nil
}

// rosterAt loads everyone as they were, without their layers.
func (t *tx) rosterAt(revision rbac.Revision) (*rbac.Stored, error) {
	later, err := t.changesToEntities(revision, "1 = 1")
	if err != nil {
		return nil, err
	}
	state, err := t.rewind(rbac.EveryoneIn(""), nil, revision, byRevision(later))
	if err != nil {
		return nil, err
	}
	return t.newStored(state.Snapshot()) // which marks the workspaces that came back as out of scope too
}

// membersAt loads some members as they were. Of the changes to members, it reads only theirs.
func (t *tx) membersAt(refs []rbac.MemberRef, revision rbac.Revision, also ...rbac.ID) (*rbac.Stored, error) {
	wanted := fmt.Sprintf("kind <> 'temporary' AND "+
		"(kind <> 'member' OR field = 'email' AND old_value IS NOT NULL OR %d IN (old_role_id, new_role_id))",
		rbac.Admin)
	entityChanges, err := t.changesToEntities(revision, wanted)
	if err != nil {
		return nil, err
	}
	present, err := t.snapshot(rbac.Only(refs...), also)
	if err != nil {
		return nil, err
	}
	ids, admins := append(rbac.IDs(present.Members), also...), present.Admins
	for _, c := range entityChanges {
		wasCalled := func(ref rbac.MemberRef) bool { return ref.Matches(rbac.Email(c.Before.Text)) }
		if c.Field == rbac.FieldEmail && slices.ContainsFunc(refs, wasCalled) {
			ids = append(ids, c.Subject) // they had the name then
		}
		admins += int(boolToInt(c.Before.Role == rbac.Admin) - boolToInt(c.After.Role == rbac.Admin))
	}
	later := slices.DeleteFunc(entityChanges, func(c revisionChange) bool { return c.Kind == rbac.KindMember })
	if len(ids) > 0 {
		filter := changeFilter(backend.Query{Subjects: ids})
		filter.add("revision > ?", revision)
		keep := func(c revisionChange) { later = append(later, c) }
		if err := t.eachChange(changesTable.selectAll()+filter.where(), filter.params, keep); err != nil {
			return nil, err
		}
	}
	state, err := t.rewind(rbac.Only(refs...), ids, revision, byRevision(later))
	if err != nil {
		return nil, err
	}
	snap := state.Snapshot()
	snap.Admins, snap.Directory = admins, nil
	if missed := unmatched(refs, snap.Members); len(missed) > 0 {
		roster, err := t.rosterAt(revision)
		if err != nil {
			return nil, err
		}
		if more := withDisplayNames(missed, roster.Members(), snap.Members); len(more) > 0 && also == nil {
			return t.membersAt(refs, revision, rbac.IDs(more)...)
		}
		snap.Directory = rbac.Emails(roster.Members())
	}
	return t.newStored(snap)
}

// changesToEntities reads the changes after a revision that meet a condition, other than the changes to members'
// layers.
//
// A revision lists the changes to layers last, and may have millions of them. So the query finds where those changes
// start in each revision, and reads only what comes before.
func (t *tx) changesToEntities(after rbac.Revision, condition string) (changes []revisionChange, _ error) {
	query := `WITH heads AS MATERIALIZED (
			SELECT revision AS number, coalesce((
				SELECT position FROM changes WHERE revision = r.revision ` +
		`AND kind IN ('override', 'tenant_role', 'temporary') AND workspace_id <> 0 ORDER BY position LIMIT 1
			), 2147483647) AS first_layer FROM revisions r WHERE revision > ?)
		SELECT ` + changesTable.columns + ` FROM heads CROSS JOIN changes
		WHERE revision = number AND position < first_layer AND (` + condition + `)`
	err := t.eachChange(query, args{after}, func(c revisionChange) { changes = append(changes, c) })
	return changes, err
}

// byRevision gathers changes into entries, newest first, that have nothing else filled in.
func byRevision(changes []revisionChange) []rbac.Entry {
	slices.SortFunc(changes, func(a, b revisionChange) int {
		return cmp.Or(cmp.Compare(b.revision, a.revision), a.position-b.position)
	})
	groups := lists.GroupBy(changes, func(c revisionChange) rbac.Revision { return c.revision })
	return lists.Map(groups, func(group []revisionChange) rbac.Entry {
		plain := lists.Map(group, func(c revisionChange) rbac.Change { return c.Change })
		return rbac.Entry{Revision: group[0].revision, Changes: plain}
	})
}
