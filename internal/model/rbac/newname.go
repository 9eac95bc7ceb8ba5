package rbac

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"permctl/internal/base/fault"
)

// The rules in this file hold only where a name or an email is given anew. A store
// may hold some from before the rules, and those must go on working.

// VisibleKey returns a key that is the same for names that differ only in letter case,
// invisible characters and kinds of space.
func VisibleKey[S ~string](name S) Key {
	visible := strings.Map(func(r rune) rune {
		switch {
		case r == '\u2800': // the blank Braille pattern
			return ' '
		case IsInvisible(r):
			return -1
		}
		return r
	}, string(name))
	return KeyOf(strings.Join(strings.Fields(visible), " "))
}

// IsInvisible reports whether a character has no shape or width of its own.
func IsInvisible(r rune) bool {
	return r >= utf8.RuneSelf &&
		unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// CheckNew refuses a name that would mislead whoever reads it.
func (n Name) CheckNew(kind Kind) error {
	switch {
	case strings.ContainsFunc(string(n), func(r rune) bool { return unicode.Is(unicode.Bidi_Control, r) }):
		return fault.Invalidf("the %s name %q holds a character that changes the direction of text", kind, n).
			WithHint("Type the name again without it.")
	case VisibleKey(n) == "":
		return fault.Invalidf("the %s name %+q has no visible character", kind, n).WithHint("Give it a name.")
	case kind == KindRole && VisibleKey(n) == InheritWord:
		return CheckRoleName(InheritWord)
	}
	return CheckNoToken(string(kind)+" name", string(n))
}

// CheckNoToken refuses text that holds a token, which everyone who can read the store would see.
func CheckNoToken(noun, text string) error {
	if fault.HasToken(text) {
		return fault.Invalidf("the %s holds a token", noun).
			WithHint("A token goes in PERMCTL_TOKEN or a profile. Revoke this one if others may have seen it.")
	}
	return nil
}

// CheckNew refuses what is nearly an address, such as one with a full stop after
// it or quotes around it. It would become a second member beside the real one.
func (e Email) CheckNew() error {
	if err := e.Check(); err != nil {
		return err
	}
	local, domain, _ := strings.Cut(string(e), "@")
	if local[0] == '\'' || local[0] == '`' || !isDotted(local, "!#$%&'*+-/=?^_`{|}~") || !isDotted(domain, "-_") ||
		strings.Contains("."+domain, ".-") || strings.Contains(domain+".", "-.") || strings.HasSuffix(domain, "_") {
		return fault.Invalidf("%q is not an email address", e).WithHint("Look for a stray full stop, quote or bracket.")
	}
	return CheckNoToken("email", string(e))
}

// checkNew applies the rules to what a member has that they did not have before.
func (m *Member) checkNew(old *Member) error {
	// A display name may have the marks that right-to-left names need, but not the controls that reorder what follows.
	reorders := func(r rune) bool { return r >= '\u202a' && unicode.Is(unicode.Bidi_Control, r) }
	switch {
	case m.Name == old.Name:
	case fault.HasToken(m.Name):
		return CheckNoToken("display name", m.Name)
	case strings.ContainsFunc(m.Name, reorders):
		return fault.Invalidf("the display name %q holds a character that changes the direction of text", m.Name).
			WithHint("Type the name again without it.")
	}
	if KeyOf(m.Email) != KeyOf(old.Email) {
		return m.Email.CheckNew()
	}
	return nil
}

// isDotted reports whether text is words with one full stop between them, each of letters, digits and the signs.
func isDotted(text, signs string) bool {
	stray := func(r rune) bool {
		return IsInvisible(r) || !unicode.In(r, unicode.L, unicode.M, unicode.N) && !strings.ContainsRune(signs, r)
	}
	for word := range strings.SplitSeq(text, ".") {
		if word == "" || strings.ContainsFunc(word, stray) {
			return false
		}
	}
	return true
}

// checkNewName applies the rules to a thing that is about to be put in a table, unless it keeps its name.
func checkNewName[T any](d *Draft, t table[T], kind Kind, id ID, l label, name Name, nameOf func(*T) Name) error {
	if old, exists := t.rows[id]; exists && old.label == l || t.ids[l] != 0 { // put reports a name that is taken
		return nil
	}
	if d.lookalikes[kind] == nil {
		d.lookalikes[kind] = map[label][]ID{}
		for other, r := range t.rows {
			d.lookalikes[kind][r.label.look()] = append(d.lookalikes[kind][r.label.look()], other)
		}
	}
	err, look := name.CheckNew(kind), l.look()
	for _, other := range d.lookalikes[kind][look] {
		if twin, exists := t.rows[other]; err == nil && exists && other != id && twin.label.look() == look {
			err = fault.Refusedf("the %s name %+q looks the same as %+q, which exists", kind, name, nameOf(twin.thing)).
				WithHint("They differ only in spaces or invisible characters. " +
					"Use the one that exists, or choose another name.")
		}
	}
	d.lookalikes[kind][look] = append(d.lookalikes[kind][look], id)
	return d.refuseOrTolerate(err)
}

func (l label) look() label { return label{l.parent, VisibleKey(l.key)} }

// refuseOrTolerate returns the breach of a rule on new names, unless the draft tolerates those.
func (d *Draft) refuseOrTolerate(breach error) error {
	if breach != nil && d.Tolerate != nil {
		d.Tolerate(breach)
		return nil
	}
	return breach
}
