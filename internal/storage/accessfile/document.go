package accessfile

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Document is a mapping that keeps its order, ready to be written as YAML or JSON.
//
// It has its own YAML writer because the library's writer holds every event of a document in memory, and because an
// export's bytes must not change with a library's version.
type Document []pair

// pair is a key and its value. The value is nested or, if nested is nil, scalar.
type pair struct {
	key     string
	scalar  string
	literal bool // a number or a boolean
	word    bool // a date or one of permctl's own words, which needs no quotes
	nested  Document
}

func text[S ~string](key string, value S) pair { return pair{key: key, scalar: string(value)} }

func number[N ~int | ~int64](key string, n N) pair {
	return pair{key: key, scalar: strconv.FormatInt(int64(n), 10), literal: true}
}

func boolean(key string, b bool) pair {
	return pair{key: key, scalar: strconv.FormatBool(b), literal: true}
}

func mapping[S ~string](key S, pairs ...pair) pair {
	return pair{key: string(key), nested: append(Document{}, pairs...)}
}

// withoutEmpty drops the pairs that hold an empty text or an empty mapping.
func withoutEmpty(pairs ...pair) []pair {
	return slices.DeleteFunc(pairs, func(p pair) bool { return p.scalar == "" && len(p.nested) == 0 })
}

// maxPlainKey is the longest key that YAML takes without a question mark before it. Escapes can make a name that long.
const maxPlainKey = 1024

// YAML writes the document in block style, a value to a line.
func (d Document) YAML() []byte { return d.appendYAML(nil, "") }

func (d Document) appendYAML(out []byte, indent string) []byte {
	for _, p := range d {
		key := yamlString(p.key)
		if len(key) > maxPlainKey {
			key = "? " + key + "\n" + indent
		}
		out = append(append(append(out, indent...), key...), ':')
		switch {
		case len(p.nested) > 0:
			out = p.nested.appendYAML(append(out, '\n'), indent+"  ")
		case p.nested != nil:
			out = append(out, " {}\n"...)
		case p.literal || p.word:
			out = append(out, " "+p.scalar+"\n"...)
		default:
			out = append(out, " "+yamlString(p.scalar)+"\n"...)
		}
	}
	return out
}

// yamlString quotes a text unless every YAML reader would read it unchanged without quotes.
func yamlString(s string) string {
	plain := s != "" && !strings.HasSuffix(s, " ")
	for i, r := range s {
		plain = plain && (unicode.IsLetter(r) || i > 0 && (unicode.IsDigit(r) || strings.ContainsRune(" .@_+-/'", r)))
	}
	switch strings.ToLower(s) {
	case "y", "n", "yes", "no", "on", "off", "true", "false", "null":
		plain = false
	}
	if plain {
		return s
	}
	return strings.ReplaceAll(strconv.Quote(s), "\ufffd", `\ufffd`) // input.File.Text refuses a bare U+FFFD
}

// MarshalJSON writes the document as an object.
func (d Document) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := d.writeJSON(&out, encoder)
	return out.Bytes(), err
}

func (d Document) writeJSON(out *bytes.Buffer, encoder *json.Encoder) error {
	out.WriteByte('{')
	for i, p := range d {
		if i > 0 {
			out.WriteByte(',')
		}
		err := encoder.Encode(p.key)
		out.WriteByte(':')
		switch {
		case err != nil:
		case p.nested != nil:
			err = p.nested.writeJSON(out, encoder)
		case p.literal:
			out.WriteString(p.scalar)
		default:
			err = encoder.Encode(p.scalar)
		}
		if err != nil {
			return err
		}
	}
	out.WriteByte('}')
	return nil
}
