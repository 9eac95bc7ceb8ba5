package search

import (
	"slices"
	"strings"

	"permctl/internal/base/english"
)

const (
	shortestTypo = 5 // a shorter word is one typo away from too many other words
	typoWeight   = 0.85
	longestQuery = 12 // words; a longer text is not being typed into a prompt
)

// correctTypos replaces, in place, the stem of each unknown word that is one typo away from a known word.
func (lex *lexicon) correctTypos(tokens []token) []token {
	for i, t := range tokens {
		if len(t.word) < shortestTypo || lex.stems[t.stem] {
			continue
		}
		known := lex.byInitial[t.word[0]]
		at := slices.IndexFunc(known, func(k token) bool { return english.WithinOneTypo(t.word, k.word) })
		if at < 0 && len(t.stem) >= shortestTypo {
			at = slices.IndexFunc(known, func(k token) bool { return english.WithinOneTypo(t.stem, k.stem) })
		}
		if at >= 0 {
			tokens[i].stem = known[at].stem
			tokens[i].weight *= typoWeight
		}
	}
	return tokens
}

// completions returns the tokens as typed, and a copy for each known word that starts with the last token.
func (lex *lexicon) completions(tokens []token) [][]token {
	all := [][]token{tokens}
	if len(tokens) == 0 || len(tokens) > longestQuery {
		return all
	}
	last := tokens[len(tokens)-1]
	weight := typoWeight
	if len(lex.phrases[last.stem]) > 0 {
		weight = hintWeight // the word is probably finished
	}
	for _, known := range lex.byInitial[last.word[0]] {
		if known.stem != last.stem && strings.HasPrefix(known.word, last.word) {
			completed := slices.Clone(tokens)
			completed[len(tokens)-1] = token{known.word, known.stem, last.clause, weight}
			all = append(all, completed)
		}
	}
	return all
}
