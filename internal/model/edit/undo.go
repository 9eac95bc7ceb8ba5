package edit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Undo puts back the values from before a revision, as a new revision.
// For a temporary write, it ends the values that the write began, whatever was laid over them since.
type Undo struct {
	Revision rbac.Revision `json:"revision"`
}

// Scope needs the whole team.
func (Undo) Scope() rbac.Scope { return rbac.Everything() }

func (e Undo) apply(w *work) error {
	if e.Revision < 1 || e.Revision > w.Revision {
		return rbac.UnknownRevision(e.Revision, w.Revision)
	}
	entries, err := w.past(e.Revision, w.Revision)
	if err != nil {
		return err
	}
	if len(entries) != int(w.Revision-e.Revision)+1 {
		return fmt.Errorf("the history from revision %d on is not whole", e.Revision)
	}
	u := undoRequest{entries[len(entries)-1], NotUndone(entries[:len(entries)-1], e.Revision), w.Members()}
	if err := u.checkNotUndone(); err != nil {
		return err
	}
	if err := w.markStepsUndone(u.target); err != nil {
		return err
	}
	if u = u.withoutMovedExtensions(w.steps); u.isOfTemporaryWrite() {
		u.target.Changes, err = u.changesToTakeBack(w)
	} else {
		err = cmp.Or(u.checkUnchanged(), u.checkMembersUnused())
	}
	if err != nil {
		return err
	}
	w.label, w.undoes = fmt.Sprintf("undo %d: ", e.Revision), e.Revision
	err = w.draft.Revert(u.target.Changes)
	if err == nil {
		err = w.followUndoneFreezes(u)
	}
	if err == nil {
		_, err = w.draft.Finish()
	}
	return u.nameTheCause(err)
}

// withEarlierMarks takes the team as an undo has left it. An undo can give a start or an end back to a member who was
// loaded without marks, or who had been removed, so the marks of those members are worked out from the history.
func (w *work) withEarlierMarks(after *rbac.Stored) (*rbac.Stored, error) {
	hadMarks := w.NeedMarks()
	members := slices.DeleteFunc(after.NeedMarks(), func(id rbac.ID) bool { return slices.Contains(hadMarks, id) })
	if len(members) == 0 {
		return after, nil
	}
	history, err := w.past(1, w.Revision, members...)
	undo := rbac.Entry{Time: w.Time, Undoes: w.undoes, Changes: rbac.Diff(w.Stored, after)}
	history = append([]rbac.Entry{undo}, history...)
	isOfOthers := func(c rbac.Change) bool { return !c.IsToOwnRole() || !slices.Contains(members, c.Subject) }
	for i, e := range history {
		history[i].Changes = slices.DeleteFunc(slices.Clone(e.Changes), isOfOthers)
	}
	return after.WithMarks(history), err
}

// undoRequest is the revision to undo, and those that still count after it, newest first.
type undoRequest struct {
	target  rbac.Entry
	later   []rbac.Entry
	members []*rbac.Member // as they are before the undo
}

// NotUndone takes the revisions after a target, and drops each revision that was undone, together
// with its undo. This lets several revisions be undone in turn.
func NotUndone(later []rbac.Entry, target rbac.Revision) (kept []rbac.Entry) {
	undone := map[rbac.Revision]bool{}
	for _, e := range later {
		switch {
		case undone[e.Revision]:
		case e.Undoes > target:
			undone[e.Undoes] = true
		default:
			kept = append(kept, e)
		}
	}
	return kept
}

func (u undoRequest) checkNotUndone() error {
	if i := slices.IndexFunc(u.later, func(e rbac.Entry) bool { return e.Undoes == u.target.Revision }); i >= 0 {
		undo := u.later[i].Revision
		return fault.Refusedf("revision %d cannot be undone: revision %d has undone it already",
			u.target.Revision, undo).
			WithHint("To have it back, undo that one:").WithCommand("undo", undo.String())
	}
	return nil
}

const hasChanged = "has since changed"

// checkUnchanged refuses to undo a value that has changed since. It treats all the temporary values of a cell
// as a single value, because an old value put back among newer ones would be out of order.
func (u undoRequest) checkUnchanged() error {
	whole := func(a rbac.Address) rbac.Address {
		a.Number = 0
		return a
	}
	ours := make(map[rbac.Address]bool, len(u.target.Changes))
	for _, c := range u.target.Changes {
		ours[whole(c.Address)] = true
	}
	return u.refuseFor(hasChanged, func(c rbac.Change) bool { return ours[whole(c.Address)] })
}

// checkMembersUnused refuses to remove a member who has since been given
// overrides or tenant roles. Those are part of the member, and would be removed unnoticed.
func (u undoRequest) checkMembersUnused() error {
	created, seen := map[rbac.ID]bool{}, map[rbac.Address]bool{}
	for _, c := range u.target.Changes {
		created[c.Subject] = created[c.Subject] || c.Creates()
	}
	return u.refuseFor(dependsOn, func(c rbac.Change) bool {
		newest := !seen[c.Address]
		seen[c.Address] = true
		return newest && c.InLayer() && c.After.Set && created[c.Subject]
	})
}

const dependsOn = "depends on what it would remove, with"

// nameTheCause turns a clash with the present team into a refusal that names the revision behind it.
func (u undoRequest) nameTheCause(err error) error {
	var refusal error
	if taken, ok := errors.AsType[*rbac.TakenError](err); ok {
		did := "has since given the same name to"
		if taken.Kind == rbac.KindMember {
			did = "has since given the same email to a different"
		}
		refusal = u.refuseFor(did, func(c rbac.Change) bool {
			return c.Subject == taken.By && !c.InLayer() && c.After.Text == string(c.Name)
		})
	}
	if dangling, ok := errors.AsType[*rbac.DanglingError](err); ok {
		createsIt := func(c rbac.Change) bool { return c.Creates() && c.Subject == dangling.To }
		removesIt := func(c rbac.Change) bool { return c.Removes() && c.Subject == dangling.To }
		if slices.ContainsFunc(u.target.Changes, createsIt) {
			refusal = u.refuseFor(dependsOn, func(c rbac.Change) bool {
				refersTo := []rbac.ID{c.Place.Workspace, c.Place.Tenant, c.After.Role}
				return c.Subject == dangling.From && c.After.Set && slices.Contains(refersTo, dangling.To)
			})
		} else {
			refusal = u.refuseFor("has since removed", removesIt)
		}
	}
	if refusal != nil {
		return refusal
	}
	return err
}

// refuseFor names the newest later revision with a change that stands in the way, or returns nil.
func (u undoRequest) refuseFor(did string, blocks func(rbac.Change) bool) error {
	for _, e := range u.later {
		i := slices.IndexFunc(e.Changes, blocks)
		if i < 0 {
			continue
		}
		if err := u.checkNotReplaced(e.Changes[i].Subject); err != nil {
			return err
		}
		return fault.Refusedf("revision %d cannot be undone: revision %d %s %s",
			u.target.Revision, e.Revision, did, e.Changes[i].Target()).
			WithHint("Undo that one first, or make the change by hand. To see it:").
			WithCommand("log", e.Revision.String())
	}
	return nil
}

// checkNotReplaced refuses if a later revision removed a member, and another member now has their email. The usual
// refusal would seem to be about the member who is on the team now.
func (u undoRequest) checkNotReplaced(member rbac.ID) error {
	removes := func(c rbac.Change) bool { return c.Kind == rbac.KindMember && c.Subject == member && c.Removes() }
	for _, e := range u.later {
		i := slices.IndexFunc(e.Changes, removes)
		if i < 0 {
			continue
		}
		email := e.Changes[i].Name
		key := rbac.KeyOf(email)
		hasTheEmail := func(m *rbac.Member) bool { return m.ID != member && rbac.KeyOf(m.Email) == key }
		if slices.ContainsFunc(u.members, hasTheEmail) {
			return fault.Refusedf("revision %d cannot be undone: revision %d has since removed %s, "+
				"and the %[3]s on the team now is a different member with the same email",
				u.target.Revision, e.Revision, email).
				WithHint("The new member got nothing from the removed member. "+
					"If they need a change, make it by hand. To see the removal:").
				WithCommand("log", e.Revision.String())
		}
	}
	return nil
}
