package store

import (
	"slices"
	"sync/atomic"
	"time"

	"permctl/internal/model/rbac"
)

// loadedTeam is a mirror's copy of the team, or why there is none.
type loadedTeam struct {
	state   *rbac.Stored
	inForce atomic.Pointer[teamInForce]
	madeAt  int64 // the revision's time, which tells apart two stores at the same revision number
	err     error
	tried   time.Time
}

// teamInForce is the team in force between two starts or ends of temporary values. A zero time is no limit.
type teamInForce struct {
	state       *rbac.State
	from, until time.Time
}

// at returns the team in force at a time. It works that out again only after a temporary value has started or ended.
func (l *loadedTeam) at(now time.Time) *rbac.State {
	p := l.inForce.Load()
	if p == nil || now.Before(p.from) || !p.until.IsZero() && !now.Before(p.until) {
		p = &teamInForce{state: l.state.At(now)}
		for _, nextChange := range l.state.Times() {
			if now.Before(nextChange) {
				p.until = nextChange
				break
			}
			p.from = nextChange
		}
		l.inForce.Store(p)
	}
	return p.state.Shared(now)
}

// load reads the whole team or, if the store has only moved on a little from the last load,
// the members who have changed.
func (l *loadedTeam) load(t *tx, last *loadedTeam) (err error) {
	if l.madeAt, err = t.madeAt(t.revision); err != nil {
		return err
	}
	members, few, err := t.changedSince(last)
	if err != nil {
		return err
	}
	if !few {
		l.state, err = t.load(rbac.Everything())
		return err
	}
	snap, err := t.snapshot(rbac.Only(), members)
	if err != nil {
		return err
	}
	kept := slices.DeleteFunc(last.state.Members(), func(m *rbac.Member) bool { return slices.Contains(members, m.ID) })
	snap.Scope, snap.Members = rbac.Everything(), append(kept, snap.Members...)
	state, err := t.newStored(snap)
	if err == nil {
		l.state, err = t.withMarksAndFreezes(state)
	}
	return err
}

// changedSince lists the members who have changed since a load. It reports false if they may be many, or the store's
// history has been replaced.
func (t *tx) changedSince(last *loadedTeam) (members []rbac.ID, few bool, _ error) {
	const most = 200
	if last.state == nil || last.state.Revision >= t.revision {
		return nil, false, nil
	}
	if madeAt, err := t.madeAt(last.state.Revision); err != nil || madeAt != last.madeAt {
		return nil, false, err
	}
	const query = "SELECT subject_id FROM changes WHERE revision > ? LIMIT ?"
	members, err := column[rbac.ID](t, query, last.state.Revision, most)
	return members, len(members) < most, err // ids of roles and places are harmless, as they match no member
}
