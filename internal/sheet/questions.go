package sheet

import (
	"cmp"
	"maps"
	"slices"

	"permctl/internal/fault"
	"permctl/internal/input"
	"permctl/internal/rbac"
)

// Batch is a table of questions.
type Batch struct {
	file     string
	rows     []batchRow
	members  map[rbac.MemberRef]bool
	problems fault.Problems
}

type batchRow struct {
	number int
	ask    rbac.Ask
}

// Questions reads a table of questions. The defaults stand in for the cells that a row leaves empty.
func Questions(file input.File, defaults rbac.Ask) (*Batch, error) {
	columns := []column{
		{names: append([]string{"member"}, emailHeaders()...), loosely: []string{"user", "username", "who"}, required: true},
		{names: []string{"question"}, loosely: []string{"action", "grant", "permission", "can"}, required: true},
		{names: []string{"workspace", "workspacename"}, loosely: []string{"ws", "workspaces"}},
		{names: []string{"tenant", "tenantname"}, loosely: []string{"tenants"}},
		{names: []string{"via", "wayin"}},
		{names: []string{"datasource", "datasourcename"}, loosely: []string{"datasources"}},
	}
	b := &Batch{file: file.Name, members: map[rbac.MemberRef]bool{}}
	topics := map[string]rbac.Topic{} // a long table asks few distinct questions
	unread, err := read(file, columns, func(at fault.Position, cells []string) {
		topic, known := topics[cells[1]]
		if !known {
			var err error
			if topic, err = rbac.ParseTopic(cells[1]); b.problems.Add(at, err) {
				return
			}
			topics[cells[1]] = topic
		}
		member, _ := address(cells[0])
		ask := rbac.Ask{
			Member: rbac.MemberRef(member), Topic: topic,
			PlaceName:  rbac.PlaceName{Workspace: rbac.Name(cells[2]), Tenant: rbac.Name(cells[3])},
			Via:        cmp.Or(rbac.Via(cells[4]), defaults.Via),
			Datasource: cmp.Or(rbac.Datasource(cells[5]), defaults.Datasource),
		}
		if ask.Workspace == "" {
			ask.Workspace, ask.Tenant = defaults.Workspace, cmp.Or(ask.Tenant, defaults.Tenant)
		}
		b.rows, b.members[ask.Member] = append(b.rows, batchRow{at.Row, ask}), true
	})
	b.problems = append(b.problems, unread...)
	return b, err
}

// Scope says what must be loaded to answer the batch.
func (b *Batch) Scope() rbac.Scope { return rbac.Only(slices.Sorted(maps.Keys(b.members))...) }

// Answer answers every question in order, or none if any row is bad.
func (b *Batch) Answer(s *rbac.State) ([]rbac.Answer, error) {
	problems := slices.Clone(b.problems)
	answers := make([]rbac.Answer, 0, len(b.rows))
	for _, row := range b.rows {
		if q, err := s.Question(row.ask); !problems.Add(fault.Position{File: b.file, Row: row.number}, err) {
			answers = append(answers, s.Answer(q))
		}
	}
	return answers, problems.Err()
}
