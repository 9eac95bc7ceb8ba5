package search

import "slices"

// listEvidence measures how strongly a text matches one list of phrases. A repeated phrase counts once.
type listEvidence struct {
	best, sum           float64
	isHint, isRespelled bool // these describe the best phrase
}

// isFirm reports whether the list's best phrase is more than a hint, and is spelled as the text has it.
func (e listEvidence) isFirm() bool { return e.best > 0 && !e.isHint && !e.isRespelled }

// strength returns the best phrase's strength, plus a little for the other phrases.
func (e listEvidence) strength() float64 { return e.best + 0.25*min(e.sum-e.best, 1) }

// evidence returns the evidence for each list, by its number.
func (found hits) evidence(lex *lexicon) []listEvidence {
	evidence := make([]listEvidence, len(lex.lists)+1)
	counted := map[*phrase]float64{}
	for _, h := range found {
		if gain := h.strength - counted[h.phrase]; gain > 0 {
			counted[h.phrase] = h.strength
			e := &evidence[h.list]
			e.sum += gain
			if h.strength > e.best {
				e.best, e.isHint, e.isRespelled = h.strength, h.weight <= hintWeight, h.isRespelled
			}
		}
	}
	return evidence
}

// pair is a verb with its object, as in "delete the old table".
type pair struct{ verb, thing listID }

func (found hits) pairs() map[pair]float64 {
	pairs := map[pair]float64{}
	for i, verb := range found {
		if verb.kind != kindVerb {
			continue
		}
		for _, thing := range found.around(i) {
			if thing.kind == kindThing && verb.leadsTo(thing) {
				p := pair{verb.list, thing.list}
				pairs[p] = max(pairs[p], verb.strength*thing.strength)
			}
		}
	}
	return pairs
}

const (
	verbWeight     = 1.3
	pairWeight     = 0.6
	ownWeight      = 1.3
	withoutSetting = 0.5  // the share of a thing's score that remains if its setting is not named
	readByDefault  = 0.2  // with no verb, the writer most likely cannot see the thing
	namedWeight    = 0.45 // the least strength at which a verb counts as named
	hintedWeight   = 0.2
	verbAlone      = 0.1 // lets "delete" find all that can be deleted
)

// rank scores every topic, and returns those that fit at all, best first.
func (lex *lexicon) rank(found hits) []Reading {
	evidence, pairs := found.evidence(lex), found.pairs()
	read := lex.list(kindVerb, "read")
	var readings []Reading
	for _, e := range lex.entries {
		own := evidence[e.ownPhrases].strength()
		thing := max(evidence[e.thing].strength(), own/2)
		if e.setting != 0 {
			thing *= withoutSetting + min(evidence[e.setting].strength()/(placeWeight*broadWeight), 1)
		}
		var verb, paired float64
		var bestVerb listEvidence
		for _, v := range e.verbs {
			if evidence[v].strength() > verb {
				verb, bestVerb = evidence[v].strength(), evidence[v]
			}
			paired = max(paired, pairs[pair{v, e.thing}])
		}
		score := verbAlone * verb
		namesVerb := verb >= namedWeight || own >= 1 || len(e.verbs) == 0
		if len(e.verbs) == 0 || slices.Contains(e.verbs, read) {
			verb = max(verb, readByDefault)
		}
		if e.setting != 0 && evidence[e.setting].best == 0 {
			paired *= withoutSetting
		}
		score += thing*(1+verbWeight*verb) + pairWeight*paired + ownWeight*own
		if score > 0 {
			isFirm := evidence[e.ownPhrases].isFirm() ||
				evidence[e.thing].isFirm() && !bestVerb.isRespelled && !evidence[e.setting].isRespelled
			readings = append(readings, Reading{e.topic, e.weight * score, thing >= hintedWeight, namesVerb, !isFirm})
		}
	}
	return bestFirst(readings)
}
