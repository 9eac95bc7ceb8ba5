package store

import (
	"slices"

	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// withMarksAndFreezes adds to a team what writes and members' dates need, and no question does.
func (t *tx) withMarksAndFreezes(s *rbac.Stored) (*rbac.Stored, error) {
	if s.Scope().OneQuestion != "" || s.Revision == 0 {
		return s, nil
	}
	history, err := t.historyOfRoles(s.NeedMarks(), s.Revision)
	if err != nil {
		return nil, err
	}
	steps, err := t.freezeSteps(s.Revision, s.Time)
	return s.WithMarks(history).WithFreezeSteps(steps), err
}

// historyOfRoles reads the changes to some members' own roles. Each member's changes are newest first.
func (t *tx) historyOfRoles(members []rbac.ID, to rbac.Revision) (history []rbac.Entry, _ error) {
	if !t.has(temporaryTable) {
		return nil, nil
	}
	for some := range slices.Chunk(members, paramsPerStatement) {
		q := backend.Query{To: to, Subjects: some, Changes: true}
		matching := changeFilter(q)
		matching.add("workspace_id = 0 AND field LIKE ?", rbac.FieldRole+"%")
		entries, err := t.historyMatching(q, matching)
		if err != nil {
			return nil, err
		}
		history = append(history, entries...)
	}
	return history, nil
}
