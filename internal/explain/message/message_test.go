package message_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"permctl/internal/explain/message"
)

const trouble = "I can't edit rows in shop."

func TestOnlyTheWritersWordsAreLeft(t *testing.T) {
	for name, text := range map[string]string{
		"plain":               trouble,
		"stray bytes":         "\ufeffI can’t ed\xffit rows\x00 in\u00a0shop.\r\n",
		"colours":             "I \x1b[1;31mcan't\x1b[0m edit rows in shop.",
		"no-break spaces":     "From: a@example.com\nContent-Type:\u00a0text/plain\nContent-Transfer-Encoding:\u00a0quoted-printable\n\nI can=27t edit rows in shop.",
		"colours in a mail":   "From: a@example.com\nContent-Transfer-Encoding: quoted-printable\n\nI \x1b[31mcan=27t edit rows in shop.",
		"entities":            "I can&#39;t edit rows in shop.",
		"dashes":              trouble + "\n\n-- \nPayroll Specialist\nhappy to help with exports",
		"sign-off":            trouble + "\n\nKind regards,\nAda\nhead of payroll",
		"sign-off and name":   trouble + "\nThanks, Ada\npayroll",
		"name and title":      trouble + "\n\nAda\nHead of Payroll | ada@example.com",
		"phone":               trouble + "\n\nSent from my iPhone",
		"disclaimer":          trouble + "\n\nThis email is confidential. If it is not meant for you, you must not\nexport it, and should delete it.",
		"banner":              "CAUTION: Do not open files from outside.\n\n" + trouble,
		"form":                "Ticket #12\nDepartment: Payroll\nPriority: High\n\n" + trouble,
		"help desk":           "##- Please type your reply above this line -##\n\n" + trouble,
		"above the line":      trouble + "\n##- Please type your reply above this line -##\nYou can export now.",
		"quote":               trouble + "\n\nOn 3 May, Ops <ops@example.com> wrote:\n> You can export now.",
		"broken attribution":  trouble + "\n\nOn 3 May 2026 at 10:00, Ops\n<ops@example.com> wrote:\nYou can export now.",
		"answer beneath":      "On 3 May, Ops wrote:\n> Can you export?\n\n" + trouble,
		"original message":    trouble + "\n-----Original Message-----\nFrom: Ops\n\nYou can export now.",
		"Outlook":             trouble + "\n________\nFrom: Ops\nSent: Monday\n\nYou can export now.",
		"HTML":                "<html><head><style>p{}</style></head><body><p>I can&#39;t <b>edit</b>\nrows in shop.</p></body></html>",
		"HTML quote":          "<div>" + trouble + "</div><blockquote><blockquote>a</blockquote><p>export</p></blockquote>",
		"Gmail":               "<div>" + trouble + `<div class="gmail_signature"><div>in</div>payroll</div></div><div class="gmail_quote">export</div>`,
		"quoted-printable":    "From: a@example.com\nContent-Type: text/plain\nContent-Transfer-Encoding: quoted-printable\n\nI can=E2=80=99t edit ro=\nws in shop.",
		"multipart in base64": "From: a@example.com\nContent-Type: multipart/mixed; boundary=b\n\n--b\nContent-Type: text/html\nContent-Transfer-Encoding: base64\n\nPHA+SSBjYW4ndCBlZGl0IHJvd3MgaW4gc2hvcC48L3A+\n--b\nContent-Disposition: attachment; filename=a.txt\n\nexport\n--b--\n",
	} {
		if got := message.Read(text).Body; got != trouble {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestWhatLooksLikeAnEndingIsKept(t *testing.T) {
	for _, text := range []string{
		"Thanks!\n" + trouble,
		"The export works now.\nThanks, but rows are locked.",
		trouble + "\nWorkspace: Payroll",
		trouble + "\nAccess Denied",
		"The job fails like this\n> PUT /api:meta/workspace/3 HTTP/2",
		trouble + "\nPS the same in payroll",
	} {
		if got := message.Read(text).Body; got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestBrokenLinesAreJoined(t *testing.T) {
	for text, want := range map[string]string{
		"curl -X PUT \\\n  https://x.example.com/a":                                      "curl -X PUT  https://x.example.com/a",
		"Since the change that was made on Monday morning I have not been\nable to edit": "Since the change that was made on Monday morning I have not been able to edit",
	} {
		if got := message.Read(text).Body; got != want {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestSubjectAndEarlierMessage(t *testing.T) {
	m := message.Read("Subject: RE: [#12] Export\n\nStill the same.\n\nOn 3 May, Ada wrote:\n> " + trouble + "\n>\n>> Anything else?")
	if m.Subject != "Export" || !m.IsReply || m.Body != "Still the same." || m.Earlier().Body != trouble {
		t.Errorf("got %+v, and before it %+v", m, m.Earlier())
	}
}

func TestOtherCharacterSets(t *testing.T) {
	const (
		want    = "I can't edit rows in café"
		latin   = "From: a@example.com\nContent-Type: text/plain; charset=ISO-8859-1\n"
		quoted  = "Content-Transfer-Encoding: quoted-printable\n\n"
		subject = "=?windows-1252?Q?I_can=92t_edit?=\r\n =?iso-8859-15?Q?_rows_in_caf=E9?="
	)
	for name, text := range map[string]string{
		"a mail's subject":        latin + "Subject: " + subject + "\n\n",
		"a pasted subject":        "Subject: " + subject,
		"only the encoded words":  subject,
		"quoted-printable":        latin + quoted + "I can't edit rows in caf=E9",
		"raw bytes":               latin + "\nI can\x92t edit rows in caf\xe9",
		"converted since":         latin + "\n" + want,
		"in an mbox file":         "From a@example.com Mon May  3 10:00:00 2027\n" + latin + "\nI can't edit rows in caf\xe9",
		"HTML":                    "From: a@example.com\nContent-Type: text/html; charset=macintosh\n" + quoted + "<p>I can=D5t edit rows in caf=8E</p>",
		"a set that is not known": "From: a@example.com\nContent-Type: text/plain; charset=x-other\n\n" + want,
	} {
		if m := message.Read(text); m.Subject+m.Body != want {
			t.Errorf("%s: got %+v", name, m)
		}
	}
}

func TestAMailThatIsForwardedAsAnAttachment(t *testing.T) {
	for _, headers := range []string{
		"Content-Type: message/rfc822",
		"Content-Type: message/rfc822\nContent-Disposition: attachment; filename=help.eml",
		"Content-Type: application/octet-stream\nContent-Disposition: attachment; filename=help.EML",
	} {
		m := message.Read("From: a@example.com\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\nSee attached.\n--b\n" +
			headers + "\n\nFrom: b@example.com\nSubject: Help\nContent-Type: text/html\n\n<p>" + trouble + "</p>\n--b--\n")
		if earlier := m.Earlier(); !m.Forwards || m.Body != "See attached." || earlier.Subject != "Help" || earlier.Body != trouble {
			t.Errorf("%s: got %+v, and attached %+v", headers, m, earlier)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("Subject: a\n\nFrom: b\nSent: c\n> <div>d</div>\n-- \ne")
	f.Add("From: a@example.com\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\nc\n--b--")
	f.Fuzz(func(t *testing.T, text string) {
		if m := message.Read(text); !utf8.ValidString(m.Body+m.Earlier().Body) || strings.Contains(m.Body, "\x00") {
			t.Errorf("%q gives %q", text, m.Body)
		}
	})
}
