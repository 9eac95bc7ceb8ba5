package sheet

import (
	"bytes"
	"cmp"
	"slices"

	"permctl/internal/fault"
	"permctl/internal/input"
	"permctl/internal/rbac"
)

// Batch is a table of questions. A long one repeats few distinct values, so it
// keeps each once, and looks each up once.
type Batch struct {
	file       string
	rows       []batchRow
	members    dictionary[rbac.MemberRef]
	topics     dictionary[string]
	situations dictionary[situation]
	problems   fault.Problems
}

// batchRow has an index into each of the batch's dictionaries.
type batchRow struct{ number, member, topic, situation int }

// situation is all of a question but its member and its topic.
type situation struct {
	place      rbac.PlaceName
	via        rbac.Via
	datasource rbac.Datasource
}

// Questions reads a table of questions. The defaults stand in for the cells that a row leaves empty.
func Questions(file input.File, defaults rbac.Ask) (b *Batch, err error) {
	const shortestRow = 10
	columns := []column{
		{names: append([]string{"member"}, emailHeaders()...), loosely: []string{"user", "username", "who"}, required: true},
		{names: []string{"question"}, loosely: []string{"action", "grant", "permission", "can"}, required: true},
		{names: []string{"workspace", "workspacename"}, loosely: []string{"ws", "workspaces"}},
		{names: []string{"tenant", "tenantname"}, loosely: []string{"tenants"}},
		{names: []string{"via", "wayin"}},
		{names: []string{"datasource", "datasourcename"}, loosely: []string{"datasources"}},
	}
	b = &Batch{file: file.Name, rows: make([]batchRow, 0, min(bytes.Count(file.Data, []byte("\n")), len(file.Data)/shortestRow))}
	b.problems, err = read(file, columns, func(at fault.Position, cells []string) {
		member, _ := address(cells[0])
		s := situation{
			rbac.PlaceName{Workspace: rbac.Name(cells[2]), Tenant: rbac.Name(cells[3])},
			cmp.Or(rbac.Via(cells[4]), defaults.Via), cmp.Or(rbac.Datasource(cells[5]), defaults.Datasource),
		}
		if s.place.Workspace == "" {
			s.place = rbac.PlaceName{Workspace: defaults.Workspace, Tenant: cmp.Or(s.place.Tenant, defaults.Tenant)}
		}
		b.rows = append(b.rows, batchRow{at.Row, b.members.index(rbac.MemberRef(member)), b.topics.index(cells[1]), b.situations.index(s)})
	})
	return b, err
}

// Scope says what must be loaded to answer the batch.
func (b *Batch) Scope() rbac.Scope { return rbac.Only(b.members.values...) }

// Answer answers every question in order, or none if any row is bad.
func (b *Batch) Answer(s *rbac.State) ([]rbac.Answer, error) {
	members, topics := lookUp(b.members, s.Member), lookUp(b.topics, rbac.ParseTopic)
	situations := lookUp(b.situations, func(situation situation) (rbac.Question, error) {
		return s.Situation(situation.place, situation.via, situation.datasource)
	})
	problems := slices.Clone(b.problems)
	answers := make([]rbac.Answer, 0, len(b.rows))
	for _, row := range b.rows {
		member, topic, situation := &members[row.member], &topics[row.topic], &situations[row.situation]
		q := situation.value
		q.Member, q.Topic = member.value, topic.value
		if cmp.Or(member.err, topic.err, situation.err) == nil && q.Topic.AskableAt(q.Place) {
			answers = append(answers, s.Answer(q))
			continue
		}
		at := fault.Position{File: b.file, Row: row.number}
		problems.Add(at, member.err)
		if badTopic, badSituation := problems.Add(at, topic.err), problems.Add(at, situation.err); !badTopic && !badSituation {
			problems.Add(at, q.Topic.CheckAskableAt(q.Place))
		}
	}
	return answers, problems.Err()
}

// dictionary numbers distinct values in the order in which they come.
type dictionary[T comparable] struct {
	values  []T
	indexes map[T]int
}

func (d *dictionary[T]) index(value T) int {
	i, known := d.indexes[value]
	if !known {
		if d.indexes == nil {
			d.indexes = map[T]int{}
		}
		i, d.indexes[value], d.values = len(d.values), len(d.values), append(d.values, value)
	}
	return i
}

type found[T any] struct {
	value T
	err   error
}

func lookUp[K comparable, T any](d dictionary[K], find func(K) (T, error)) []found[T] {
	return rbac.Collect(d.values, func(key K) found[T] {
		value, err := find(key)
		return found[T]{value, err}
	})
}
