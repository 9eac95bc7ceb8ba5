// Package message finds what someone wrote in a pasted mail, chat or help desk ticket.
//
// It removes everything else: mail headers and encodings, HTML, quoted mail, a signature and a help desk's boilerplate.
// It knows nothing about access.
package message

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Message is the plain text of a ticket, with a paragraph or a command to each line.
type Message struct {
	Subject string
	Body    string

	// IsReply is set if the subject starts with "Re:", and so may be about something older than the body.
	IsReply bool

	// Forwards is set if another mail is attached. Earlier returns the attached mail.
	Forwards bool

	quoted []string
}

// Read returns the newest message in a text. It accepts any bytes.
func Read(raw string) Message {
	text, forwarded, isMail := decodeMail(raw, maxPartDepth)
	if !isMail { // a stray character in the headers may have hidden the mail
		text, forwarded, isMail = decodeMail(normalizeCharacters(raw), maxPartDepth)
	}
	if !isMail {
		text = decodeWords(raw) // a subject may have been pasted without the rest of its mail
	}
	m := fromLines(plainLines(text))
	if forwarded != "" {
		m.Forwards, m.quoted = true, plainLines(forwarded)
	}
	return m
}

// plainLines returns the lines of a text, without any HTML.
func plainLines(text string) []string {
	text = normalizeCharacters(text)
	if isHTML(text) {
		text = textOfHTML(text)
	} else {
		text = html.UnescapeString(text) // some help desks leave entities in plain text
	}
	return strings.Split(normalizeCharacters(text), "\n")
}

// Earlier returns the message that m quotes or forwards. The result is empty if there is no such message.
func (m Message) Earlier() Message { return fromLines(m.quoted) }

func fromLines(lines []string) (m Message) {
	lines = slices.Clone(lines)
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	m.Subject, lines = cutHeaders(lines)
	m.Subject, m.IsReply = bareSubject(m.Subject)
	lines, m.quoted = cutQuoted(lines)
	m.Body = strings.Join(unwrap(withoutSignature(withoutBoilerplate(lines))), "\n")
	return m
}

// normalizeCharacters gives every line the end "\n" and every quote its plain form,
// and drops stray bytes, invisible characters and a terminal's colours.
func normalizeCharacters(text string) string {
	if strings.Contains(text, "\x1b[") {
		text = regexp.MustCompile(`\x1b\[[0-9;]*[A-Za-z]`).ReplaceAllString(text, "")
	}
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\r':
			return '\n'
		case strings.ContainsRune("‘’´ʼ", r):
			return '\''
		case strings.ContainsRune("“”„", r):
			return '"'
		case unicode.IsSpace(r):
			return ' '
		case r == unicode.ReplacementChar || unicode.In(r, unicode.Cc, unicode.Cf):
			return -1
		}
		return r
	}, text)
}

// wrappedWidth is the shortest length at which a mail program breaks a line.
const wrappedWidth = 55

// unwrap joins the lines that a mail program or a shell command broke, and drops the empty ones.
func unwrap(lines []string) (joined []string) {
	var parts []string
	for i, line := range lines {
		next := ""
		if i+1 < len(lines) {
			next = lines[i+1]
		}
		part, isContinued := strings.CutSuffix(line, `\`)
		parts = append(parts, part)
		continuesCurl := strings.HasPrefix(next, "-") && strings.HasPrefix(parts[0], "curl")
		if next != "" && (isContinued || continuesCurl || isWrapped(line, next)) {
			continue
		}
		if whole := strings.Join(parts, " "); whole != "" {
			joined = append(joined, whole)
		}
		parts = nil
	}
	return joined
}

// isWrapped reports whether a mail program seems to have broken a sentence between two lines.
func isWrapped(line, next string) bool {
	startsLower := next != "" && unicode.IsLower(rune(next[0]))
	return len(line) >= wrappedWidth && startsLower && !strings.Contains(line+next, "/")
}

// hasPrefix reports whether a line starts with any of the phrases, which are in lower case and separated by "|".
func hasPrefix(line, phrases string) bool {
	for phrase := range strings.SplitSeq(phrases, "|") {
		if len(line) >= len(phrase) && strings.EqualFold(line[:len(phrase)], phrase) {
			return true
		}
	}
	return false
}

// hasPhrase is like hasPrefix, but looks anywhere in the line.
func hasPhrase(line, phrases string) bool {
	line = strings.ToLower(line)
	for phrase := range strings.SplitSeq(phrases, "|") {
		if strings.Contains(line, phrase) {
			return true
		}
	}
	return false
}
