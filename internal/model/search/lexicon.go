package search

import (
	_ "embed"
	"math"
	"slices"
	"strings"
	"sync"

	"permctl/internal/model/rbac"
)

//go:embed words.txt
var wordsFile string

var loadLexicon = sync.OnceValue(func() *lexicon { return parseLexicon(wordsFile) })

// listKind is the first word of a line of words.txt.
type listKind string

const (
	kindThing listKind = "thing"
	kindVerb  listKind = "verb"
	kindSign  listKind = "sign"
	kindTopic listKind = "topic"
)

// listID identifies a list of phrases in words.txt. The zero ID is an empty list.
type listID int

type listName struct {
	kind listKind
	name string
}

type phrase struct {
	stems  []string
	list   listID
	kind   listKind
	weight float64
}

// entry holds the lists of phrases that suggest a topic.
type entry struct {
	topic                      rbac.Topic
	thing, setting, ownPhrases listID
	verbs                      []listID
	weight                     float64
}

// lexicon is words.txt, indexed.
type lexicon struct {
	lists     map[listName]listID
	phrases   map[string][]phrase // by first stem
	stems     map[string]bool
	byInitial [256][]token // one spelling of each stem
	entries   []entry
}

const (
	hintWeight            = 0.5
	phraseBonus           = 0.2  // for a phrase of several words
	grantWithActionWeight = 0.75 // the weight of a grant that an action stands for
	noEffectShare         = 0.6  // the weight of a grant that has no documented effect
)

// parseLexicon panics on a mistake in the text, which is part of the program.
func parseLexicon(text string) *lexicon {
	lex := &lexicon{
		lists:   make(map[listName]listID, 256),
		phrases: make(map[string][]phrase, 1024),
		stems:   make(map[string]bool, 1024),
	}
	for line := range strings.Lines(text) {
		head, body, ok := strings.Cut(line, ":")
		if !ok || line[0] == '#' {
			continue
		}
		kind, name, _ := strings.Cut(head, " ")
		if listKind(kind) == kindTopic {
			lex.addTopic(name, body)
		} else {
			lex.addList(listName{listKind(kind), name}, body)
		}
	}
	lex.weighByRarity()
	return lex
}

func (lex *lexicon) list(kind listKind, name string) listID {
	id, ok := lex.lists[listName{kind, name}]
	if !ok {
		panic("search: words.txt has no " + string(kind) + " " + name)
	}
	return id
}

func (lex *lexicon) addList(name listName, phrases string) listID {
	id := listID(len(lex.lists) + 1)
	lex.lists[name] = id
	for text := range strings.SplitSeq(phrases, ",") {
		p := phrase{list: id, kind: name.kind, weight: 1}
		text, hint := strings.CutPrefix(strings.TrimSpace(text), "~")
		for word := range strings.FieldsSeq(text) {
			p.stems = append(p.stems, lex.addWord(word))
		}
		switch {
		case len(p.stems) == 0:
			continue
		case hint:
			p.weight = hintWeight
		case len(p.stems) > 1 && p.kind != kindSign:
			p.weight += phraseBonus
		}
		lex.phrases[p.stems[0]] = append(lex.phrases[p.stems[0]], p)
	}
	return id
}

// addWord makes the word known, and returns its stem.
func (lex *lexicon) addWord(word string) string {
	s := stem(word)
	if !lex.stems[s] {
		lex.stems[s] = true
		lex.byInitial[word[0]] = append(lex.byInitial[word[0]], token{word: word, stem: s})
	}
	return s
}

func (lex *lexicon) addTopic(name, body string) {
	things, rest, _ := strings.Cut(body, "|")
	verbs, own, _ := strings.Cut(rest, "|")
	thing, setting, hasSetting := strings.Cut(strings.TrimSpace(things), "+")
	e := entry{thing: lex.list(kindThing, thing), ownPhrases: lex.addList(listName{kindTopic, name}, own), weight: 1}
	if hasSetting {
		e.setting = lex.list(kindThing, setting)
	}
	for verb := range strings.FieldsSeq(verbs) {
		e.verbs = append(e.verbs, lex.list(kindVerb, verb))
	}
	for action := range rbac.Actions() {
		if action.Name == name {
			e.topic.Action = action
			lex.entries = append(lex.entries, e)
			return
		}
	}
	p, ok := rbac.FindPermission(name)
	if !ok {
		panic("search: the catalog has no " + name)
	}
	for _, topic := range p.Topics() {
		e.topic, e.weight = topic, grantWeight(topic)
		if !p.IsToggle() {
			level, _, _ := strings.Cut(topic.String(), " ")
			e.verbs = []listID{lex.list(kindVerb, level)}
		}
		lex.entries = append(lex.entries, e)
	}
}

// grantWeight ranks a grant below an action that needs only that grant, since the action's name is plainer.
func grantWeight(topic rbac.Topic) float64 {
	for action := range rbac.Actions() {
		if standsFor(action, topic) {
			return grantWithActionWeight
		}
	}
	if topic.Grant.Controls() == "" {
		return noEffectShare
	}
	return 1
}

// weighByRarity lowers the weight of a phrase that is in the lists of several things.
func (lex *lexicon) weighByRarity() {
	for _, phrases := range lex.phrases {
		for i, p := range phrases {
			if p.kind != kindThing {
				continue
			}
			sharers := 0.0
			for _, other := range phrases {
				if other.kind == kindThing && slices.Equal(other.stems, p.stems) {
					sharers++
				}
			}
			phrases[i].weight /= math.Pow(sharers, 0.15)
		}
	}
}
