package message

import (
	"io"
	"mime"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

// decodeCharset converts text in the named character set to UTF-8. It leaves the text as it is if the name is not
// known, or if the text is plainly UTF-8 already, as it is when a mail was copied from an editor.
func decodeCharset(name string, data []byte) string {
	isUTF8 := utf8.Valid(data) && utf8.RuneCount(data) < len(data)
	if charset, err := htmlindex.Get(name); err == nil && !isUTF8 {
		if decoded, err := charset.NewDecoder().Bytes(data); err == nil {
			return string(decoded)
		}
	}
	return string(data)
}

// decodeWords decodes the encoded words of a mail's headers, such as "=?windows-1252?Q?can=92t?=".
func decodeWords(text string) string {
	decoder := mime.WordDecoder{CharsetReader: func(name string, word io.Reader) (io.Reader, error) {
		data, err := io.ReadAll(word)
		return strings.NewReader(decodeCharset(name, data)), err
	}}
	if decoded, err := decoder.DecodeHeader(text); err == nil {
		return decoded
	}
	return text
}
