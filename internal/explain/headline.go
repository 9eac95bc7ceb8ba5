package explain

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/model/rbac"
)

func (w *wording) headline() string {
	claim := w.claim(w.d.Allowed || w.datasourceNote() != "") // a no on every datasource names none
	if w.liveNote() != "" {
		claim += ", but not on the live datasource"
	}
	return fmt.Sprintf("%s: %s.", english.Capital(english.YesNo(w.d.Allowed)), claim)
}

// person is the form of the verbs in a claim.
type person struct{ has, lacks string }

var (
	thirdPerson  = person{"has", "lacks"}
	secondPerson = person{"have", "do not have"}
)

// claim gives "dev@example.com cannot edit records in shop".
// It names the datasource if the question does and, if withDefault is set, names the default datasource too.
func (w *wording) claim(withDefault bool) string {
	return string(w.d.Member.Email) + " " + w.predicate(withDefault, thirdPerson)
}

// predicate is a claim without its subject.
func (w *wording) predicate(withDefault bool, verbs person) string {
	d := w.d
	can, has := "can", verbs.has
	if !d.Allowed {
		can, has = "cannot", verbs.lacks
	}
	claim := has + " " + GrantName(d.Topic.Grant) + w.in()
	if action := d.Topic.Action; action != nil {
		claim = can + " " + w.phraseWithPlace(action.Phrase)
	}
	if w.touchesData() && d.OnLive() && (withDefault || d.Datasource != "") {
		claim += " on the live datasource"
	} else if w.touchesData() && d.Datasource != "" {
		claim += fmt.Sprintf(" on the %s datasource", d.Datasource)
	}
	if d.Via == rbac.API {
		claim += " through the Metadata API"
	}
	return claim
}

// GrantName gives "Read, Update on Database Content", or a toggle's title.
func GrantName(g rbac.Grant) string {
	if g.Permission.IsToggle() {
		return g.Permission.Title()
	}
	return g.Level.Words() + " on " + g.Permission.Title()
}

// phraseWithPlace adds the place's name to an action's phrase, in place of "the tenant" or "the workspace" if the
// phrase has those words.
func (w *wording) phraseWithPlace(phrase string) string {
	place := w.d.Standing.Place
	switch {
	case w.workspace == "" || place.Workspace == nil:
		return phrase
	case place.Name().Tenant != "" && strings.Contains(phrase, "the tenant"):
		phrase = strings.Replace(phrase, "the tenant", w.tenant, 1)
		if w.spansWorkspaces {
			return phrase
		}
		return phrase + " in " + w.workspace
	case place.Tenant == nil && strings.Contains(phrase, "the workspace"):
		return strings.Replace(phrase, "the workspace", w.workspace, 1)
	}
	return phrase + w.in()
}

func (w *wording) in() string { return w.placeLabel.in(w.d.Standing.Place) }

// touchesData reports whether the datasource can matter to the answer.
func (w *wording) touchesData() bool {
	return slices.ContainsFunc(w.d.Checks, func(c rbac.Check) bool {
		return c.Code == rbac.CodeLiveDatasource || c.Code == rbac.CodeGrant && c.Grant.Permission == rbac.PermContent
	})
}
