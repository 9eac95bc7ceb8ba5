package ticket

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// kind is what a phrase shows about the clause that it is in. The causes in refusal.go are kinds too.
type kind string

const (
	cueFails    kind = "fails"     // something is in the way; the weight says how surely that is access
	cueWorks    kind = "works"     // this much is fine
	cueWish     kind = "wish"      // what they set out to do
	cueRuledOut kind = "ruled-out" // what they are not asking about
	cuePast     kind = "past"      // how it was before
	cueAlso     kind = "also"      // one more thing or place
	cueAgain    kind = "again"     // the trouble is in an earlier message
	cueDoubt    kind = "doubt"     // they may want less than it seems: a part of the thing changed, or only to know
	cuePlain    kind = "plain"     // nothing: the phrase only hides the cues within it
	cueAPI      kind = "api"       // a way in by the Metadata API
	cueUI       kind = "ui"
	cueRestrict kind = "restrict" // someone should have less access
	cueOutsider kind = "outsider" // the trouble is that of someone outside the team
	cueWriter   kind = "writer"
)

// The weights that have a meaning of their own.
const (
	askingWeight   = 0.5 // of a wish such as "I need to", which may be all that a request for access says
	barrierWeight  = 2   // "cannot", as against a bare "not"
	denialWeight   = 3   // "denied"
	personalWeight = 5   // "it won't let me"
)

// cue is a phrase of cues.txt, found in a text.
type cue struct {
	*pattern
	start, end int // of words
}

// pattern is a phrase of cues.txt.
type pattern struct {
	kind   kind
	weight float64
	slots  [][]string // the words that may stand at each position; nil is a gap
}

const longestGap = 4

//go:embed cues.txt
var cuesFile string

// patterns has the phrases by their first word. It panics on a mistake in the file, which is part of the program.
var patterns = sync.OnceValue(func() map[string][]*pattern {
	byFirst := make(map[string][]*pattern, 1024)
	for line := range strings.Lines(cuesFile) {
		head, phrases, ok := strings.Cut(line, ":")
		if !ok || line[0] == '#' {
			continue
		}
		name, number, _ := strings.Cut(head, " ")
		weight, err := strconv.ParseFloat(number, 64)
		if err != nil {
			panic(err)
		}
		for phrase := range strings.SplitSeq(phrases, ",") {
			p := &pattern{kind: kind(name), weight: weight}
			for slot := range strings.FieldsSeq(phrase) {
				p.slots = append(p.slots, spellings(slot))
			}
			for _, first := range p.slots[0] {
				byFirst[first] = append(byFirst[first], p)
			}
		}
	}
	return byFirst
})

// spellings returns the words that fit one position of a phrase.
func spellings(slot string) (words []string) {
	if slot == "_" {
		return nil
	}
	for word := range strings.SplitSeq(slot, "/") {
		word, takesEndings := strings.CutSuffix(word, "+")
		words = append(words, word)
		if base := strings.TrimSuffix(word, "e"); takesEndings {
			words = append(words, word+"s", base+"ed", base+"ing")
		}
	}
	return words
}

// findCues returns the cues in the words, in order. None runs over the end of a sentence.
func findCues(words []word) []cue {
	var found []cue
	for start, w := range words {
		for _, p := range patterns()[w.text] {
			if end, ok := match(p.slots[1:], words, start+1); ok {
				found = append(found, cue{p, start, end})
			}
		}
	}
	var kept []cue
	for i, c := range found {
		const near = 12 // more cues than can start within one phrase
		if !slices.ContainsFunc(found[max(0, i-near):min(len(found), i+near)], c.isHiddenBy) {
			kept = append(kept, c)
		}
	}
	return kept
}

// match fits the slots to the words from a position, and returns where they end.
func match(slots [][]string, words []word, at int) (end int, ok bool) {
	switch {
	case len(slots) == 0:
		return at, true
	case at == len(words) || words[at].after >= comma:
		return 0, false
	case slots[0] != nil && !slices.Contains(slots[0], words[at].text):
		return 0, false
	case slots[0] != nil:
		return match(slots[1:], words, at+1)
	}
	for next := at; next <= at+longestGap && next < len(words) && words[next].after < comma; next++ {
		if end, ok := match(slots[1:], words, next); ok {
			return end, true
		}
	}
	return 0, false
}

func (c cue) isHiddenBy(other cue) bool {
	isLonger := other.start <= c.start && c.end <= other.end && other.end-other.start > c.end-c.start
	hasGap := slices.ContainsFunc(other.slots, func(slot []string) bool { return slot == nil })
	startsInPlain := other.kind == cuePlain && c.kind == cueOutsider && other.start == c.start
	return startsInPlain || isLonger && !hasGap && c.kind != cueWriter && c.kind != cuePast
}
