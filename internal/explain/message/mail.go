package message

import (
	"cmp"
	"encoding/base64"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"net/textproto"
	"strings"
)

// maxPartDepth limits how deeply nested parts are read. A mail with attachments and inline pictures has three levels.
const maxPartDepth = 4

// decodeMail returns the subject and the text of a whole mail, as a mail program saves it.
func decodeMail(text string) (_ string, isMail bool) {
	m, err := mail.ReadMessage(strings.NewReader(text))
	if err != nil || m.Header.Get("From") == "" || m.Header.Get("Content-Type")+m.Header.Get("Message-Id") == "" {
		return "", false
	}
	subject, err := new(mime.WordDecoder).DecodeHeader(m.Header.Get("Subject"))
	if err != nil {
		subject = ""
	}
	plain, rich := textsOfPart(textproto.MIMEHeader(m.Header), m.Body, maxPartDepth)
	return "Subject: " + subject + "\n\n" + cmp.Or(plain, textOfHTML(rich)), true
}

// textsOfPart returns the first plain text and the first HTML in a part of a mail.
// A damaged part gives what can be read of it.
func textsOfPart(header textproto.MIMEHeader, body io.Reader, depth int) (plain, rich string) {
	kind, parameters, _ := mime.ParseMediaType(header.Get("Content-Type"))
	if strings.HasPrefix(kind, "multipart/") && depth > 0 {
		parts := multipart.NewReader(body, parameters["boundary"])
		for {
			part, err := parts.NextRawPart()
			if err != nil {
				return plain, rich
			}
			if part.FileName() == "" {
				morePlain, moreRich := textsOfPart(part.Header, part, depth-1)
				plain, rich = cmp.Or(plain, morePlain), cmp.Or(rich, moreRich)
			}
		}
	}
	switch strings.ToLower(header.Get("Content-Transfer-Encoding")) {
	case "quoted-printable":
		body = quotedprintable.NewReader(body)
	case "base64":
		body = base64.NewDecoder(base64.StdEncoding, body)
	}
	data, _ := io.ReadAll(body)
	switch kind {
	case "", "text/plain":
		return strings.TrimSpace(string(data)), ""
	case "text/html":
		return "", string(data)
	}
	return "", ""
}

const headerNames = "from:|to:|cc:|bcc:|sent:|date:|subject:|summary:|title:|reply-to:|importance:|attachments:"

// cutHeaders takes the subject from the headers that open a pasted mail, and drops the others.
func cutHeaders(lines []string) (subject string, rest []string) {
	for i, line := range lines {
		switch {
		case hasPrefix(line, "subject:|summary:"):
			_, subject, _ = strings.Cut(line, ":")
		case hasPrefix(line, "from:") && subject != "" && lines[i-1] == "":
			return subject, lines[i:] // the headers of a forwarded mail
		case line != "" && !hasPrefix(line, headerNames) && !isReplyLine(line):
			return subject, lines[i:]
		}
	}
	return subject, nil
}

// bareSubject drops "Re:", "Fwd:" and tags such as "[#4711]" from the start of a subject.
func bareSubject(subject string) (_ string, isReply bool) {
	for {
		subject = strings.TrimSpace(subject)
		switch {
		case hasPrefix(subject, "re:|aw:|fw:|fwd:"):
			isReply = isReply || hasPrefix(subject, "re:|aw:")
			_, subject, _ = strings.Cut(subject, ":")
		case strings.HasPrefix(subject, "[") && strings.Contains(subject, "]"):
			_, subject, _ = strings.Cut(subject, "]")
		default:
			return subject, isReply
		}
	}
}
