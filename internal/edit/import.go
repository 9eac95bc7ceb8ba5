package edit

import (
	"cmp"
	"slices"

	"permctl/internal/fault"
	"permctl/internal/rbac"
)

// Import adds or updates members from the rows of a table.
type Import struct {
	File string      `json:"file"`
	Rows []ImportRow `json:"rows"`
	Role rbac.Name   `json:"role,omitempty"` // for rows that have none

	// Problems were found in reading the table. The import then fails, with these and any others.
	Problems fault.Problems `json:"problems,omitempty"`
}

// ImportRow is one member. An empty name leaves theirs as it is.
type ImportRow struct {
	Row   int        `json:"row"`
	Email rbac.Email `json:"email"`
	Role  rbac.Name  `json:"role,omitempty"`
	Name  string     `json:"name,omitempty"`
}

// Scope needs whoever already has one of the emails.
func (e Import) Scope() rbac.Scope {
	return rbac.Only(rbac.Collect(e.Rows, func(r ImportRow) rbac.MemberRef { return r.Email.Ref() })...)
}

func (e Import) apply(w *work) error {
	if e.Role != "" {
		if _, err := w.Role(e.Role); err != nil {
			return err
		}
	}
	w.label = "import: "
	problems := slices.Clone(e.Problems)
	firstRows := map[rbac.Key]ImportRow{}
	for _, row := range e.Rows {
		at := fault.Position{File: e.File, Row: row.Row}
		row.Role = cmp.Or(row.Role, e.Role)
		role, err := row.role(w.State)
		badEmail, badRole := problems.Add(at, row.Email.Check()), problems.Add(at, err)
		if badEmail || badRole {
			continue
		}
		key := rbac.KeyOf(row.Email)
		if first, repeated := firstRows[key]; repeated {
			if problems.Add(at, row.contradicts(first)) || row.Name == "" {
				continue
			}
			row.Row, row.Email = first.Row, first.Email
		}
		firstRows[key] = row
		m := &rbac.Member{Email: row.Email}
		if old := w.draft.FindMember(row.Email); old != nil {
			m = old.Clone()
		}
		m.Role, m.Name = role.ID, cmp.Or(row.Name, m.Name)
		problems.Add(at, w.draft.PutMember(m))
	}
	return problems.Err()
}

func (r ImportRow) role(s *rbac.State) (*rbac.Role, error) {
	if r.Role == "" {
		return nil, fault.Invalidf("the row has no role").WithHint("Fill it in, or pass --role.")
	}
	return s.Role(r.Role)
}

// contradicts refuses a second row for an email that says something else than the first.
func (r ImportRow) contradicts(first ImportRow) error {
	switch {
	case rbac.KeyOf(r.Role) != rbac.KeyOf(first.Role):
		return fault.Invalidf("%s has the role %s here, but %s in row %d", r.Email, r.Role, first.Role, first.Row)
	case r.Name != first.Name && r.Name != "" && first.Name != "":
		return fault.Invalidf("%s has the name %q here, but %q in row %d", r.Email, r.Name, first.Name, first.Row)
	}
	return nil
}
