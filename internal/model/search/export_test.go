package search

import "permctl/internal/model/rbac"

// BuildIndex does the work of a program's first search again.
func BuildIndex() { parseLexicon(wordsFile) }

// HasWords reports whether words.txt covers the topic.
func HasWords(topic rbac.Topic) bool {
	for _, e := range loadLexicon().entries {
		if e.topic == topic {
			return true
		}
	}
	return false
}
