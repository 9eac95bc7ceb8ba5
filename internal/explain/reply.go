package explain

import (
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// Reply words the answer to a question for the member who asked it. It has no command, revision or reason that was
// given with a change, since those are for admins.
func (x *Explainer) Reply(e Explanation) string {
	w, q := x.wording(e.Decision, e.at), e.Decision.Question
	lead := "You " + w.predicate(w.datasourceNote() != "", secondPerson)
	if causes := w.causesForMember(); len(causes) > 0 {
		lead += ", because " + english.And(causes)
	}
	var notes []string
	if e.LiveNote != "" {
		lead += ", but not on the live datasource"
	} else if w.datasourceNote() != "" {
		notes = append(notes, "You can on other datasources.")
	}
	for _, task := range e.TaskNotes {
		notes = append(notes, "You"+strings.TrimPrefix(task, "They"))
	}
	if at := x.State.AnswerChanges(q); at != nil {
		notes = append(notes, "This changes on "+when.UTC(*at)+".")
	}
	switch {
	case e.XanoNote != "" && e.Allowed:
		notes = append(notes,
			"This was given to you, but an admin still has to set it up in Xano, so it will not work until then.")
	case e.XanoNote != "":
		notes = append(notes,
			"This is being taken away, but Xano still allows it, so if it fails already, tell us more.")
	case e.TimeNote != "" && e.Allowed:
		notes = append(notes, "This changed recently, so leave the instance and enter it again.")
	case !e.Allowed && len(e.Fixes) > 0 && len(notes) < 2:
		notes = append(notes, "If you need it, please ask an admin.")
	}
	return strings.Join(append([]string{lead + "."}, notes...), " ")
}

// causesForMember gives a clause for each cause of a no. A closed gate is the only cause that it names.
func (w *wording) causesForMember() (causes []string) {
	var lacking []string
	for _, c := range w.d.Checks {
		switch {
		case c.OK:
		case c.Code == rbac.CodeSuspended:
			return []string{w.suspensionForMember()}
		case c.Code == rbac.CodeWorkspaceGate:
			return []string{"you have no access to that workspace"}
		case c.OnGrant():
			lacking = appendIfMissing(lacking, GrantName(c.Grant))
		default:
			causes = appendIfMissing(causes, "it needs "+w.neededToPass(c))
		}
	}
	isAlreadySaid := w.d.Topic.Action == nil && slices.Equal(lacking, []string{GrantName(w.d.Topic.Grant)})
	if len(lacking) > 0 && !isAlreadySaid {
		causes = slices.Insert(causes, 0, "you do not have "+english.Or(lacking))
	}
	return causes
}

func (w *wording) suspensionForMember() string {
	switch dates := w.State.AsStored(w.d.Member).Dates(w.State.Time); {
	case w.d.Member.Role != rbac.Suspended:
		return "you are suspended in that tenant"
	case dates.HasEnded():
		return "your access ended on " + when.UTC(dates.End)
	case !dates.Start.IsZero():
		return "your access has not started yet"
	}
	return "your account is suspended"
}
