package ticket

import (
	"unicode"
)

// isNotEnglish reports whether the text is in another script,
// or has more small words of another language than of English.
func (t text) isNotEnglish() bool {
	const (
		english = "i the a to and is it not cant cannot in on my of for but can me when get with this that you we"
		others  = "ich nicht kann keine kein der das und ist mehr bitte wir mir auf bei beim ein eine den wird aber " +
			"je ne pas le les des est une sur dans pour mais plus peux merci bonjour nous il du " +
			"puedo puede el los las que por para una pero tengo hola gracias del se con en la de " +
			"não nao consigo posso uma os da mas obrigado olá non riesco che sono di grazie ciao " +
			"ik niet geen het een van kan maar jullie nie mogę się jest jag inte och att det ikke jeg på"
	)
	var englishWords, otherWords, otherScript, all int
	for _, c := range t.clauses {
		for _, w := range c.words {
			all++
			switch first := []rune(w.text)[0]; {
			case unicode.IsLetter(first) && !unicode.Is(unicode.Latin, first):
				otherScript++
			case w.is(english):
				englishWords++
			case w.is(others):
				otherWords++
			}
		}
	}
	return otherWords >= 2 && otherWords > englishWords || otherScript > englishWords && 3*otherScript >= all
}
