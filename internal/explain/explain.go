// Package explain puts decisions into words. It decides nothing itself.
package explain

import (
	"slices"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// Explainer explains questions about one state.
type Explainer struct {
	State *rbac.State

	// History has the changes to the member asked about and to their roles, up to the state's revision, newest first.
	// See LoadExplainer. Without the history, an explanation does not say who set a value.
	History []rbac.Entry
	Now     time.Time

	// Present is the team as it is now, if State is from the past.
	Present *rbac.State

	// NamesEveryPlace keeps the list of places that share an explanation from being cut short.
	NamesEveryPlace bool

	earlier    []earlierState // see recentStates
	allLives   []rbac.Life    // see temporaryLives
	givers     map[rbac.Address]rbac.Life
	atLastMark *markedMember // see ReadMark

	countsIndirectWays bool // whether the notes about other times and about Xano count indirect ways
}

func (x *Explainer) allows(s *rbac.State, q rbac.Question) bool {
	return indirect.AllowsFunc(x.countsIndirectWays)(s, q)
}

// readHistory fills History, from a function that returns the changes to some subjects.
func (x *Explainer) readHistory(m *rbac.Member, changesTo func([]rbac.ID) ([]rbac.Entry, error)) (err error) {
	subjects := []rbac.ID{0, m.ID, m.Role, x.State.AsStored(m).Role, x.datesOf(m).Role} // 0 is the instance
	for _, layer := range m.Layers {
		subjects = appendIfMissing(subjects, layer.Role)
	}
	if x.History, err = changesTo(subjects); err != nil {
		return err
	}
	// A custom role that the member held recently matters too, since they keep it until they leave the instance.
	known := len(subjects)
	for _, e := range x.recentEntries(m) {
		for _, c := range e.Changes {
			if c.Before.Role >= rbac.FirstID {
				subjects = appendIfMissing(subjects, c.Before.Role)
			}
		}
	}
	if len(subjects) > known {
		x.History, err = changesTo(subjects)
	}
	return err
}

// Explanation is an answer with its reasons. Its JSON is what scripts get.
type Explanation struct {
	rbac.Answer
	Checks []Check         `json:"checks"`
	Fix    []fault.Command `json:"fix"`
	Notes  []string        `json:"notes"`
	InXano *bool           `json:"in_xano"` // the answer when Xano was last marked as matching, if ever

	Decision rbac.Decision `json:"-"`
	Headline string        `json:"-"`
	XanoNote string        `json:"-"` // one of the notes, which is drawn right under the answer
	TimeNote string        `json:"-"` // one of the notes, which is drawn apart from the others
	LiveNote string        `json:"-"` // one of the notes, which the headline has already
	Source   string        `json:"-"` // where the main grant's value comes from
	Lines    []Line        `json:"-"` // the checks, merged and ordered for people to read
	Fixes    []*rbac.Fix   `json:"-"` // one for each workspace that the explanation stands for

	TaskNotes []string   `json:"-"` // the first of the notes: what the member still cannot do, despite a yes
	Admission *Admission `json:"-"`

	at placeLabel
}

// Check is one check in words. OK is nil where the outcome is not known.
type Check struct {
	Code rbac.Code `json:"code"`
	OK   *bool     `json:"ok"`
	Text string    `json:"text"`
}

// CheckResult says whether the checks of a line failed, passed or could not be made. Lines are shown in this order.
type CheckResult uint8

// The results of a check.
const (
	Failed CheckResult = iota
	Unknown
	Passed
)

// Line describes one check, or several checks on the same permission.
type Line struct {
	Result  CheckResult
	Label   string
	Why     []string // the cause first, and then any related facts
	Origins []string // who set the values behind it

	// IsDecisive says that the check fails, or that it is why the answer is yes: the grant itself, or an override.
	IsDecisive bool

	// These are set if the check is on a grant.
	grant  rbac.Grant
	source rbac.Source
}

// IsAbout reports whether the line is about the member's value for a permission.
func (l Line) IsAbout(p rbac.Permission) bool {
	return l.grant.Level != rbac.None && l.grant.Permission == p
}

// Details returns all that the line says after its label.
func (l Line) Details() []string { return slices.Concat(l.Why, l.Origins) }

// Explain answers a question and says why.
func (x *Explainer) Explain(q rbac.Question) Explanation {
	return x.explain([]rbac.Question{q}, placeLabelOf(q.Place.Name()))
}

// OnLive explains the same question on the live datasource. It works out no fix.
func (x *Explainer) OnLive(e Explanation) Explanation {
	q := e.Decision.Question
	q.Datasource = rbac.Live
	return x.wording(x.State.Decide(q), e.at).explanation()
}

// explain explains the first question. The other questions differ only in their place, so only their fixes are added.
func (x *Explainer) explain(alike []rbac.Question, at placeLabel) Explanation {
	w := x.wording(x.State.Decide(alike[0]), at)
	e := w.explanation()
	if !e.Allowed && x.Present == nil {
		for _, q := range alike {
			if fix := x.State.Fix(x.State.Decide(q)); fix != nil {
				e.Fixes, e.Fix = append(e.Fixes, fix), append(e.Fix, cmdline.Fix(fix)...)
			}
		}
	}
	e.Admission = w.admission()
	x.addXanoAndTimeNotes(&e)
	e.TaskNotes = w.taskNotes()
	e.Notes = nonEmpty(slices.Concat(e.TaskNotes, []string{
		e.XanoNote, x.TemporaryNote(w.d.Question), w.datasourceNote(), w.wayInNote(), w.ignoredPlaceNote(),
		w.grantNote(), w.inferredNote(), w.releasesNote(), w.routeNote(),
		w.noFixNote(len(e.Fixes) > 0), e.TimeNote, x.ReentryNote(w.d.Question),
	})...)
	return e
}

// addXanoAndTimeNotes adds the answer in Xano, the note about that answer, and the note about recent changes.
func (x *Explainer) addXanoAndTimeNotes(e *Explanation) {
	q := e.Decision.Question
	if x.atLastMark != nil {
		allowed, _ := x.inXano(q)
		e.InXano = &allowed
	}
	e.TimeNote, e.XanoNote = x.TimeNote(q), x.XanoNote(q)
}

// nonEmpty drops the empty notes, which are the notes that do not apply.
func nonEmpty(notes ...string) []string {
	return slices.DeleteFunc(notes, func(note string) bool { return note == "" })
}

// wording holds a decision while it is put into words.
type wording struct {
	*Explainer
	d rbac.Decision
	placeLabel
	isForToken bool // see Token
}

func (x *Explainer) wording(d rbac.Decision, at placeLabel) *wording {
	return &wording{Explainer: x, d: d, placeLabel: at}
}

func (w *wording) explanation() Explanation {
	d := w.d
	return Explanation{
		Answer:   rbac.Answer{Member: d.Member.Email, Question: d.Topic, PlaceName: d.Place.Name(), Allowed: d.Allowed},
		Checks:   lists.Map(d.Checks, w.check),
		Fix:      []fault.Command{},
		Decision: d,
		Headline: w.headline(),
		LiveNote: w.liveNote(),
		Source:   w.mainSource(),
		Lines:    w.mergedLines(),
		at:       w.placeLabel,
	}
}

func (w *wording) check(c rbac.Check) Check {
	line := w.line(c)
	text := line.Label + ": " + strings.Join(line.Details(), "; ")
	if line.Result == Unknown {
		return Check{Code: c.Code, Text: text}
	}
	return Check{c.Code, &c.OK, text}
}

// mergedLines merges the checks on the same permission, drops the checks that fail only because of a suspension, and
// puts the root cause first.
func (w *wording) mergedLines() []Line {
	var failed, others []rbac.Check
	for _, c := range w.d.Checks {
		switch {
		case c.Code == rbac.CodeSuspended && c.OK, c.OnGrant() && c.Granted.Source == rbac.FromSuspension:
		case c.OK:
			others = w.merge(others, c)
		default:
			failed = w.merge(failed, c)
		}
	}
	slices.Reverse(others) // from the grant itself out to the gates
	var lines []Line
	said := map[string]bool{}
	for _, c := range slices.Concat(failed, others) {
		line := w.line(c)
		decisive := !c.OK || w.d.Allowed && (c.Code == rbac.CodeGrant || c.Granted.Source != rbac.FromRole)
		line.IsDecisive = decisive || w.d.Allowed && line.IsAbout(w.d.Topic.MainGrant().Permission)
		line.Origins = slices.DeleteFunc(line.Origins, func(origin string) bool { return !decisive || said[origin] })
		for _, origin := range line.Origins {
			said[origin] = true
		}
		lines = append(lines, line)
	}
	slices.SortStableFunc(lines, func(a, b Line) int { return int(a.Result) - int(b.Result) })
	return lines
}

func (w *wording) merge(checks []rbac.Check, c rbac.Check) []rbac.Check {
	for i, other := range checks {
		bothOrNeitherOnScope := (c.Code == rbac.CodeTokenScope) == (other.Code == rbac.CodeTokenScope)
		sameKind := bothOrNeitherOnScope && w.isKnown(c) == w.isKnown(other)
		if c.OnGrant() && other.OnGrant() && sameKind && c.Grant.Permission == other.Grant.Permission {
			checks[i].Grant.Level |= c.Grant.Level
			return checks
		}
	}
	return append(checks, c)
}
