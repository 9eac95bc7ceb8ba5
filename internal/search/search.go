// Package search ranks the catalog's actions and grants by how well they fit a text.
//
// Give [Ticket] a support message, and [Words] what someone typed into a search:
//
//	search.Ticket("the row is read only for me") // record.edit first
//	search.Ticket("where is my invoice?")        // nil: not about access
//	search.Words("restore back")                 // backup.restore first
//
// A topic fits when the text names its thing (row, cron job) and its verb (fix,
// get rid of), above all in the clause that complains. All the words are in
// words.txt: to correct a reading, add the writer's words there. The file is read
// on the first search, so a program that does not search pays nothing.
package search

import (
	"cmp"
	"slices"

	"permctl/internal/rbac"
)

// Reading is one thing that a text could mean.
type Reading struct {
	Topic rbac.Topic
	Score float64 // higher is better; comparable only among the readings of one text
}

const (
	ticketReadings = 3
	goodShare      = 0.3 // of the best score, for Words to list a match
)

// Ticket returns up to three readings of a message, best first, or nil if the
// message is not about access.
func Ticket(text string) []Reading {
	lex := loadLexicon()
	found := lex.scan(lex.spell(split(text)))
	if !found.aboutAccess(lex) {
		return nil
	}
	found.stressComplaints(lex)
	readings := withRecordActions(lex.rank(found))
	return readings[:min(len(readings), ticketReadings)]
}

// Words returns the good matches for a few search words, best first, or nil if
// there are none. The last word may be unfinished.
func Words(text string) []Reading {
	lex := loadLexicon()
	var readings []Reading
	for _, tokens := range lex.completions(split(text)) {
		readings = append(readings, lex.rank(lex.scan(lex.spell(tokens)))...)
	}
	readings = bestFirst(readings)
	if i := slices.IndexFunc(readings, func(r Reading) bool { return r.Score < goodShare*readings[0].Score }); i >= 0 {
		return readings[:i]
	}
	return readings
}

// bestFirst sorts the readings, and drops those that repeat a better one.
func bestFirst(readings []Reading) []Reading {
	slices.SortStableFunc(readings, func(a, b Reading) int { return cmp.Compare(b.Score, a.Score) })
	var kept []Reading
	for _, r := range readings {
		repeats := func(better Reading) bool { return better.Topic == r.Topic || standsFor(better.Topic.Action, r.Topic) }
		if !slices.ContainsFunc(kept, repeats) {
			kept = append(kept, r)
		}
	}
	return kept
}

// standsFor reports whether the topic is a grant, and the only one that the action needs.
func standsFor(action *rbac.Action, topic rbac.Topic) bool {
	return action != nil && topic.Action == nil && len(action.Needs) == 1 && action.Needs[0] == topic.Grant.AnsweredAs()
}

// withRecordActions puts the task on records before each grant on the live datasource. That grant
// alone is half of what the task needs, so its yes could be taken for one that it is not.
func withRecordActions(readings []Reading) (all []Reading) {
	tasks := map[rbac.Levels]string{rbac.Create: "record.add", rbac.Read: "record.view", rbac.Update: "record.edit", rbac.Delete: "record.delete"}
	for _, r := range readings {
		if r.Topic.Action == nil && r.Topic.Grant.Permission == rbac.PermLiveDatasource {
			task, _ := rbac.ParseTopic(tasks[r.Topic.Grant.Level])
			all = append(all, Reading{task, r.Score})
		}
		all = append(all, r)
	}
	return bestFirst(all)
}
