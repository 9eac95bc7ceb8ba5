package message

import (
	"slices"
	"strings"
	"unicode"
)

const (
	// formFields are the fields of a help desk's form that do not describe the problem, and often name a department.
	formFields = headerNames + "|priority:|status:|requester:|requested by:|reporter:|assignee:|assigned to:|" +
		"agent:|group:|team:|department:|dept:|category:|type:|issue type:|request type:|ticket:|ticket id|" +
		"ticket #|request #|tags:|labels:|component:|components:|component/s:|channel:|source:|" +
		"organization:|organisation:|company:|name:|email:|phone:|tel:|mobile:|job title:|role:|" +
		"cost center:|cost centre:|sla:|sla due:|sla policy:|urgency:|impact:|" +
		"browser:|project:|queue:|created:|updated:|due:|sent from |sent via |sent with |get outlook for |[image|[cid:"

	// notices start a paragraph that a mail system or a help desk adds.
	notices = "this email|this e-mail|this message|this communication|this ticket was|this is an automat|" +
		"the information in this|the information contained|the contents of this|the content of this|confidential|" +
		"disclaimer|caution:|notice:|legal notice|important notice|warning: this|external email|external sender|" +
		"you are receiving this|you're receiving this|you received this|your request (|your request has been|" +
		"your ticket has been|a new ticket|to add additional comments|to unsubscribe|" +
		"please consider the environment|please do not reply|do not reply|powered by |how would you rate|" +
		"if you are not the intended|if you have received this|if you received this|thank you for contacting|" +
		"view this ticket|view ticket|view request ·|" +
		"registered in |registered office|calls may be|reply to this email"

	signOffs = "regards|best|kind regards|warm regards|warmly|thanks|thank you|many thanks|thx|cheers|sincerely|" +
		"yours|br|rgds|ta|all the best"
)

func withoutBoilerplate(lines []string) (kept []string) {
	inNotice := false
	for _, line := range lines {
		bare := strings.TrimLeft(line, "*#[-_= ")
		if hasPrefix(bare, notices) {
			inNotice = true
		} else if !inNotice && !isField(bare) {
			kept = append(kept, line)
		}
		// A notice continues on the next line only if a mail program broke this line.
		inNotice = inNotice && len(line) >= wrappedWidth && !strings.HasSuffix(line, ".")
	}
	return kept
}

func isField(line string) bool {
	const longest = 100 // a longer line probably holds a part of the message too
	if len(line) >= longest || !hasPrefix(line, formFields) {
		return false
	}
	return strings.ContainsAny(line, ":#") || hasPrefix(line, "sent |get ")
}

// withoutSignature drops what follows "-- " or a sign-off, except a postscript.
// It also drops a name and job title at the end.
func withoutSignature(lines []string) (kept []string) {
	isSigned, hasText := false, false
	for _, line := range lines {
		switch {
		case hasText && (line == "--" || line == "—" || isSignOff(line)):
			isSigned = true
		case !isSigned || isPostscript(line):
			kept = append(kept, line)
			hasText = hasText || len(strings.Fields(line)) > 3
		}
	}
	if !hasText {
		return kept
	}
	first := slices.IndexFunc(kept, func(line string) bool { return len(strings.Fields(line)) > 3 })
	for len(kept) > first+1 && isNameOrTitle(kept[len(kept)-1]) {
		kept = kept[:len(kept)-1]
	}
	return kept
}

// isSignOff reports whether a line is "Best regards," or "Thanks, Ada", and nothing more.
func isSignOff(line string) bool {
	if !hasPrefix(line, signOffs) {
		return false
	}
	phrase, name, _ := strings.Cut(strings.TrimRight(line, ",.! "), ",")
	words := strings.Fields(strings.ToLower(phrase))
	const usual = "regards best kind warm warmly thanks thank you many thx cheers sincerely yours br rgds ta " +
		"all the wishes again in advance so much a lot and &"
	return !slices.ContainsFunc(words, func(word string) bool { return !isOneOf(word, usual) }) && isNameOrTitle(name)
}

func isOneOf(word, list string) bool { return slices.Contains(strings.Fields(list), word) }

// isPostscript reports whether a line beneath a sign-off is still a part of the message.
func isPostscript(line string) bool {
	return hasPrefix(line, "ps |ps:|ps.|p.s|edit:|update:|curl ") ||
		hasPhrase(" "+line, " i can't| i cannot| i cant|api:meta")
}

// isNameOrTitle reports whether a line is empty, or like "Ada Byron | Head of Payroll".
func isNameOrTitle(line string) bool {
	isContact := strings.Contains(line, "@") && strings.ContainsAny(line, "|:") && len(strings.Fields(line)) <= 10
	isHomePage := hasPrefix(line, "www.|http") && strings.Count(strings.TrimSuffix(line, "/"), "/") <= 2
	if isContact || isHomePage {
		return true
	}
	isWordSeparator := func(r rune) bool { return !unicode.IsLetter(r) && r != '\'' && r != '@' && r != '.' }
	words := strings.FieldsFunc(line, isWordSeparator)
	isOrdinary := func(word string) bool {
		const inTitles = "of and for the at he she they him her them"
		return unicode.IsLower([]rune(word)[0]) && !strings.ContainsAny(word, "@.") && !isOneOf(word, inTitles)
	}
	isEvidence := strings.ContainsAny(line, `:"{`) || hasPhrase(line, "403|401|denied|forbidden|error|/api|workspace")
	return len(words) <= 12 && !isEvidence && !slices.ContainsFunc(words, isOrdinary)
}
