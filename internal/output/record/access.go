package record

import (
	"time"

	"permctl/internal/explain"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// Difference is a permission whose value differs between two members at a place, or between two roles.
type Difference struct {
	rbac.PlaceName
	Permission rbac.Permission `json:"permission"`
	Via        rbac.Via        `json:"via"`
	Left       Value           `json:"left"`
	Right      Value           `json:"right"`
}

// DifferenceOf describes a difference.
func DifferenceOf(d rbac.Difference) Difference {
	left, right := ValueOf(d.Permission, d.Left), ValueOf(d.Permission, d.Right)
	return Difference{d.Place.Name(), d.Permission, d.Via, left, right}
}

// RoleValue is a cell of the matrix of roles.
type RoleValue struct {
	Role       rbac.Name       `json:"role"`
	Permission rbac.Permission `json:"permission"`
	Value      Value           `json:"value"`
}

// Access is a member's access to one permission at one place.
type Access struct {
	Member rbac.Email `json:"member"`
	rbac.PlaceName
	Permission rbac.Permission `json:"permission"`
	Granted    Value           `json:"granted"`
	Effective  Value           `json:"effective"`
	Source     rbac.Source     `json:"source"`
}

// Holder is a member who is allowed something at a place.
type Holder struct {
	Member rbac.Email  `json:"member"`
	Role   rbac.Name   `json:"role"`
	Source rbac.Source `json:"source"` // of the question's main grant
	rbac.PlaceName
	Until *time.Time `json:"until"` // when the answer turns to no by itself

	SpecificSource rbac.Source `json:"specific_source"` // the most specific source of all the grants needed
}

// IndirectHolder is a member who has some way to something at a place.
type IndirectHolder struct {
	Holder
	Ways []indirect.Way `json:"ways"`
}

// HolderOf describes the member of a question whose answer is yes.
func HolderOf(s *rbac.State, q rbac.Question, until *time.Time) Holder {
	role := s.RoleByID(q.Member.Role).Name
	return Holder{q.Member.Email, role, s.MainSource(q), q.Place.Name(), until, s.SpecificSource(q)}
}

// ReadingExplanation is an explanation of one reading of a ticket.
type ReadingExplanation struct {
	explain.Explanation
	Reading int `json:"reading"`

	// Clear is set if the fix needs no confirming: the reading is clear, its place is named,
	// and it opens nothing sensitive.
	Clear bool `json:"clear"`
}

// RoleValues lists each role's value for each permission.
func RoleValues(roles []*rbac.Role) (records []RoleValue) {
	for _, r := range roles {
		for p, levels := range r.Values.All() {
			records = append(records, RoleValue{r.Name, p, ValueOf(p, levels)})
		}
	}
	return records
}
