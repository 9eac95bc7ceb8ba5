package message

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

func isHTML(text string) bool {
	const tags = "<html|<body|<div|<p>|<p |<br|<span|<table|<blockquote|<li>|" +
		"</a>|</b>|</i>|</strong>|</em>|</code>|</pre>"
	return hasPhrase(text, tags)
}

// textOfHTML returns the text as a browser would show it, with a "> " before what is quoted, and without
// a marked signature. It reads tags as they come and builds no tree, so that nesting costs nothing.
func textOfHTML(source string) string {
	var text strings.Builder
	var hidden, quoted, preformatted element
	isLineStart := true
	tokens := html.NewTokenizer(strings.NewReader(source))
	for tokens.Next() != html.ErrorToken {
		token := tokens.Token()
		hidden.follow(token, isHidden)
		quoted.follow(token, isQuote)
		preformatted.follow(token, func(t html.Token) bool { return t.DataAtom == atom.Pre })
		switch {
		case hidden.isOpen():
		case token.Type == html.TextToken:
			words := token.Data
			if !preformatted.isOpen() {
				words = strings.ReplaceAll(words, "\n", " ")
			}
			if quoted.isOpen() && isLineStart {
				text.WriteString("> ")
			}
			if quoted.isOpen() {
				words = strings.ReplaceAll(words, "\n", "\n> ")
			}
			text.WriteString(words)
			isLineStart = false
		case token.DataAtom == atom.Td || token.DataAtom == atom.Th:
			text.WriteString(" ")
		case token.DataAtom == atom.Br || breaksLine(token.DataAtom) && !isLineStart:
			text.WriteString("\n")
			isLineStart = true
		}
	}
	return text.String()
}

// element tracks the outermost element of one kind, such as a quote, from its start tag to its end tag.
type element struct {
	tag   atom.Atom
	depth int // how many tags of that name are open
}

func (e *element) isOpen() bool { return e.depth > 0 }

func (e *element) follow(t html.Token, starts func(html.Token) bool) {
	switch {
	case !e.isOpen() && t.Type == html.StartTagToken && starts(t):
		e.tag, e.depth = t.DataAtom, 1
	case !e.isOpen() || t.DataAtom != e.tag:
	case t.Type == html.StartTagToken:
		e.depth++
	case t.Type == html.EndTagToken:
		e.depth--
	}
}

func isHidden(t html.Token) bool {
	return t.DataAtom == atom.Style || t.DataAtom == atom.Script || t.DataAtom == atom.Title ||
		hasClassOrID(t, "signature")
}

func isQuote(t html.Token) bool {
	return t.DataAtom == atom.Blockquote || hasClassOrID(t, "gmail_quote|yahoo_quoted")
}

// hasClassOrID reports whether a block's class or id contains any of the words, which are separated by "|".
func hasClassOrID(t html.Token, words string) bool {
	for _, a := range t.Attr {
		if (a.Key == "class" || a.Key == "id") && hasPhrase(a.Val, words) {
			return t.DataAtom == atom.Div || t.DataAtom == atom.Table || t.DataAtom == atom.P || t.DataAtom == atom.Span
		}
	}
	return false
}

func breaksLine(tag atom.Atom) bool {
	switch tag {
	case atom.P, atom.Div, atom.Li, atom.Tr, atom.Hr, atom.Pre, atom.Blockquote, atom.H1, atom.H2, atom.H3, atom.H4:
		return true
	default:
		return false
	}
}
