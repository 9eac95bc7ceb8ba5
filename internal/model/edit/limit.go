package edit

import (
	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// MaxValues is how many values one file may store, which keeps a short file from filling the memory. Each field of a
// thing is a value, and so is each override and each place where a member has some.
// Ten times the large team has 2.3 million.
const MaxValues = 3_000_000

// ValuesPerRole counts a role's name, description and permissions.
const ValuesPerRole = 2 + len(rbac.Values{})

func checkValues(file string, values int) error {
	if values <= MaxValues {
		return nil
	}
	return fault.New(fault.TooLarge, "%s is past the limit of %s values", file, english.Number(MaxValues)).
		WithHint("Split it into smaller files, or leave out what is not needed.")
}
