package xano

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Key is Xano's name for a permission. Real replies have some that the catalog lacks.
type Key string

// Numbers maps keys to their values, as Xano sent them.
type Numbers map[Key]json.RawMessage

// UnmarshalJSON also takes [], which is how Xano's server writes an empty object.
func (n *Numbers) UnmarshalJSON(data []byte) error {
	if isEmpty(data) {
		*n = Numbers{}
		return nil
	}
	return json.Unmarshal(data, (*map[Key]json.RawMessage)(n))
}

func isEmpty(data json.RawMessage) bool {
	switch string(bytes.Join(bytes.Fields(data), nil)) {
	case "", "null", "[]", "{}":
		return true
	}
	return false
}

// Reading says how sure the meaning of a number is.
type Reading int

// The readings.
const (
	Absent       Reading = iota // the key is not there
	Known                       // 0, or 15 for all four levels, or 16 for on
	Assumed                     // 1 to 14, taken as C=1, R=2, U=4, D=8
	Unrecognized                // anything else, which counts as not granted
)

// Value is what Xano reports for one permission.
type Value struct {
	Levels  rbac.Levels
	Reading Reading
	Raw     string
}

// Value reads the number of one of the catalog's permissions.
func (n Numbers) Value(p rbac.Permission) Value {
	raw, listed := n[Key(p.Key())]
	// A saved reply may have been through other tools, which may write 15 as "15" or 15.0.
	number, err := strconv.Atoi(strings.TrimSuffix(strings.Trim(string(raw), `"`), ".0"))
	v := Value{Raw: fault.Clip(string(raw))}
	switch {
	case !listed:
	case err == nil && number == 0:
		v.Reading = Known
	case err == nil && number == int(p.Full()):
		v.Reading, v.Levels = Known, p.Full()
	case err == nil && !p.IsToggle() && number > 0 && number < int(rbac.CRUD):
		v.Reading, v.Levels = Assumed, rbac.Levels(number)
	default:
		v.Reading = Unrecognized
	}
	return v
}

// Doubtful reports whether an answer that rests on the value may be wrong.
func (v Value) Doubtful() bool { return v.Reading == Assumed || v.Reading == Unrecognized }
