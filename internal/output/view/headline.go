package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// headline says what happened, in one sentence for most writes. An undo can do many things, and then only the first
// few are said.
func (r *shortReport) headline() (text string, saysAll bool) {
	const mostSentences = 3
	var sentences []string
	switch e := r.Edit.(type) {
	case edit.SetOverrides:
		return r.settingsSentence(e), true
	case edit.CreateRole:
		return r.newRoleSentence(e), true
	case edit.Copy:
		sentences = []string{r.copySentence(e)}
	case edit.Undo:
		sentences = []string{fmt.Sprintf("%s revision %d.", r.did("Undid", "undo"), e.Revision)}
	}
	sentences = slices.Concat(sentences, r.recordSentences(), r.roleSentences())
	switch rest := len(sentences) - mostSentences; {
	case len(sentences) == 0 && len(r.members) == 0:
		return r.emptyFreezeSentence(), true
	case len(sentences) == 0:
		return r.did("Changed", "change") + " the access of " + membersInBrief(r.members) + ".", true
	case rest > 1:
		sentences = append(sentences[:mostSentences], "There are "+english.Count(rest, "more change")+".")
		return strings.Join(sentences, " "), false
	}
	return strings.Join(sentences, " "), true
}

// did starts a sentence: "Took" for a write that is saved, and otherwise "Would take".
func (r *shortReport) did(past, verb string) string {
	if r.IsSaved {
		return past
	}
	return "Would " + verb
}

// during gives ", until 2027-01-07 00:00 UTC", by the reader's clock too, and notes that the headline has the span.
func (r *shortReport) during(span rbac.Span) string {
	if span == (rbac.Span{}) {
		return ""
	}
	r.saidSpans[span] = true
	return ", " + span.Spell(when.WithLocal)
}

func (r *shortReport) emptyFreezeSentence() string {
	return r.did("Changed", "change") + " a freeze, which reaches nobody at present."
}

// settingsSentence gives "Took Update and Delete of content from 25 members in shop, until …".
func (r *shortReport) settingsSentence(e edit.SetOverrides) string {
	if len(r.Changes) == 0 {
		return r.emptyFreezeSentence()
	}
	who := membersInBrief(membersChangedBy(r.Changes))
	places := lists.Distinct(lists.Map(r.Changes, func(c rbac.Change) rbac.PlaceName { return c.Where }))
	span, _ := e.Span(r.time) // the write has gone ahead, so its term is valid
	where := " in " + placesInBrief(places) + r.during(span) + "."

	first := e.Settings[0]
	names := lists.Map(e.Settings, func(s rbac.Setting) string { return s.Permission.String() })
	isUnlike := func(s rbac.Setting) bool { return s.All || s.Op != first.Op || s.Levels != first.Levels }
	what := namesWithin(names, twoLines)
	if first.Levels != rbac.None && !first.Permission.IsToggle() {
		what = english.And(strings.Split(first.Levels.Words(), ", ")) + " of " + what
	}
	switch {
	case len(e.Settings) == 1 && first.All && first.Op == rbac.Inherit:
		return r.did("Removed", "remove") + " every override of " + who + where
	case slices.ContainsFunc(e.Settings, isUnlike):
	case first.Op == rbac.Remove:
		return r.did("Took", "take") + " " + what + " from " + who + where
	case first.Op == rbac.Add:
		return r.did("Gave", "give") + " " + what + " to " + who + where
	case first.Op == rbac.Inherit:
		overrides := english.Plural(len(names), " the override of ", " the overrides of ")
		return r.did("Removed", "remove") + overrides + what + " for " + who + where
	}
	return r.did("Set", "set") + " " + settingsInBrief(e.Settings) + " for " + who + where
}

func settingsInBrief(settings []rbac.Setting) string {
	return namesWithin(lists.Map(settings, rbac.Setting.String), twoLines)
}

func (r *shortReport) newRoleSentence(e edit.CreateRole) string {
	text := r.did("Created", "create") + " the role " + string(e.Name)
	settings := settingsInBrief(e.Settings)
	switch startsOver := slices.ContainsFunc(e.Settings, func(s rbac.Setting) bool { return s.All }); {
	case e.From != "" && settings == "":
		text += " as a copy of " + string(e.From)
	case e.From != "":
		text += " from " + string(e.From) + ", with " + settings
	case e.Empty && settings == "":
		text += ", with no permissions"
	case r.Extra != nil:
		text += ", with what its tasks need"
	case e.Empty || startsOver:
		text += ", with " + settings
	case settings == "":
		text += ", with full access"
	default:
		text += ", with full access apart from " + settings
	}
	return text + "."
}

func (r *shortReport) copySentence(e edit.Copy) string {
	text := fmt.Sprintf("%s the access of %s to %s", r.did("Copied", "copy"), e.From, membersInBrief(r.members))
	if len(e.Workspaces) > 0 {
		text += " in " + namesWithin(e.Workspaces, oneLine)
	}
	return text + "."
}

// recordSentences says which workspaces, tenants and roles are created, deleted or changed, and which members are
// removed or renamed.
func (r *shortReport) recordSentences() (sentences []string) {
	var runs []changeRun
	for run := range rbac.Records(r.Changes) {
		if c := run[0]; !c.InLayer() && (c.Kind != rbac.KindMember || !c.Creates()) {
			runs = append(runs, run)
		}
	}
	type likeness struct {
		kind             rbac.Kind
		creates, removes bool
	}
	for _, alike := range lists.GroupBy(runs, func(run changeRun) likeness {
		return likeness{run[0].Kind, run[0].Creates(), run[0].Removes()}
	}) {
		switch c := alike[0][0]; {
		case c.Removes() && c.Kind == rbac.KindMember:
			sentences = append(sentences, r.removalSentence(alike))
		case c.Removes():
			sentences = append(sentences, r.did("Deleted", "delete")+" "+r.nameRecords(alike, "could")+".")
		case c.Creates():
			sentences = append(sentences, r.did("Created", "create")+" "+r.nameRecords(alike, "can")+".")
		default:
			sentences = append(sentences, lists.Map(alike, r.changeSentence)...)
		}
	}
	return slices.DeleteFunc(sentences, func(sentence string) bool { return sentence == "" })
}

func (r *shortReport) removalSentence(runs []changeRun) string {
	text := r.did("Removed", "remove") + " " + namesWithin(lists.Map(runs, nameOfRecord), twoLines)
	if len(runs) == 1 {
		text += " (" + r.formerRole(runs[0]) + ")"
	}
	return text + " from the team, with all of their access."
}

func nameOfRecord(run changeRun) string {
	if run[0].Kind == rbac.KindTenant {
		return run[0].Where.String()
	}
	return string(run[0].Name)
}

// nameRecords gives "the workspace shop, which 8 members can enter", or "the roles QA and Support".
func (r *shortReport) nameRecords(runs []changeRun, can string) string {
	c := runs[0][0]
	noun := english.Plural(len(runs), string(c.Kind), string(c.Kind)+"s")
	text := "the " + noun + " " + namesWithin(lists.Map(runs, nameOfRecord), twoLines)
	if entrants := r.describeEntrants(c, can); entrants != "" && len(runs) == 1 {
		text += ", which " + strings.TrimSuffix(entrants, " it")
	}
	return text
}

// changeSentence gives "Changed the role Support: content from RU to CRUD." It leaves a member's role to roleSentences.
func (r *shortReport) changeSentence(run changeRun) string {
	run = slices.DeleteFunc(slices.Clone(run), func(c rbac.Change) bool { return c.Field == rbac.FieldRole })
	if len(run) == 0 {
		return ""
	}
	c := run[0]
	if len(run) == 1 && c.Field == rbac.FieldName && c.Kind != rbac.KindMember {
		return fmt.Sprintf("%s the %s %s to %s.", r.did("Renamed", "rename"), c.Kind, c.Before.Text, c.After.Text)
	}
	if len(run) == 1 && c.Field == rbac.FieldEmail {
		return fmt.Sprintf("%s the email of %s to %s. Whoever reads that mailbox has their access.",
			r.did("Changed", "change"), c.Before.Text, c.After.Text)
	}
	values := lists.Map(run, func(c rbac.Change) string {
		if c.Field == rbac.FieldDescription || c.Field == rbac.FieldName {
			return fmt.Sprintf("%s to %q", c.Field, c.After.Text)
		}
		return fmt.Sprintf("%s from %s to %s", c.Field, cmp.Or(c.Before.Text, "none"), cmp.Or(c.After.Text, "none"))
	})
	target := "the " + strings.TrimPrefix(c.Target(), "the ")
	return r.did("Changed", "change") + " " + target + ": " + namesWithin(values, twoLines) + "."
}
