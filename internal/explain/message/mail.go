package message

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"net/textproto"
	"strings"
)

// maxPartDepth limits how deeply nested parts are read. A mail with attachments and inline pictures has three levels,
// and a forwarded mail adds as many again.
const maxPartDepth = 8

// contents holds the first text of each kind that a mail, or a part of a mail, has.
type contents struct {
	plain, rich string
	forwarded   string // the subject and the text of a mail that is attached
}

// decodeMail reads a whole mail, as a mail program saves it. It returns the subject and the text, and those of a mail
// that is forwarded as an attachment.
func decodeMail(raw string, depth int) (text, forwarded string, isMail bool) {
	// Other characters are left for later, since the bytes of a part may not be UTF-8.
	raw = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(raw)
	raw = strings.TrimLeft(raw, "\ufeff \n")
	if strings.HasPrefix(raw, "From ") { // the line that starts each mail in an mbox file
		_, raw, _ = strings.Cut(raw, "\n")
	}
	m, err := mail.ReadMessage(strings.NewReader(raw))
	if err != nil {
		return "", "", false
	}
	header := m.Header.Get
	isEncoded := header("Content-Type")+header("Content-Transfer-Encoding")+header("Message-Id") != ""
	if !isEncoded || header("From")+header("Subject") == "" {
		return "", "", false
	}
	c := contentsOfPart(textproto.MIMEHeader(m.Header), m.Body, depth)
	text = "Subject: " + decodeWords(header("Subject")) + "\n\n" + cmp.Or(c.plain, textOfHTML(c.rich))
	return text, c.forwarded, true
}

// contentsOfPart reads a part of a mail. A damaged part gives what can be read of it.
func contentsOfPart(header textproto.MIMEHeader, body io.Reader, depth int) contents {
	kind, parameters, _ := mime.ParseMediaType(header.Get("Content-Type"))
	if strings.HasPrefix(kind, "multipart/") && depth > 0 {
		return contentsOfParts(multipart.NewReader(body, parameters["boundary"]), depth-1)
	}
	switch strings.ToLower(header.Get("Content-Transfer-Encoding")) {
	case "quoted-printable":
		body = quotedprintable.NewReader(escapeControls(body))
	case "base64":
		body = base64.NewDecoder(base64.StdEncoding, body)
	}
	data, _ := io.ReadAll(body)
	_, disposition, _ := mime.ParseMediaType(header.Get("Content-Disposition"))
	switch file := strings.ToLower(disposition["filename"]); {
	case depth > 0 && (kind == "message/rfc822" || strings.HasSuffix(file, ".eml")):
		text, _, isMail := decodeMail(string(data), depth-1)
		if !isMail {
			text = decodeWords(string(data))
		}
		return contents{forwarded: text}
	case file != "":
	case kind == "", kind == "text/plain":
		return contents{plain: strings.TrimSpace(decodeCharset(parameters["charset"], data))}
	case kind == "text/html":
		return contents{rich: decodeCharset(parameters["charset"], data)}
	}
	return contents{}
}

// escapeControls encodes the control characters in quoted-printable text, since the decoder would stop at the first.
func escapeControls(body io.Reader) io.Reader {
	data, _ := io.ReadAll(body)
	var escaped bytes.Buffer
	for _, b := range data {
		if b < ' ' && b != '\n' && b != '\t' || b == 0x7f {
			fmt.Fprintf(&escaped, "=%02X", b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return &escaped
}

func contentsOfParts(parts *multipart.Reader, depth int) (c contents) {
	for {
		part, err := parts.NextRawPart()
		if err != nil {
			return c
		}
		more := contentsOfPart(part.Header, part, depth)
		c = contents{cmp.Or(c.plain, more.plain), cmp.Or(c.rich, more.rich), cmp.Or(c.forwarded, more.forwarded)}
	}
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
