// Package record has the shapes that scripts get as JSON, CSV and JUnit, and builds them from the model.
//
// These shapes are released. Never rename, remove or reorder a field, or change what it means. A new field goes at
// the end, because a struct's fields are also the columns of its CSV. The same holds for the types of other packages
// that are printed as they are or embedded here, such as rbac.Answer, explain.Explanation, lint.Finding and
// backend.Token.
//
// The package imports nothing that draws for people, so that rewording a table cannot break a script.
package record

import (
	"time"

	"permctl/internal/model/rbac"
)

// Value is a permission's value as it is spelled: "CRUD", "RU", "none", "on" or "off".
type Value string

// ValueOf spells some levels of a permission.
func ValueOf(p rbac.Permission, levels rbac.Levels) Value { return Value(p.Format(levels)) }

// timeOrNull turns the zero time into null. A span uses the zero time for "no start" and "no end".
func timeOrNull(t time.Time) *time.Time {
	if t.IsZero() {
		return nil
	}
	return &t
}

// Version is the version of permctl, and of the formats that it writes.
type Version struct {
	Version     string `json:"version"`
	Go          string `json:"go"`
	StoreFormat int    `json:"store_format"`
	FileFormat  int    `json:"access_file_format"`
}
