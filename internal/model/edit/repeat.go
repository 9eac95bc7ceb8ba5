package edit

import (
	"cmp"
	"fmt"
	"sync"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// repeats decides what a temporary write does to the values that it repeats.
//
// A repeat moves the end of a grant, and it lengthens a limit. It shortens a limit only if it covers all that the
// limit's own write covered, and it never shortens the wait for a start. Otherwise the new value lies on top. So an
// hour's limit on one member does not cut their part of a fortnight's freeze to an hour.
type repeats struct {
	*work
	members []*rbac.Member // whom the write is to
	cells   cells

	isFreeze   bool
	sameFreeze rbac.Revision // the freeze that this write only gives new dates, if there is one

	freezes  func() []*freeze
	covered  map[rbac.Revision]bool
	lives    map[rbac.ID]map[rbac.Address]rbac.Life
	outlasts []longerLimit
}

// longerLimit is a limit that stays beneath a shorter repeat of it.
type longerLimit struct {
	member   rbac.Email
	revision rbac.Revision
	until    time.Time
}

func (r *repeats) lay(m *rbac.Member, t rbac.Temporary) (hasEffect bool, err error) {
	hasEffect = r.Lay(m, t, func(old rbac.Temporary) bool {
		mayMove, failure := r.mayMove(m, old, t)
		err = cmp.Or(err, failure)
		return mayMove
	})
	return hasEffect, err
}

func (r *repeats) mayMove(m *rbac.Member, old, t rbac.Temporary) (bool, error) {
	isShorter := t.Until.Before(old.Until)
	if m.IsDate(old, r.Time) {
		keepsStart := old.Role == rbac.Suspended && isShorter || t.Start(r.Time).Before(old.From)
		if keepsStart {
			r.needsDates = true
			r.warn("%s still starts on %s; member set --starting moves that", m.Email, when.UTC(m.Dates(r.Time).Start))
		}
		return old.Role != rbac.Suspended || !isShorter, nil
	}
	if owner := r.freezeOf(m.ID, old); owner != nil {
		if owner.revision != r.sameFreeze && isShorter {
			r.outlasts = append(r.outlasts, longerLimit{m.Email, owner.revision, old.Until})
		}
		return owner.revision == r.sameFreeze, nil
	}
	switch {
	case r.isFreeze && t.Until.Equal(old.Until): // undoing the freeze must not end the other write's value
		return false, nil
	case !isShorter || !r.IsLimit(m, old):
		return true, nil
	}
	life, isCovered, err := r.coversWriteOf(m, old)
	if !isCovered {
		r.needsDates = true
		r.outlasts = append(r.outlasts, longerLimit{m.Email, cmp.Or(life.Began, &rbac.Entry{}).Revision, old.Until})
	}
	return isCovered, err
}

// freezeOf returns the freeze to which one of a member's values belonged before the write, or nil.
func (r *repeats) freezeOf(member rbac.ID, t rbac.Temporary) *freeze {
	if r.freezes == nil {
		r.freezes = sync.OnceValue(func() []*freeze { return freezesOf(r.FreezeSteps(), r.Time) })
	}
	old := r.MemberByID(member)
	if old == nil {
		return nil
	}
	for _, owned := range valuesOfFreezes(r.freezes(), old, t.Cell, r.Time) {
		if owned.value.Number == t.Number {
			return owned.freeze
		}
	}
	return nil
}

// coversWriteOf reports whether this write covers all that the writes which began and last moved a limit covered.
func (r *repeats) coversWriteOf(m *rbac.Member, limit rbac.Temporary) (_ rbac.Life, isCovered bool, _ error) {
	lives, err := r.livesOf(m.ID)
	life, isKnown := lives[limit.Address(m.ID)]
	if !isKnown {
		return life, false, err
	}
	for _, revision := range []rbac.Revision{life.Began.Revision, life.Set.Revision} {
		if _, isKnown := r.covered[revision]; !isKnown {
			if r.covered[revision], err = r.covers(revision); err != nil {
				return life, false, err
			}
		}
	}
	return life, r.covered[life.Began.Revision] && r.covered[life.Set.Revision], nil
}

// covers reports whether this write is to every value that a revision wrote, and that is still unfinished.
func (r *repeats) covers(revision rbac.Revision) (bool, error) {
	entries, err := r.past(revision, revision)
	if err != nil || len(entries) == 0 {
		return false, err
	}
	isWritten := map[rbac.ID]bool{}
	for _, m := range r.members {
		isWritten[m.ID] = true
	}
	for _, c := range entries[0].Changes {
		if !c.Fate(entries[0].Time).Gives() || isWritten[c.Subject] && r.cells(c.After.Temporary.Cell) {
			continue
		}
		lives, err := r.livesOf(c.Subject)
		life, isKnown := lives[c.Address]
		if err != nil || isKnown && life.Began.Revision <= revision && life.Unfinished(r.Time) {
			return false, err
		}
	}
	return true, nil
}

func (r *repeats) livesOf(member rbac.ID) (map[rbac.Address]rbac.Life, error) {
	if r.lives == nil {
		r.lives, r.covered = map[rbac.ID]map[rbac.Address]rbac.Life{}, map[rbac.Revision]bool{}
	}
	if r.lives[member] == nil && r.past != nil {
		history, err := r.past(1, r.Revision, member)
		if err != nil {
			return nil, err
		}
		r.lives[member] = rbac.LatestLives(rbac.Lives(history))
	}
	return r.lives[member], nil
}

// remark says which longer limits stay, and names the undo that ends each.
func (r *repeats) remark() {
	for _, alike := range lists.GroupBy(r.outlasts, func(l longerLimit) rbac.Revision { return l.revision }) {
		members := lists.Distinct(lists.Map(alike, func(l longerLimit) rbac.Email { return l.member }))
		remark := Remark{
			Kind: Keeps, Who: english.And(members),
			Text: fmt.Sprintf("the same limit stays until %s, since the write that set it covers more than this write.",
				when.UTC(alike[0].until)),
		}
		if revision := alike[0].revision; revision > 0 {
			remark.Advice, remark.Command = "To end all of that limit:", fault.Command{"undo", revision.String()}
		}
		r.remarks = append(r.remarks, remark)
	}
}
