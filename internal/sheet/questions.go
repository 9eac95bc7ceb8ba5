package sheet

import (
	"bytes"
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

// Batch is a table of questions. A long table repeats a few distinct values, so the batch
// keeps each value once, and looks it up once.
type Batch struct {
	// Warnings name what the table holds that was not used.
	Warnings []string

	file       string
	defaults   rbac.Ask
	rows       []batchRow
	members    dictionary[string]
	topics     dictionary[string]
	situations dictionary[situation]
	problems   fault.Problems
}

// batchRow has an index into each of the batch's dictionaries.
type batchRow struct{ number, member, topic, situation int }

// situation holds the cells of a question other than its member and its topic.
type situation struct{ workspace, tenant, via, datasource string }

// Questions reads a table of questions. An empty cell gets its value from defaults.
func Questions(table Table, defaults rbac.Ask) (*Batch, error) {
	const member, question, workspace, tenant, via, datasource = 0, 1, 2, 3, 4, 5
	const shortestRow = 10
	questionOfRow := column{
		names: []string{"question"}, otherNames: []string{"action", "grant", "permission", "can"}, need: required,
	}
	want := layout{maxRows: maxRows, example: "member,question,workspace", columns: []column{
		member:    memberColumnSpec("username"),
		question:  questionOfRow,
		workspace: workspaceColumnSpec(affectsAnswer),
		tenant:    tenantColumnSpec(affectsAnswer),
		via:       {names: []string{"via", "wayin"}, need: optional},
		datasource: {
			names: []string{"datasource", "datasourcename"}, otherNames: []string{"datasources"}, need: affectsAnswer,
		},
	}}
	b := &Batch{file: table.Name, defaults: defaults}
	b.rows = make([]batchRow, 0, min(bytes.Count(table.Data, []byte("\n")), len(table.Data)/shortestRow, maxRows))
	t, err := read(table, want, func(r *row) {
		s := situation{r.raw(workspace), r.raw(tenant), r.raw(via), r.raw(datasource)}
		b.rows = append(b.rows, batchRow{
			number:    r.at.Row,
			member:    b.members.index(r.raw(member)),
			topic:     b.topics.index(r.raw(question)),
			situation: b.situations.index(s),
		})
	})
	if err != nil {
		return nil, err
	}
	if len(b.members.values) > MaxMembers {
		return nil, pastLimit(table.Name, MaxMembers, "members")
	}
	b.problems, b.Warnings = t.problems, t.warnings
	return b, nil
}

func memberRef(cell string) rbac.MemberRef {
	member, _ := splitAddress(clean(cell))
	return rbac.MemberRef(member)
}

func (b *Batch) ask(s *rbac.State, cells situation) rbac.Ask {
	return rbac.Ask{
		PlaceName:  resolvePlaceName(s, cells.workspace, cells.tenant, b.defaults.PlaceName),
		Via:        cmp.Or(rbac.Via(clean(cells.via)), b.defaults.Via),
		Datasource: cmp.Or(rbac.Datasource(clean(cells.datasource)), b.defaults.Datasource),
	}
}

func (b *Batch) situation(s *rbac.State, cells situation) (rbac.Question, error) {
	ask := b.ask(s, cells)
	return s.Situation(ask.PlaceName, ask.Via, ask.Datasource)
}

func (b *Batch) routeSituation(s *rbac.State, cells situation, route rbac.Topic) *lookupResult[rbac.Question] {
	ask := b.ask(s, cells)
	ask.Topic = route
	q, err := s.OpenQuestion(ask)
	return &lookupResult[rbac.Question]{q, err}
}

// Scope says what must be loaded to answer the batch.
func (b *Batch) Scope() rbac.Scope { return rbac.Only(lists.Map(b.members.values, memberRef)...) }

// Answer answers every question in order, or none if any row is bad.
func (b *Batch) Answer(s *rbac.State) ([]rbac.Answer, error) {
	return answerAll(b, s, search.ParseTopic, (*rbac.State).Answer)
}

// AnswerIndirectly is like Answer, but counts indirect ways too.
func (b *Batch) AnswerIndirectly(s *rbac.State) ([]indirect.Answer, error) {
	parse := func(text string) (rbac.Topic, error) {
		topic, err := search.ParseTopic(text)
		if err == nil {
			err = indirect.CheckTopic(topic)
		}
		if err != nil {
			return rbac.Topic{}, err
		}
		return topic, nil
	}
	return answerAll(b, s, parse, indirect.Ask)
}

func answerAll[T any](
	b *Batch, s *rbac.State, parse func(string) (rbac.Topic, error), answer func(*rbac.State, rbac.Question) T,
) ([]T, error) {
	if _, err := s.Place(rbac.PlaceName{Workspace: b.defaults.Workspace}); err != nil {
		return nil, err
	}
	members := lookUp(b.members, func(cell string) (*rbac.Member, error) { return s.Member(memberRef(cell)) })
	topics := lookUp(b.topics, func(cell string) (rbac.Topic, error) { return parse(clean(cell)) })
	situations := lookUp(b.situations, func(cells situation) (rbac.Question, error) { return b.situation(s, cells) })
	problems := slices.Clone(b.problems)
	answers := make([]T, 0, len(b.rows))
	for _, row := range b.rows {
		member, topic, situation := members(row.member), topics(row.topic), situations(row.situation)
		if topic.value.IsRoute() { // a route's path can name the place
			situation = b.routeSituation(s, b.situations.values[row.situation], topic.value)
		}
		q := situation.value
		q.Member, q.Topic = member.value, rbac.Topic{Action: topic.value.Action, Grant: topic.value.Grant}
		if cmp.Or(member.err, topic.err, situation.err) == nil && q.Topic.AskableAt(q.Place) {
			answers = append(answers, answer(s, q))
			continue
		}
		at := fault.Position{File: b.file, Row: row.number}
		problems.Add(at, member.err)
		badTopic := problems.Add(at, topic.err)
		badSituation := problems.Add(at, situation.err)
		if !badTopic && !badSituation {
			problems.Add(at, q.Topic.CheckAskableAt(q.Place))
		}
		if problems.Full() {
			break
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
		i = len(d.values)
		d.indexes[value] = i
		d.values = append(d.values, value)
	}
	return i
}

type lookupResult[T any] struct {
	value T
	err   error
}

// lookUp finds each of a dictionary's values the first time that it is asked for.
// The values must first be asked for in the dictionary's order.
func lookUp[K comparable, T any](d dictionary[K], find func(K) (T, error)) func(index int) *lookupResult[T] {
	var known []lookupResult[T]
	return func(index int) *lookupResult[T] {
		if index == len(known) {
			value, err := find(d.values[index])
			known = append(known, lookupResult[T]{value, err})
		}
		return &known[index]
	}
}
