package ticket

import "slices"

// stance is what a clause says about its task: for example, that the task fails or that it works.
type stance uint8

const (
	background stance = iota
	wishes
	fails
	works
	ruledOut
)

// clause is a part of a sentence that has one stance.
type clause struct {
	words    []word
	cues     []cue // with positions in words
	stance   stance
	sentence int
	index    int // among the text's clauses

	// wording has each of the words in the form that is ranked. A word that only names a place or a way in becomes "".
	wording []string

	// isAlternative is set for a part of a clause that "or" divides.
	isAlternative bool
}

// clausesOf cuts a text into clauses, and gives each its stance.
func clausesOf(text string) []*clause {
	words := wordsOf(text)
	cues := findCues(words)
	takesStance, inPhrase := make([]bool, len(words)), make([]bool, len(words))
	for _, c := range cues {
		takesStance[c.start] = takesStance[c.start] || c.kind == cueFails || c.kind == cueWorks || c.kind == cueRuledOut
		for i := c.start + 1; i < c.end && c.kind == cuePlain; i++ {
			inPhrase[i] = true
		}
	}
	var clauses []*clause
	start, sentence := 0, 0
	for end := 1; end <= len(words); end++ {
		if end < len(words) && (inPhrase[end] || !startsClause(words, takesStance, start, end)) {
			continue
		}
		if words[start].pauseBefore == fullStop {
			sentence++
		}
		c := &clause{words: words[start:end], sentence: sentence, index: len(clauses)}
		for ; len(cues) > 0 && cues[0].start < end; cues = cues[1:] {
			c.cues = append(c.cues, cue{cues[0].pattern, cues[0].start - start, min(cues[0].end, end) - start})
		}
		clauses, start = append(clauses, c), end
	}
	setStances(clauses)
	return clauses
}

// startsClause reports whether the word at a position ends the clause that began at start.
func startsClause(words []word, takesStance []bool, start, at int) bool {
	const (
		reach     = 7 // words from "and" to the verb of the clause that it opens
		openings  = "in on for with via through using from inside"
		contrasts = "but though although however yet while whereas because so unlike rather instead " +
			"except outside besides apart"
	)
	w := words[at]
	switch {
	case w.pauseBefore == fullStop:
		return true
	case w.pauseBefore == comma:
		// "In the sandbox, it works" is one clause.
		isOpening := at-start <= 5 && words[start].is(openings) && !slices.Contains(takesStance[start:at], true)
		return !isOpening
	case w.is(contrasts):
		return true
	case at+1 < len(words) && startsComparison(w, words[at+1]):
		return true
	case w.is("and"):
		next := at + 1
		for next < min(len(words), at+reach) && words[next].pauseBefore < comma && !takesStance[next] {
			next++
		}
		return next < len(words) && words[next].pauseBefore < comma && takesStance[next]
	}
	// "in shop not payroll"
	return w.is("not") && at-start > 2 && words[at-2].is("in on") && at+1 < len(words)
}

// startsComparison reports whether two words are like "as in", "like we" or "other than".
func startsComparison(first, second word) bool {
	return first.is("like as") && second.is("i we it in on") || first.is("other") && second.is("than")
}

func setStances(clauses []*clause) {
	previous := &clause{}
	for _, c := range clauses {
		c.stance = c.stanceAfter(previous)
		if c.has(causeSolved) && previous.sentence == c.sentence && previous.has(cuePast) {
			previous.stance = works // "I couldn't see it yesterday, now I can"
		}
		previous = c
	}
}

func (c *clause) stanceAfter(previous *clause) stance {
	trouble := c.weight(cueFails)
	followsFailure := previous.stance == fails && previous.sentence == c.sentence
	switch {
	case c.has(cueRuledOut) && (trouble < denialWeight || c.cues[slices.IndexFunc(c.cues, isRuledOut)].start == 0):
		return ruledOut
	case c.isExceptionTo(previous) && previous.stance == works:
		return fails // "it works everywhere except in shop"
	case c.isExceptionTo(previous) && previous.stance == fails && trouble < barrierWeight, c.words[0].is("unlike"):
		return works
	case followsFailure && c.words[0].is("like as") && c.wordAt(1).is("in on"):
		return works // "I can't edit in shop like in sandbox"
	case c.isBareDenial() && previous.stance == works:
		return fails // "it works on staging, but not on live"
	case c.isBareDenial():
		return ruledOut // "it fails in shop, not in payroll"
	case c.words[0].is("and") && previous.stance == works && trouble == 0 && !c.has(cueWish):
		return works
	case trouble >= barrierWeight:
		return fails
	case c.has(cueWorks) || c.has(causeSolved):
		return works
	case trouble >= 1:
		return fails
	case c.has(cueWish) || trouble > 0:
		return wishes
	}
	return background
}

func (c *clause) isExceptionTo(previous *clause) bool {
	if previous.sentence != c.sentence {
		return false
	}
	first := c.words[0]
	isAnywhereBut := first.is("but") && previous.wordAt(len(previous.words)-1).is("anywhere everywhere nowhere")
	isOtherThan := first.is("other") && c.wordAt(1).is("than")
	return isAnywhereBut || isOtherThan || first.is("except outside besides apart")
}

// saysWhereItWorks reports whether the clause is like "I can only edit rows in sandbox",
// and not like "I can only view rows in shop".
func (c *clause) saysWhereItWorks() bool {
	at := slices.IndexFunc(c.words, func(w word) bool { return w.text == "only" })
	return c.wordAt(at-1).is("can") && !c.wordAt(at+1).is("view read see look browse open list")
}

func isRuledOut(found cue) bool { return found.kind == cueRuledOut }

// isBareDenial reports whether the clause is like "not in payroll" or "it is not the staging datasource".
func (c *clause) isBareDenial() bool {
	const leadIn = "but and just though it its this that thats is was im am i were we are definitely"
	at := slices.IndexFunc(c.words, func(w word) bool { return !w.is(leadIn) })
	if at < 0 || at+1 == len(c.words) || !c.words[at].is("not isnt") || c.words[at+1].is("even anymore any today now") {
		return false
	}
	return !slices.ContainsFunc(c.cues, func(found cue) bool { return found.kind == cueFails && found.end > at+1 })
}

// weight returns the greatest weight among the clause's cues of a kind, or 0 if it has no such cue.
func (c *clause) weight(k cueKind) (most float64) {
	for _, found := range c.cues {
		if found.kind == k {
			most = max(most, found.weight)
		}
	}
	return most
}

func (c *clause) has(k cueKind) bool { return c.weight(k) > 0 }

func anyHas(clauses []*clause, k cueKind) bool {
	return slices.ContainsFunc(clauses, func(c *clause) bool { return c.has(k) })
}

// wordAt returns the empty word past either end of the clause.
func (c *clause) wordAt(i int) word {
	if i < 0 || i >= len(c.words) {
		return word{}
	}
	return c.words[i]
}

// isBarrier reports whether the clause says plainly that something cannot be done.
func (c *clause) isBarrier() bool {
	return c.stance == fails && (c.weight(cueFails) >= barrierWeight || c.isBareDenial())
}
