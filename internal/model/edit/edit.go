// Package edit turns what was asked into what happens. An Edit is a plain value
// that can be sent as JSON; Run, which is pure, works out its changes from a
// state and checks the model's rules on the result.
package edit

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/expect"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// Edit is a request to change a team.
type Edit interface {
	// Scope says what must be loaded to work the edit out.
	Scope() rbac.Scope

	apply(w *work) error
}

// Past returns a store's history from one revision to another, newest first, with the changes.
// If subjects are given, it has only the changes to those.
type Past func(from, to rbac.Revision, subjects ...rbac.ID) ([]rbac.Entry, error)

// Outcome is what an edit does, as it is reported.
type Outcome struct {
	Revision rbac.Revision // the store's; Run leaves it as it was found
	Time     time.Time     // of the write, by the store's clock
	Changes  []rbac.Change
	impact.Impact
	Remarks  []Remark
	Warnings []string

	ChangesFreeze bool // the write begins, moves or ends a freeze, which it can do with no change to any member
}

// IsEmpty reports whether the write does nothing, and so makes no revision.
func (o Outcome) IsEmpty() bool { return len(o.Changes) == 0 && !o.ChangesFreeze }

// Result is an Outcome with all that led to it.
type Result struct {
	Outcome
	After       *rbac.Stored
	Summary     string
	Undoes      rbac.Revision
	FreezeSteps []rbac.FreezeStep // those that the write adds

	Expectations []expect.Result
	Judged       *rbac.State // the team that the expectations were checked against

	// NeedsDates is set if a release that knew nothing of members' dates and of limits would have done something else.
	NeedsDates bool
}

// Run works out an edit, and refuses it if it would break an expectation that it carries.
func Run(s *rbac.Stored, e Edit, past Past) (Result, error) {
	result, err := Plan(s, e, past)
	if err != nil {
		return Result{}, err
	}
	if broken := expect.Broken(result.Expectations); len(broken) > 0 {
		return Result{}, refuseBroken(broken)
	}
	return result, nil
}

// Plan is Run, but it leaves broken expectations for the caller to show.
func Plan(s *rbac.Stored, e Edit, past Past) (Result, error) {
	w, after, err := applyToDraft(s, e, past)
	if err != nil {
		return Result{}, err
	}
	if s.HasAdmin() && !after.HasAdmin() {
		return Result{}, noAdminLeft(e)
	}
	if err := checkXanoIDs(after); err != nil {
		return Result{}, err
	}
	changes := rbac.Diff(s, after)
	outcome := Outcome{
		Revision: s.Revision,
		Time:     s.Time.UTC(),
		Changes:  changes,
		Impact:   impact.Of(s, after),

		ChangesFreeze: w.changesFreeze,
	}
	w.remarkOnHolders(after, outcome.Dates)
	w.remarkOnEntrants(e, after)
	outcome.Warnings = slices.Concat(w.warnings, w.temporaryNotes.warnings(s, after), warnings(e, after, outcome))
	outcome.Remarks = append(Remarks(e, s, after, outcome), w.remarks...)
	return Result{
		Outcome:      outcome,
		After:        after,
		Summary:      w.label + summarize(outcome),
		Undoes:       w.undoes,
		FreezeSteps:  w.newSteps,
		Expectations: w.expectations,
		Judged:       w.judged,
		NeedsDates:   w.needsDates,
	}, nil
}

// Changes returns how an edit's result would differ from a state, even if a rule would refuse it.
func Changes(s *rbac.Stored, e Edit) (changes []rbac.Change, warnings []string, err error) {
	w, after, err := applyToDraft(s, e, nil)
	if err != nil {
		return nil, nil, err
	}
	return rbac.Diff(s, after), w.warnings, nil
}

func applyToDraft(s *rbac.Stored, e Edit, past Past) (*work, *rbac.Stored, error) {
	if !s.Scope().Covers(e.Scope()) {
		return nil, nil, rbac.ErrOutOfScope
	}
	w := &work{
		Stored: s, draft: s.Draft(), past: past, regular: sync.OnceValue(s.Regular),
		steps: s.FreezeSteps(), workspacesNamed: map[rbac.Email]bool{},
	}
	if err := e.apply(w); err != nil {
		return nil, nil, err
	}
	after, err := w.draft.Finish()
	if err != nil {
		return nil, nil, err
	}
	switch after = after.AfterWrite(s, w.undoes != 0); {
	case w.undoes != 0:
		if after, err = w.withEarlierMarks(after); err != nil {
			return nil, nil, err
		}
	case !IsTemporary(e):
		kept := after.KeepInheritedLimits(s)
		after, w.needsDates = kept, w.needsDates || kept != after
	}
	after, err = w.extendFreezes(after)
	return w, after, err
}

// work is an edit under way. Names are looked up in the state as it was found.
type work struct {
	*rbac.Stored
	draft   *rbac.Draft
	past    Past
	regular func() *rbac.State // the team as it was found, with regular roles

	label            string // leads the revision's summary
	undoes           rbac.Revision
	isFromAccessFile bool
	needsDates       bool

	steps, newSteps []rbac.FreezeStep // all the steps after the write, and those that it adds
	changesFreeze   bool

	expectations []expect.Result
	judged       *rbac.State

	warnings        []string
	remarks         []Remark
	temporaryNotes  temporaryNotes
	stayOut         []*rbac.Member      // their end has passed, and the write does not bring them back
	workspacesNamed map[rbac.Email]bool // the write says which workspaces these members can enter
}

func (w *work) warn(format string, args ...any) {
	w.warnings = append(w.warnings, fmt.Sprintf(format, args...))
}

// isEmpty reports whether nothing was ever made in the store.
func (w *work) isEmpty() bool { return w.NextID() == rbac.FirstID }

// tolerateNames turns each breach of the rules on new names into a warning.
func (w *work) tolerateNames() {
	w.draft.Tolerate = func(breach error) { w.warn("%v; it is kept as it is", breach) }
}

// exists returns the error for creating what is already there, or nil under --if-not-exists.
func exists[S ~string](kind rbac.Kind, name S, tolerated bool) error {
	if tolerated {
		return nil
	}
	return fault.Refusedf("%s %q already exists", kind, name).
		WithHint("Change it with the set command, or pass --if-not-exists to leave it as it is.")
}

// missing returns the error of looking up what is to be removed. Under --if-exists, a name that the team lacks is only
// a warning, so that a mistyped name does not pass unseen. Any other error stays, such as a name that fits two members.
func (w *work) missing(err error, tolerated bool) error {
	if !tolerated || !fault.Is(err, fault.NotFound) {
		return err
	}
	w.warn("%s, so it is skipped", fault.From(err).Message)
	return nil
}

// patch overwrites a value if a new one was given.
func patch[T any](value, given *T) {
	if given != nil {
		*value = *given
	}
}

func refuseBroken(broken []expect.Result) error {
	err := fault.Refusedf("the change would break %s", english.Count(len(broken), "expectation")).
		WithHint("Run plan on the same file to see why.")
	for _, r := range broken {
		err.Problems = append(err.Problems, fault.Problem{At: r.At, Text: r.String()})
	}
	return err
}

func noAdminLeft(e Edit) error {
	way := "Give the Admin role to another member first."
	if i, ok := e.(Import); ok && i.SuspendMissing {
		way = "Whoever the file lacks is suspended, so it must have an Admin."
	}
	return fault.Refusedf("this would leave the instance with no Admin").
		WithHint("%s Only a lasting Admin with no temporary role counts.", way)
}
