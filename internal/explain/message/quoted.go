package message

import (
	"slices"
	"strings"
)

// cutQuoted separates the writer's lines from the lines of the mail that they quote or forward. The writer's answer may
// be above the quote, beneath it, or between its lines.
func cutQuoted(lines []string) (own, quoted []string) {
	for i := 0; i < len(lines); i++ {
		line, rest := lines[i], lines[i+1:]
		length := attributionLength(lines[i:])
		switch {
		case isQuoted(line):
			quoted = append(quoted, line[1:])
		case length > 0 && strings.HasPrefix(firstText(lines[i+length:]), ">"):
			i += length - 1
		case length > 0:
			return own, slices.Concat(quoted, lines[i+length:])
		case isDivider(line), isReplyLine(line):
			return own, slices.Concat(quoted, rest)
		case opensHeaders(lines[i:]):
			return own, slices.Concat(quoted, lines[i:])
		default:
			own = append(own, line)
		}
	}
	return own, quoted
}

// isQuoted reports whether a line starts with ">", and is not how curl -v shows its request.
func isQuoted(line string) bool {
	isRequest := hasPrefix(line, "> get |> post |> put |> patch |> delete ") && strings.Contains(line, "/")
	return strings.HasPrefix(line, ">") && !isRequest
}

// attributionLength returns how many lines "On Monday, Ada wrote:" takes at the start of the lines, or 0.
func attributionLength(lines []string) int {
	const verbs = "wrote:|writes:|schrieb|a écrit|escribió|commented:|replied:|added a comment"
	ends := func(line string) bool { return strings.HasSuffix(line, ":") && hasPhrase(line, verbs) }
	switch {
	case ends(lines[0]):
		return 1
	case hasPrefix(lines[0], "on ") && strings.ContainsAny(lines[0], "0123456789") && len(lines) > 1 && ends(lines[1]):
		return 2
	}
	return 0
}

func isDivider(line string) bool {
	const dividers = "original message|forwarded message|begin forwarded message|previous message|" +
		"earlier message|reply message|ursprüngliche nachricht"
	return hasPrefix(strings.TrimLeft(line, "-_=* "), dividers)
}

// isReplyLine reports whether a line is a help desk's "Please type your reply above this line".
func isReplyLine(line string) bool { return hasPhrase(line, "above this line") }

// opensHeaders reports whether the lines start with the headers that Outlook puts over a quoted mail.
func opensHeaders(lines []string) bool {
	isHeader := func(line, names string) bool { return hasPrefix(strings.TrimLeft(line, "*"), names) }
	if !isHeader(lines[0], "from:|von:") {
		return false
	}
	// The other headers follow on the same line, or on the next.
	return hasPhrase(lines[0], " sent:| subject:") || isHeader(firstText(lines[1:]), headerNames+"|gesendet:")
}

// firstText returns the first of the next few lines that is not empty.
func firstText(lines []string) string {
	for _, line := range lines[:min(len(lines), 3)] {
		if line != "" {
			return line
		}
	}
	return ""
}
