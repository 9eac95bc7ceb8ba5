package rbac

import (
	"encoding/json"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"permctl/internal/base/fault"
)

// Limits on what users may write, in characters.
const (
	MaxNameLength = 254
	MaxTextLength = 4096
)

// Key is what names and emails are matched and sorted by: the NFC form of their case folding.
type Key string

// KeyOf returns the key of a name or an email.
func KeyOf[S ~string](name S) Key {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return Key(norm.NFC.String(cases.Fold().String(norm.NFD.String(string(name)))))
		}
	}
	return Key(strings.ToLower(string(name)))
}

// Name is the name of a workspace, tenant or role, as it was spelled. The empty
// name stands for none, and is null in JSON.
type Name string

// MarshalJSON writes the name, or null for none.
func (n Name) MarshalJSON() ([]byte, error) {
	if n == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(n))
}

// Check refuses what cannot be a name. The noun says what is being named, for the message.
func (n Name) Check(noun string) error {
	text := string(n)
	if err := CheckLine(noun+" name", text); err != nil {
		return err
	}
	switch {
	case text == "":
		return fault.Invalidf("the %s name is empty", noun).WithHint("Give it a name.")
	case text[0] == '-':
		return fault.Invalidf("the %s name %q starts with a dash", noun, text).
			WithHint("It would be read as a flag: choose another.")
	case text != strings.TrimSpace(text):
		return fault.Invalidf("the %s name %q starts or ends with a space", noun, text).WithHint("Remove the space.")
	}
	return nil
}

// Email identifies a member, as it was spelled.
type Email string

// Check refuses what cannot be a member's email.
func (e Email) Check() error {
	text := string(e)
	if err := CheckLine("email", text); err != nil {
		return err
	}
	local, domain, _ := strings.Cut(text, "@")
	if local == "" || domain == "" || local[0] == '-' || strings.Contains(domain, "@") ||
		strings.ContainsAny(text, `<>,;:"`) || strings.ContainsFunc(text, isSpaceOrFormat) {
		return fault.Invalidf("%q is not an email address", text).
			WithHint("Give one address, such as name@example.com.")
	}
	return nil
}

func isSpaceOrFormat(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// Ref returns the reference that names exactly this member.
func (e Email) Ref() MemberRef { return MemberRef(e) }

// Local returns the part before the @.
func (e Email) Local() MemberRef {
	local, _, _ := strings.Cut(string(e), "@")
	return MemberRef(local)
}

// MemberRef names a member: an email or, where only one member has it, the part before the @ or a display name.
type MemberRef string

// Matches reports whether the reference is an email, or its part before the @.
func (r MemberRef) Matches(e Email) bool { return KeyOf(r) == KeyOf(e) || KeyOf(r) == KeyOf(e.Local()) }

// CheckLine refuses text that is too long for a name, or that holds control characters.
func CheckLine(noun, text string) error {
	if err := checkLength(noun, text, MaxNameLength); err != nil {
		return err
	}
	if strings.ContainsFunc(text, unicode.IsControl) {
		return fault.Invalidf("the %s %q holds a control character", noun, text).WithHint("Remove it.")
	}
	return nil
}

// CheckText refuses free text, such as a description or a reason, that cannot be stored.
func CheckText(noun, text string) error { return checkLength(noun, text, MaxTextLength) }

func checkLength(noun, text string, limit int) error {
	switch {
	case utf8.RuneCountInString(text) > limit:
		return fault.Invalidf("the %s %q is past the limit of %d characters", noun, fault.Clip(text), limit).
			WithHint("Shorten it.")
	case !utf8.ValidString(text) || strings.ContainsRune(text, 0):
		return fault.Invalidf("the %s %q is not text", noun, fault.Clip(text)).WithHint("Write it in UTF-8.")
	}
	return nil
}
