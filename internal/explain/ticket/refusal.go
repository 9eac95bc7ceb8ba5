package ticket

import (
	"slices"

	"permctl/internal/base/fault"
)

// These are the subjects that a ticket can have other than the team's access. All but the last two are kinds of cue.
const (
	causeAppUsers  cueKind = "app-users"
	causePlan      cueKind = "plan"
	causeLogic     cueKind = "logic"
	causeService   cueKind = "service"
	causeElsewhere cueKind = "elsewhere"
	causeTeam      cueKind = "team"
	causeQuestion  cueKind = "question"
	causeSolved    cueKind = "solved"
	causeLanguage  cueKind = "language"
	causeUnknown   cueKind = "unknown"
)

// causes are in the order in which they win a tie.
var causes = []cueKind{
	causeTeam, causeAppUsers, causePlan, causeLogic, causeService, causeElsewhere, causeSolved, causeQuestion,
}

// refusal says what the ticket is likely about, and so where to send it.
func refusal(cause cueKind) *fault.Error {
	const lead = "the ticket does not seem to be about access, so there is no answer. "
	likely := map[cueKind]string{
		causeAppUsers: "It looks like the app's own users or their sign-in (a 401, an auth token, CORS). " +
			"The team's roles do not govern those: send it to whoever builds the app",
		causePlan:      "It looks like the plan, a limit or billing: send it to whoever pays for the instance",
		causeLogic:     "It looks like an error in their own logic or data: send it to whoever builds the app",
		causeService:   "It looks like an outage or slowness: send it to whoever runs the instance",
		causeElsewhere: "It looks like signing in, or another system than Xano: send it to whoever runs that",
		causeTeam:      "It looks like inviting people or changing roles, which takes an Admin: send it to one",
		causeQuestion:  "It looks like a question or an idea, with nothing that is denied",
		causeSolved:    "It seems to say that the trouble is over, or to ask for nothing",
		causeLanguage: "It seems to be in a language other than English, which permctl cannot read: " +
			"translate it first",
		causeUnknown: "It names nothing that someone cannot do",
	}
	return fault.Invalidf("%s", lead+likely[cause]).
		WithHint("If it is about the team's access, give the sentence that says what they cannot do, "+
			"or find the task by a few words:").
		WithCommand("catalog", "WORDS")
}

// otherSubject reports whether the text is about something other than access, and about what. It weighs the evidence
// that the writer is denied against the evidence for each other cause.
func (t text) otherSubject() (cause cueKind, found bool) {
	trouble, others := t.evidence()
	cause = slices.MaxFunc(causes, func(a, b cueKind) int { return int(100 * (others[a].total() - others[b].total())) })
	against := others[cause].total()
	for _, other := range causes {
		if other != cause {
			against += others[other].total() / 3
		}
	}
	if against == 0 {
		cause = causeUnknown
	}
	// "Sorting doesn't work" is no sign of access by itself.
	hasContext := anyHas(t.clauses, cueWriter) || anyHas(t.clauses, cueWish) || anyHas(t.clauses, cueWorks)
	isBare := trouble.total() <= 1 && !hasContext
	return cause, isBare || trouble.total() <= against
}

// mayHaveOtherSubject reports whether there is enough evidence of another subject to make the reading doubtful.
func (t text) mayHaveOtherSubject() bool {
	trouble, others := t.evidence()
	isRival := func(cause cueKind) bool { return others[cause].total() > trouble.total()/3 }
	return anyHas(t.clauses, cueDoubt) || slices.ContainsFunc(causes, isRival)
}

// evidence gathers the evidence that access is the problem, and the evidence for each other cause.
func (t text) evidence() (trouble tally, others map[cueKind]tally) {
	trouble, others = tally{}, map[cueKind]tally{}
	for _, cause := range causes {
		others[cause] = tally{}
	}
	if len(t.routes) > 0 {
		trouble[nil] = barrierWeight // nobody pastes a call that went well
	}
	barrier := slices.IndexFunc(t.clauses, func(c *clause) bool { return c.isBarrier() && !c.has(cueOutsider) })
	if barrier < 0 {
		barrier = slices.IndexFunc(t.clauses, (*clause).failsForWriter)
	}
	lastOwn, lastBarrier := -1, -1
	for _, c := range t.clauses {
		if c.isBarrier() {
			lastBarrier = c.index
		}
		if c.failsForWriter() {
			lastOwn = c.index
		}
	}
	isOutsiders, sentence := false, 0
	for _, c := range t.clauses {
		goesOn := isOutsiders && c.keepsSubject(sentence)
		isOutsiders, sentence = (goesOn || c.has(cueOutsider)) && !c.has(cueWriter), c.sentence
		share := t.shareOfCause(c, barrier)
		for _, found := range c.cues {
			switch {
			case c.stance == ruledOut:
			case found.kind == cueFails && isOutsiders && c.index < lastOwn:
				others[causeAppUsers].add(found, 0.5) // the outsiders' trouble is why the writer needs access
			case found.kind == cueFails && isOutsiders:
				others[causeAppUsers].add(found, share*(found.weight+1))
			case found.kind == cueFails && c.stance == fails && c.isBareDenial():
				trouble.add(found, barrierWeight)
			case found.kind == cueFails && c.stance == fails:
				trouble.add(found, found.weight)
			case (found.kind == cueWriter || found.kind == cueUI) && c.stance == fails:
				trouble.add(found, 1)
			case found.kind == cueWish && found.weight >= askingWeight, found.kind == cueFails && c.stance == wishes:
				trouble.add(found, found.weight)
			case found.kind == causeTeam && len(t.tenants) > 0: // a tenant's members are managed with a permission
			case found.kind == causeSolved && lastBarrier >= 0 &&
				(found.weight <= denialWeight || c.index < lastBarrier):
			case others[found.kind] != nil:
				others[found.kind].add(found, share*found.weight)
			}
		}
	}
	return trouble, others
}

// failsForWriter reports whether the clause says that something fails for the writer or in a user interface,
// and not for someone outside the team.
func (c *clause) failsForWriter() bool {
	return c.stance == fails && (c.has(cueWriter) || c.has(cueUI)) && !c.has(cueOutsider)
}

// keepsSubject reports whether the clause is about the same people as the clause before it,
// which is in the given sentence.
func (c *clause) keepsSubject(sentence int) bool {
	changesSubject := c.words[0].is("but so where") || c.wordAt(1).is("the there")
	return c.sentence == sentence && !changesSubject || c.words[0].is("they she he their her his")
}

// shareOfCause says how much the evidence for another cause counts in a clause, given the position of the first
// barrier. The text before a barrier mostly says why the writer needs access, and the text after it may quote the
// error.
func (t text) shareOfCause(c *clause, barrier int) float64 {
	const before, later = 0.45, 0.7
	switch {
	case barrier < 0 || c.index == barrier:
		return 1
	case c.index < barrier && t.clauses[barrier].isWritersProblem():
		return before
	case c.sentence != t.clauses[barrier].sentence && t.clauses[barrier].isWritersProblem():
		return later
	}
	return 1
}

// isWritersProblem reports whether a barrier plainly affects the writer, or is in a user interface.
func (c *clause) isWritersProblem() bool {
	weight := c.weight(cueFails)
	return c.has(cueWriter) || c.has(cueUI) || weight == personalWeight || weight == barrierWeight
}

// tally is the weight of each phrase that was found. A repeated phrase counts once.
type tally map[*pattern]float64

func (t tally) add(found cue, weight float64) { t[found.pattern] = max(t[found.pattern], weight) }

// total returns the greatest weight, plus a little for the other phrases.
func (t tally) total() float64 {
	var most, sum float64
	for _, weight := range t {
		most, sum = max(most, weight), sum+weight
	}
	return most + min((sum-most)/2, most/2)
}
