package ticket

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// cueKind is what a phrase shows about the clause that it is in. The causes in refusal.go are kinds of cue too.
type cueKind string

const (
	cueFails    cueKind = "fails"     // a task fails; the weight says how likely access is the cause
	cueWorks    cueKind = "works"     // a task works
	cueWish     cueKind = "wish"      // what the writer wants to do
	cueRuledOut cueKind = "ruled-out" // what the writer is not asking about
	cuePast     cueKind = "past"      // how it was before
	cueAlso     cueKind = "also"      // one more thing or place
	cueAgain    cueKind = "again"     // the trouble is in an earlier message
	// The writer may want less than it seems, such as only an answer, or a change to only one setting.
	cueDoubt    cueKind = "doubt"
	cuePlain    cueKind = "plain" // no meaning: the phrase only hides the cues within it
	cueAPI      cueKind = "api"   // a way in by the Metadata API
	cueUI       cueKind = "ui"
	cueRestrict cueKind = "restrict" // someone should have less access
	cueOutsider cueKind = "outsider" // the trouble is that of someone outside the team
	cueWriter   cueKind = "writer"
)

// These weights in cues.txt have a special meaning.
const (
	askingWeight   = 0.5 // a wish such as "I need to", which may be all that a request for access says
	barrierWeight  = 2   // "cannot", as against a bare "not"
	denialWeight   = 3   // "denied"
	personalWeight = 5   // "it won't let me"
)

// cue is a phrase of cues.txt, found in a text.
type cue struct {
	*pattern
	start, end int // positions in the text's words
}

// pattern is a phrase as cues.txt defines it.
type pattern struct {
	kind   cueKind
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
			p := &pattern{kind: cueKind(name), weight: weight}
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

// findCues returns the cues in the words, in order. A cue never runs past the end of a sentence.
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
	case at == len(words) || words[at].pauseBefore >= comma:
		return 0, false
	case slots[0] != nil && !slices.Contains(slots[0], words[at].text):
		return 0, false
	case slots[0] != nil:
		return match(slots[1:], words, at+1)
	}
	for next := at; next <= at+longestGap && next < len(words) && words[next].pauseBefore < comma; next++ {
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
