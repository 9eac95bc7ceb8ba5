package edit

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// Import adds or updates members from the rows of a table.
type Import struct {
	File string      `json:"file"`
	Rows []ImportRow `json:"rows"`
	Role rbac.Name   `json:"role,omitempty"` // for rows that have none

	// NewOnly leaves those who are members already as they are.
	NewOnly bool `json:"new_only,omitempty"`

	// SuspendMissing suspends every member who is in no row.
	SuspendMissing bool `json:"suspend_missing,omitempty"`

	// Problems were found in reading the table. The import then fails, with these and any others.
	Problems fault.Problems `json:"problems,omitempty"`
}

// ImportRow is one member. An empty name leaves the member's display name as it is.
type ImportRow struct {
	Row   int        `json:"row"`
	Email rbac.Email `json:"email"`
	Role  rbac.Name  `json:"role,omitempty"`
	Name  string     `json:"name,omitempty"`

	Start Date `json:"start,omitzero"`
	End   Date `json:"end,omitzero"`

	// Workspaces are the only ones that the member can enter. With neither of these, their overrides stay as they are.
	Workspaces    []rbac.Name `json:"workspaces,omitempty"`
	AllWorkspaces bool        `json:"all_workspaces,omitempty"`
}

// Scope needs everyone: the members who may be suspended, and the other holders of each role.
func (Import) Scope() rbac.Scope { return rbac.Everything() }

func (e Import) apply(w *work) error {
	if e.Role != "" {
		if _, err := w.Role(e.Role); err != nil {
			return err
		}
	}
	w.label = "import: "
	problems := newRowProblems(e.File, e.Problems)
	var leftAlone, givenDefault []*rbac.Member
	for _, row := range e.distinctRows(w.Stored, problems) {
		m, old := &rbac.Member{Email: row.Email}, w.FindMember(row.Email)
		switch {
		case old == nil:
		case e.NewOnly:
			leftAlone = append(leftAlone, old)
			continue
		case row.Role == "" && e.Role != "":
			givenDefault = append(givenDefault, old)
			fallthrough
		default:
			m = old.Clone()
		}
		if role := w.FindRole(cmp.Or(row.Role, e.Role)); role == nil {
			problems.add(row.Row, fault.Invalidf("the row has no role").WithHint("Fill it in, or pass --role."))
		} else {
			problems.add(row.Row, row.applyTo(w, m, role))
			w.noteKept(m, only(rbac.OwnRole()))
		}
	}
	if len(leftAlone) > 0 {
		w.warn("left alone, as members already: %s", english.And(rbac.Emails(leftAlone)))
	}
	if len(givenDefault) > 0 {
		w.warn("the file has no role for these members, so --role makes them %s: %s; --new-only would leave them alone",
			w.FindRole(e.Role).Name, english.And(lists.Map(givenDefault, func(m *rbac.Member) string {
				return fmt.Sprintf("%s (was %s)", m.Email, w.RoleByID(m.RegularRole(w.Time)).Name)
			})))
	}
	w.warnOfStayingOut("to bring someone back, give them a later end in the file, or name them in assign")
	if err := problems.err(); err != nil || !e.SuspendMissing {
		return err
	}
	return e.suspendMissing(w)
}

func (r ImportRow) applyTo(w *work, m *rbac.Member, role *rbac.Role) error {
	workspaces, err := lists.Resolve(r.Workspaces, w.Workspace)
	if err != nil {
		return err
	}
	if r.AllWorkspaces {
		workspaces = w.Workspaces()
	}
	w.needsDates = w.needsDates || !r.Start.IsZero() || !r.End.IsZero()
	end := r.End.time(w.Time)
	switch {
	case r.End.isTooFar(w.Time): // directories write such a date for "no end"
		r.End = Date{}
	case role.ID == rbac.Admin && end.After(w.Time) && !end.Equal(m.Dates(w.Time).End):
		r.End = Date{}
		w.remarks = append(w.remarks, Remark{
			Kind: CheckFirst, Who: string(m.Email),
			Text:    "an import gives no end to an Admin, because that could stop the import's own token from writing.",
			Advice:  "To give them the end in the file:",
			Command: cmdline.SetDate(m.Email, "--until", end),
		})
	}
	m.Name = cmp.Or(r.Name, m.Name)
	if err := w.followFile(m, role.ID, r.Start, r.End); err != nil {
		return err
	}
	if len(workspaces) > 0 {
		w.noteKept(m, w.keepTo(m, workspaces)) // a nightly import must not end a grant that an admin gave for a while
	}
	return w.put(m, noCell)
}

// Missing lists the members who are in no row, except those who are already Suspended for good.
// The team must hold everyone.
func (e Import) Missing(team *rbac.Stored) []*rbac.Member {
	listed := map[rbac.Key]bool{}
	for _, row := range e.Rows {
		listed[rbac.KeyOf(row.Email)] = true
	}
	return slices.DeleteFunc(slices.Clone(team.Members()), func(m *rbac.Member) bool {
		hasOtherRole := len(m.UnfinishedOn(rbac.OwnRole(), team.Time)) > 0
		return listed[rbac.KeyOf(m.Email)] || m.Role == rbac.Suspended && !hasOtherRole
	})
}

func (e Import) suspendMissing(w *work) error {
	if len(e.Rows) == 0 {
		return fault.Refusedf("%s has no member, so everyone would be suspended", e.File).WithHint("Check the file.")
	}
	for _, old := range e.Missing(w.Stored) {
		m := old.Clone()
		m.SetRegularRole(rbac.Suspended, w.Time)
		if err := w.put(m, only(rbac.OwnRole())); err != nil {
			return err
		}
	}
	return nil
}

// distinctRows returns one row for each email, and leaves out those that are in error.
func (e Import) distinctRows(s *rbac.Stored, problems *rowProblems) (rows []ImportRow) {
	indexes := map[rbac.Key]int{}
	for _, row := range e.Rows {
		bad := problems.add(row.Row, row.Email.Check())
		if row.Role != "" {
			_, err := s.Role(row.Role)
			bad = problems.add(row.Row, err) || bad
		}
		switch i, repeated := indexes[rbac.KeyOf(row.Email)]; {
		case bad:
		case !repeated:
			indexes[rbac.KeyOf(row.Email)] = len(rows)
			rows = append(rows, row)
		default:
			if problems.add(row.Row, row.contradicts(rows[i], e.Role)) {
				continue
			}
			rows[i].Role, rows[i].Name = cmp.Or(rows[i].Role, row.Role), cmp.Or(rows[i].Name, row.Name)
			rows[i].Start, rows[i].End = cmp.Or(rows[i].Start, row.Start), cmp.Or(rows[i].End, row.End)
			rows[i].Workspaces = append(slices.Clip(rows[i].Workspaces), row.Workspaces...)
			rows[i].AllWorkspaces = rows[i].AllWorkspaces || row.AllWorkspaces
		}
	}
	return rows
}

// contradicts refuses a second row for an email if it disagrees with the first.
func (r ImportRow) contradicts(first ImportRow, defaultRole rbac.Name) error {
	switch role, firstRole := cmp.Or(r.Role, defaultRole, "none"), cmp.Or(first.Role, defaultRole, "none"); {
	case rbac.KeyOf(role) != rbac.KeyOf(firstRole):
		return fault.Invalidf("%s has the role %s here, but %s in row %d", r.Email, role, firstRole, first.Row)
	case r.Name != first.Name && r.Name != "" && first.Name != "":
		return fault.Invalidf("%s has the name %q here, but %q in row %d", r.Email, r.Name, first.Name, first.Row)
	case r.Start.contradicts(first.Start) || r.End.contradicts(first.End):
		return fault.Invalidf("%s has other dates here than in row %d", r.Email, first.Row).WithHint("Keep one row.")
	}
	return nil
}
