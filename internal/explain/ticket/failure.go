package ticket

import (
	"slices"
	"strings"

	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

// failure is one task that the writer cannot do.
type failure struct {
	clauses  []*clause        // the clauses that describe the failure
	readings []search.Reading // best first, and never empty
	call     *address         // set if the task is a call to a route, or a command of Xano's CLI

	isRestriction bool // the ticket asks that someone be unable to do it
}

const (
	// A reading with at least this share of the best score is nearly as likely as the best reading.
	closeShare = 0.85
	// A reading with less than this share of the best score is not listed.
	minListedShare = 0.08
	// The best reading is clear only if no different reading reaches this share of its score.
	clearShare = 0.7

	// maxParts limits how many failing parts of a text are ranked separately, which keeps the work linear.
	maxParts = 6
)

// failures returns the tasks that the text says cannot be done. If there are none, it returns the likely subject.
func (t text) failures() (_ []failure, cause cueKind) {
	if t.isNotEnglish() && len(t.routes)+len(t.commands) == 0 {
		return nil, causeLanguage
	}
	if t.restricts() {
		return []failure{t.restriction()}, ""
	}
	if cause, found := t.otherSubject(); found {
		return nil, cause
	}
	if calls := t.failedCalls(); len(calls) > 0 {
		return calls, ""
	}
	if several := t.separateFailures(); len(several) > 1 {
		return several, ""
	}
	whole := failure{clauses: t.clausesThat(fails)}
	if len(whole.clauses) == 0 {
		whole.clauses = t.clausesThat(wishes)
	}
	whole.readings = t.rank(whole.clauses)
	whole.readings = t.readingsOrFallback(whole)
	if len(whole.readings) == 0 {
		return nil, causeUnknown
	}
	return []failure{whole}, ""
}

// readingsOrFallback returns the failure's readings if the text names an object, such as a row or a file. Otherwise it
// guesses from the rest: "I can't do anything in payroll" is read as workspace.enter.
func (t text) readingsOrFallback(f failure) []search.Reading {
	var best search.Reading
	if len(f.readings) > 0 {
		best = f.readings[0]
	}
	topic, isBarred := t.entryTopic()
	isVague := slices.ContainsFunc(f.clauses, func(c *clause) bool {
		return slices.ContainsFunc(c.words, func(w word) bool { return w.is("anything it them one") })
	})
	isWrite := len(f.readings) > 0 && best.Topic.MainGrant().Level != rbac.Read
	switch {
	case isBarred && topic.Place() == rbac.AtTenant && (!best.NamesThing || namesOnlyTenant(best)):
	case best.NamesThing:
		return f.readings
	case isWrite && isVague: // what people want to change is most often records
		return search.Rank([]search.Passage{f.clauses[0].passage(1), {Text: "data", Weight: 1}})
	case isWrite || !isBarred:
		return nil
	}
	return slices.Insert(f.readings, 0, search.Reading{Topic: topic})
}

// namesOnlyTenant reports whether a reading is based only on the word "tenant".
func namesOnlyTenant(r search.Reading) bool {
	return r.Topic.MainGrant() == rbac.Grant{Permission: rbac.PermTenantCenter, Level: rbac.Read}
}

func (t text) clausesThat(s stance) []*clause {
	return slices.DeleteFunc(slices.Clone(t.clauses), func(c *clause) bool { return c.stance != s })
}

// entryTopic returns the question for a text that names a place but no object, as in "I can't do anything in payroll".
func (t text) entryTopic() (_ rbac.Topic, ok bool) {
	byAPI := slices.ContainsFunc(t.ways, func(m mention[rbac.Via]) bool { return m.value == rbac.API })
	saysTenant := func(c *clause) bool { return slices.Contains(c.wording, "tenant") }
	switch {
	case !slices.ContainsFunc(t.clauses, (*clause).isBarrier) || anyHas(t.clauses, cueAgain):
		return rbac.Topic{}, false
	case byAPI && (len(t.tenants) > 0 || slices.ContainsFunc(t.clauses, saysTenant)):
		return topicNamed("tenant.call-api"), true
	case len(t.workspaces) > 0:
		return topicNamed("workspace.enter"), true
	}
	return rbac.Topic{}, false
}

func topicNamed(name string) rbac.Topic {
	topic, err := rbac.ParseTopic(name)
	if err != nil {
		panic(err)
	}
	return topic
}

// restricts reports whether the text asks to take access away. It is false if the text says that someone is denied.
func (t text) restricts() bool {
	isDenied := func(c *clause) bool {
		return c.stance == fails && (!c.has(cueRestrict) && c.weight(cueFails) >= denialWeight || c.isWritersBarrier())
	}
	asks := func(c *clause) bool { return c.has(cueRestrict) && !c.has(cueOutsider) }
	if !slices.ContainsFunc(t.clauses, asks) || slices.ContainsFunc(t.clauses, isDenied) {
		return false
	}
	_, others := t.evidence()
	return others[causeAppUsers].total()+others[causeQuestion].total() < denialWeight
}

// isWritersBarrier reports whether the clause is like "I can't revoke a token".
func (c *clause) isWritersBarrier() bool {
	return slices.ContainsFunc(c.cues, func(found cue) bool {
		isBarrier := found.kind == cueFails && (found.weight == barrierWeight || found.weight >= denialWeight)
		return isBarrier && (found.start == 0 || c.words[found.start-1].is("i im we"))
	})
}

// restriction reads which access someone should lose. Writers often describe that access as something that works, so
// every clause counts unless it is ruled out.
func (t text) restriction() failure {
	f := failure{isRestriction: true}
	f.clauses = slices.DeleteFunc(slices.Clone(t.clauses), func(c *clause) bool { return c.stance == ruledOut })
	f.readings = t.rank(f.clauses)
	if len(f.readings) == 0 || !f.readings[0].NamesThing {
		f.readings = []search.Reading{{Topic: topicNamed("workspace.enter")}}
	}
	return f
}

// failedCalls returns the routes that are said to fail. If no route is said to fail, it returns the routes that are not
// said to work. If that leaves no route, it returns the commands that failed.
func (t text) failedCalls() (calls []failure) {
	someFail := slices.ContainsFunc(t.routes, func(m mention[*address]) bool { return m.in.stance == fails })
	failed := slices.DeleteFunc(slices.Clone(t.routes), func(m mention[*address]) bool {
		return m.in.stance == works || m.in.stance == ruledOut || someFail && m.in.stance != fails
	})
	if len(failed) == 0 {
		failed = t.failedCommands()
	}
	for _, m := range failed {
		repeats := func(f failure) bool { return f.call.route == m.value.route && f.call.tenant == m.value.tenant }
		if slices.ContainsFunc(calls, repeats) {
			continue
		}
		reading := search.Reading{Topic: m.value.route, Score: 1, NamesThing: true, NamesVerb: true}
		calls = append(calls, failure{clauses: []*clause{m.in}, readings: []search.Reading{reading}, call: m.value})
	}
	return calls[:min(len(calls), maxReadings)]
}

// separateFailures returns each failure in a text that lists several, as in "I can't edit or delete rows".
func (t text) separateFailures() (found []failure) {
	var parts []*clause
	for _, c := range t.clauses {
		isPlain := c.isBarrier() || c.stance == fails && (c.has(cueAlso) || c.has(cueUI))
		if isPlain && len(parts) < maxParts {
			parts = append(parts, c.alternatives()...)
		}
	}
	if len(parts) < 2 {
		return nil
	}
	for _, part := range parts[:min(len(parts), maxParts)] {
		alone := search.Rank([]search.Passage{part.passage(1)})
		namesTask := len(alone) > 0 && (alone[0].NamesThing || part.isAlternative && alone[0].NamesVerb)
		if !namesTask || part.isOnlyPlaces() {
			continue
		}
		f := failure{clauses: []*clause{t.clauses[part.index]}, readings: t.rankPart(part, parts)}
		if alone[0].NamesThing && alone[0].NamesVerb && part.isAlternative {
			f.readings = alone
		}
		repeats := func(other failure) bool { return search.Alike(other.readings[0].Topic, f.readings[0].Topic) }
		if f.readings[0].NamesThing && !slices.ContainsFunc(found, repeats) && (len(found) == 0 || t.isListed(part)) {
			found = append(found, f)
		}
	}
	return found[:min(len(found), maxReadings)]
}

// isListed reports whether a clause is marked as one more item: by "and", "or", "also" or a number.
func (t text) isListed(c *clause) bool {
	isMarked := func(c *clause) bool { return c.has(cueAlso) || c.words[0].is("and or nor 2 3 b") }
	return c.isAlternative || isMarked(c) || c.index > 0 && isMarked(t.clauses[c.index-1]) ||
		c.index > 0 && t.clauses[c.index-1].isBarrier() && t.clauses[c.index-1].words[0].text == c.words[0].text
}

// alternatives cuts "I can't edit or delete rows" at each "or".
func (c *clause) alternatives() (parts []*clause) {
	start := 0
	for end := 1; end <= len(c.words) && len(parts) < maxParts; end++ {
		if end == len(c.words) || c.words[end].is("or nor") {
			part := *c
			part.words, part.wording = c.words[start:end], c.wording[start:end]
			part.isAlternative = len(part.words) < len(c.words)
			parts, start = append(parts, &part), end
		}
	}
	return parts
}

// rankPart ranks one of several failing parts. The rest of the sentence only supplies a missing verb or object.
func (t text) rankPart(part *clause, parts []*clause) []search.Reading {
	passages := []search.Passage{part.passage(1)}
	for _, c := range slices.Concat(parts, t.clauses) {
		if c != part && c.sentence == part.sentence && c.stance != ruledOut && (c.isAlternative || c.stance != fails) {
			passages = append(passages, c.passage(search.StandIn))
		}
	}
	return search.Rank(passages)
}

// rank ranks the text. The clauses in focus have the most weight, followed by the clauses near them.
func (t text) rank(focus []*clause) []search.Reading {
	const sure, unsure, sameSentence, nextSentence, far = 1, 0.8, 0.75, 0.6, 0.4
	inFocus, near := map[*clause]bool{}, map[int]bool{}
	hasBarrier := slices.ContainsFunc(focus, (*clause).isBarrier)
	for _, c := range focus {
		inFocus[c], near[c.sentence] = true, near[c.sentence] || c.isBarrier() || !hasBarrier
	}
	var passages []search.Passage
	for _, c := range t.clauses {
		weight := far
		switch {
		case c.stance == ruledOut:
			continue
		case inFocus[c] && (c.isBarrier() || !hasBarrier):
			weight = sure
		case inFocus[c], c.stance == wishes:
			weight = unsure
		case c.stance == works:
			weight = search.StandIn
		case near[c.sentence]:
			weight = sameSentence
		case near[c.sentence-1] || near[c.sentence+1]:
			weight = nextSentence
		}
		passages = append(passages, c.passage(weight))
	}
	return search.Rank(passages)
}

func (c *clause) passage(weight float64) search.Passage {
	return search.Passage{Text: strings.Join(c.wording, " "), Weight: weight}
}

// isClear reports whether the text plainly names both the object and the verb of a failure, and no other reading scores
// nearly as well.
func (t text) isClear(f failure) bool {
	best := f.readings[0]
	isRival := func(r search.Reading) bool {
		return r.Score >= clearShare*best.Score && !search.Alike(r.Topic, best.Topic)
	}
	isDenied := f.call != nil || slices.ContainsFunc(f.clauses, (*clause).isBarrier)
	if f.call != nil && f.call.isCommand { // a command can fail for many reasons
		isDenied = slices.ContainsFunc(t.clauses, (*clause).isBarrier)
	}
	isPlain := best.NamesThing && best.NamesVerb && !best.IsTentative
	return isDenied && isPlain && !slices.ContainsFunc(f.readings, isRival)
}
