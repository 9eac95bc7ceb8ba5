package input

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"permctl/internal/base/fault"
)

const (
	byteOrderMark = "\ufeff"
	endOfFileMark = "\x1a" // DOS tools still append this
	saveAsUTF8    = "Save it as UTF-8."
)

// Text decodes the file from UTF-8, UTF-16 or, failing those, Windows-1252, and
// gives every line the end "\n".
func (f File) Text() (string, error) {
	text, err := f.decode()
	if err != nil {
		return "", err
	}
	text = strings.TrimSuffix(strings.TrimLeft(text, byteOrderMark), endOfFileMark)
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	if strings.Contains(text, "\x00") {
		return "", fault.Invalidf("%s is not a text file", f.Name).WithHint(saveAsUTF8)
	}
	// A replacement character shows that text was lost, in this decoding or in an earlier program.
	if i := strings.IndexRune(text, utf8.RuneError); i >= 0 {
		at := fault.Position{File: f.Name, Line: 1 + strings.Count(text[:i], "\n")}
		return "", fault.Invalidf("%s: a character is damaged, or in another encoding than the rest", at).
			WithHint("Type it again, and save the file as UTF-8.")
	}
	return text, nil
}

// decode returns the file in UTF-8. That can be three times as long, so it first measures the result against the limit.
func (f File) decode() (string, error) {
	decoding := f.encoding()
	if decoding == nil {
		return string(f.Data), nil
	}
	decoded := func() io.Reader { return decoding.NewDecoder().Reader(bytes.NewReader(f.Data)) }
	size, err := io.Copy(io.Discard, io.LimitReader(decoded(), MaxSize+1))
	if size > MaxSize {
		return "", TooLarge(f.Name + ", as UTF-8,")
	}
	var text strings.Builder
	if text.Grow(int(size)); err == nil {
		_, err = io.Copy(&text, decoded())
	}
	if err != nil {
		return "", fault.Invalidf("cannot decode %s: %v", f.Name, err).WithHint(saveAsUTF8)
	}
	return text.String(), nil
}

// LooseText is like Text, but accepts damaged characters, since prose can be understood despite them. It never assumes
// Windows-1252, which would turn a stray byte into a letter of the word beside it.
func (f File) LooseText() string {
	text := string(f.Data)
	if decoding := f.encoding(); decoding != nil && decoding != charmap.Windows1252 {
		if decoded, err := decoding.NewDecoder().String(text); err == nil {
			return decoded
		}
	}
	return text
}

// IsWindows1252 reports whether Text has to guess that the file is in Windows-1252. Nothing in a file confirms that.
func (f File) IsWindows1252() bool {
	return f.encoding() == charmap.Windows1252 && !bytes.Contains(f.Data, []byte{0})
}

// encoding guesses the file's encoding. It returns nil for UTF-8.
func (f File) encoding() encoding.Encoding {
	var zeros [2]int // at even and at odd offsets
	head := f.Data[:min(len(f.Data), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte{0xff, 0xfe}), bytes.HasPrefix(head, []byte{0xfe, 0xff}), zeros[1] > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(f.Data) || mostlyUTF8(f.Data):
		return nil
	}
	return charmap.Windows1252
}

// mostlyUTF8 tells UTF-8 with some bad bytes from Windows-1252, in which a pair
// of letters is valid UTF-8 only by rare chance.
func mostlyUTF8(data []byte) bool {
	good, bad := 0, 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			bad++
		} else if r >= utf8.RuneSelf {
			good++
		}
	}
	return good > 0 && good*10 >= bad
}
