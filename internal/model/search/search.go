// Package search ranks the catalog's actions and grants by how well they fit a text.
//
// Give [Rank] the clauses of a support message, and [Words] what someone typed into a search:
//
//	search.Rank([]search.Passage{{"the row is read only for me", 1}}) // record.edit first
//	search.Words("restore back")                                      // backup.restore first
//
// A topic fits when the text names its thing (row, cron job) and its verb (fix,
// get rid of). All the words are in words.txt: to correct a reading, add the
// writer's words there. The file is read on the first search, so a program that
// does not search pays nothing.
package search

import (
	"cmp"
	"slices"

	"permctl/internal/model/rbac"
)

// Reading is one topic that a text could mean.
type Reading struct {
	Topic rbac.Topic
	Score float64 // higher is better; comparable only among the readings of one text

	// NamesThing and NamesVerb are set if the text says what the topic is about, and what is done to it.
	NamesThing, NamesVerb bool

	// IsTentative is set if the reading rests on a corrected typo, or on a word that only hints at the thing, as
	// "customer" hints at a record.
	IsTentative bool
}

// Passage is a clause of a text, with how much it counts: up to 1, or StandIn.
type Passage struct {
	Text   string
	Weight float64
}

// StandIn is the weight of a passage that counts only for what the others leave out, as
// "I can view rows" does before "but not delete them".
const StandIn = -1

const minListedShare = 0.3 // the least share of the best score at which Words lists a match

// Rank returns every topic that the passages could mean, best first.
func Rank(passages []Passage) []Reading {
	lex := loadLexicon()
	var tokens []token
	for i, passage := range passages {
		tokens = append(tokens, split(passage.Text, i)...)
	}
	found := lex.scan(lex.correctTypos(tokens))
	found.weighByPassage(passages)
	return withRecordActions(lex.rank(found))
}

// Knows reports whether a word by itself names a thing or a verb.
func Knows(word string) bool {
	isWholeName := func(p phrase) bool { return len(p.stems) == 1 && p.kind != kindSign }
	return slices.ContainsFunc(loadLexicon().phrases[stem(word)], isWholeName)
}

// Alike reports whether two topics ask for the same access, as an action and its main grant do.
func Alike(a, b rbac.Topic) bool {
	if a.IsRoute() || b.IsRoute() {
		return a == b
	}
	onLive := func(live, content rbac.Grant) bool {
		return content.Permission == rbac.PermContent &&
			live == rbac.Grant{Permission: rbac.PermLiveDatasource, Level: content.Level}
	}
	first, second := a.MainGrant(), b.MainGrant()
	return first == second || onLive(first, second) || onLive(second, first)
}

// Words returns the good matches for a few search words, best first, or nil if
// there are none. The last word may be unfinished.
func Words(text string) []Reading {
	lex := loadLexicon()
	var readings []Reading
	for _, tokens := range lex.completions(split(text, 0)) {
		readings = append(readings, lex.rank(lex.scan(lex.correctTypos(tokens)))...)
	}
	readings = bestFirst(readings)
	isWeak := func(r Reading) bool { return r.Score < minListedShare*readings[0].Score }
	if i := slices.IndexFunc(readings, isWeak); i >= 0 {
		return readings[:i]
	}
	return readings
}

// bestFirst sorts the readings, and drops any reading that repeats a better reading.
func bestFirst(readings []Reading) []Reading {
	slices.SortStableFunc(readings, func(a, b Reading) int { return cmp.Compare(b.Score, a.Score) })
	var kept []Reading
	for _, r := range readings {
		repeats := func(better Reading) bool {
			return better.Topic == r.Topic || standsFor(better.Topic.Action, r.Topic)
		}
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

// withRecordActions puts the task on records before each grant on the live datasource. The grant
// is only half of what the task needs, so a yes for the grant could be mistaken for a yes for the task.
func withRecordActions(readings []Reading) (all []Reading) {
	tasks := map[rbac.Levels]string{
		rbac.Create: "record.add", rbac.Read: "record.view", rbac.Update: "record.edit", rbac.Delete: "record.delete",
	}
	for _, r := range readings {
		if r.Topic.Action == nil && r.Topic.Grant.Permission == rbac.PermLiveDatasource {
			task := r
			task.Topic, _ = rbac.ParseTopic(tasks[r.Topic.Grant.Level])
			all = append(all, task)
		}
		all = append(all, r)
	}
	return bestFirst(all)
}
