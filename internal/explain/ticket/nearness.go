package ticket

import (
	"slices"
	"strings"

	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

// nearness is how closely a mention belongs to a failure.
type nearness int

const (
	notMeant      nearness = iota // ruled out, or named as a place where the same task works
	byContrast                    // in another sentence, about another task that works or fails
	inTheText                     // in another sentence
	inTheSentence                 // beside the clause
	inTheClause
)

// chooser picks the mentions that belong to one failure.
type chooser struct {
	text
	topic     rbac.Topic
	inFailure map[*clause]bool
	sentences map[int]bool

	// isChoosingPlace is set when choosing places. A place carries over from one sentence to the next, but a datasource
	// or a way in does not.
	isChoosingPlace bool

	worksOnlyThere, namesDatasource map[*clause]bool // see saysWhereItWorks

	differs        map[*clause]bool // the clause names another place, datasource or way in than the failure does
	namesOtherTask map[*clause]bool // see isAboutAnotherTask
}

func (t text) chooser(f failure) chooser {
	ch := chooser{text: t, topic: f.readings[0].Topic, sentences: map[int]bool{}}
	ch.inFailure, ch.differs, ch.namesOtherTask = map[*clause]bool{}, map[*clause]bool{}, map[*clause]bool{}
	hasBarrier := slices.ContainsFunc(f.clauses, (*clause).isBarrier)
	for _, c := range f.clauses {
		if c.isBarrier() || !hasBarrier || f.isRestriction {
			ch.inFailure[c], ch.sentences[c.sentence] = true, true
		}
	}
	ch.worksOnlyThere, ch.namesDatasource = map[*clause]bool{}, map[*clause]bool{}
	for _, c := range f.clauses {
		ch.worksOnlyThere[c] = c.saysWhereItWorks()
	}
	for _, m := range t.datasources {
		ch.namesDatasource[m.in] = true
	}
	noteDifferences(ch, slices.Concat(t.workspaces, t.tenants))
	noteDifferences(ch, t.datasources)
	noteDifferences(ch, t.ways)
	return ch
}

func noteDifferences[T comparable](ch chooser, mentions []mention[T]) {
	at := slices.IndexFunc(mentions, func(m mention[T]) bool { return ch.inFailure[m.in] })
	for _, m := range mentions {
		if at >= 0 && m.value != mentions[at].value {
			ch.differs[m.in] = true
		}
	}
}

func (ch chooser) nearness(c *clause) nearness {
	isBeside := ch.sentences[c.sentence]
	switch {
	case ch.worksOnlyThere[c] && (!ch.isChoosingPlace || !ch.namesDatasource[c]):
		return notMeant
	case ch.inFailure[c]:
		return inTheClause
	case c.stance == ruledOut && isBeside && ch.isAboutAnotherTask(c):
		return byContrast // "I don't need to upload files in shop, only to see them"
	case c.stance == ruledOut:
		return notMeant
	case c.stance == works && (ch.differs[c] || c.has(cuePast)) && (isBeside || ch.isChoosingPlace):
		// "In shop it works on staging, but not on live" is about shop, and so is "It used to work in shop".
		return inTheText
	case c.stance == works && !ch.isAboutAnotherTask(c):
		return notMeant
	case c.extendsFailure(isBeside) && !ch.isAboutAnotherTask(c):
		return inTheClause // "Same in payroll"
	case c.stance == works && isBeside:
		return inTheText
	case c.stance == works, c.isBarrier() && ch.isAboutAnotherTask(c):
		return byContrast
	case isBeside:
		return inTheSentence
	}
	return inTheText
}

// extendsFailure reports whether a clause only adds to where something fails: by a cue such as "also",
// or as more places after a comma in the failure's own sentence.
func (c *clause) extendsFailure(isBeside bool) bool {
	return c.stance == background && (c.has(cueAlso) || isBeside && c.words[0].pauseBefore == comma && c.isOnlyPlaces())
}

// isAboutAnotherTask reports whether a clause names a different task from the failure. "I can view rows in shop, but
// not delete them" is about shop, and "I can delete rows in sandbox, but not elsewhere" is not about sandbox.
func (ch chooser) isAboutAnotherTask(c *clause) bool {
	isOther, isKnown := ch.namesOtherTask[c]
	if !isKnown {
		words := c.taskWords()
		rank := func(words []string) []search.Reading {
			return search.Rank([]search.Passage{{Text: strings.Join(words, " "), Weight: 1}})
		}
		if slices.Contains(c.wording, "workspace") && len(rank(words)) > 0 {
			words = append(words, "workspace") // as in "I can open payroll"
		}
		readings := rank(words)
		isSame := func(r search.Reading) bool { return r.Score == readings[0].Score && search.Alike(r.Topic, ch.topic) }
		isOther = len(readings) > 0 && !slices.ContainsFunc(readings, isSame)
		ch.namesOtherTask[c] = isOther
	}
	return isOther
}

// taskWords returns the clause's wording without the words for places and datasources.
func (c *clause) taskWords() []string {
	const ofPlaces = "workspace tenant client live prod production staging test tested datasource data source and or"
	return slices.DeleteFunc(slices.Clone(c.wording), func(text string) bool {
		return text == "" || word{text: text}.is(ofPlaces)
	})
}

func (c *clause) isOnlyPlaces() bool { return len(c.taskWords()) == 0 }

// choice holds the mentions of one kind, such as workspaces, that are nearest to a failure.
type choice[T comparable] struct {
	values []T
	score  int
	isSure bool
}

func choose[T comparable](ch chooser, mentions []mention[T]) (best choice[T]) {
	for _, m := range mentions {
		near := ch.nearness(m.in)
		score := 2 * int(near)
		if m.isAmbiguous {
			score -= 3 // so that it loses to a plain mention one step further away
		}
		score = max(score, 1)
		switch {
		case near == notMeant || score < best.score:
		case score > best.score:
			best = choice[T]{[]T{m.value}, score, !m.isAmbiguous && near > byContrast}
		case !slices.Contains(best.values, m.value):
			best.values = append(best.values, m.value)
		}
	}
	isRival := func(m mention[T]) bool {
		return !slices.Contains(best.values, m.value) && ch.nearness(m.in) >= inTheSentence
	}
	best.isSure = best.isSure && !slices.ContainsFunc(mentions, isRival)
	return best
}
