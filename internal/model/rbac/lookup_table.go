package rbac

import (
	"cmp"
	"maps"
	"slices"
)

// label is what must be unique among things of one kind. Only tenants have a parent.
type label struct {
	parent ID
	key    Key
}

type row[T any] struct {
	thing *T
	label label
}

// table holds things of one kind by id and by label.
type table[T any] struct {
	rows map[ID]row[T]
	ids  map[label]ID
}

func newTable[T any](size int) table[T] {
	return table[T]{make(map[ID]row[T], size), make(map[label]ID, size)}
}

func (t table[T]) clone() table[T] { return table[T]{maps.Clone(t.rows), maps.Clone(t.ids)} }

// get returns the thing with the id, or nil.
func (t table[T]) get(id ID) *T { return t.rows[id].thing }

// find returns the thing with the label, or nil.
func (t table[T]) find(l label) *T { return t.get(t.ids[l]) }

// put stores a thing, unless another has its label: then it returns that one's id.
func (t table[T]) put(id ID, l label, thing *T) (taken ID) {
	if other, ok := t.ids[l]; ok && other != id {
		return other
	}
	t.remove(id)
	t.rows[id], t.ids[l] = row[T]{thing, l}, id
	return 0
}

func (t table[T]) remove(id ID) {
	if old, ok := t.rows[id]; ok {
		delete(t.ids, old.label)
		delete(t.rows, id)
	}
}

// sorted lists the things by key.
func (t table[T]) sorted() []*T {
	rows := slices.AppendSeq(make([]row[T], 0, len(t.rows)), maps.Values(t.rows))
	slices.SortFunc(rows, func(a, b row[T]) int { return a.label.compare(b.label) })
	things := make([]*T, len(rows))
	for i, r := range rows {
		things[i] = r.thing
	}
	return things
}

func (l label) compare(m label) int {
	if l.key != m.key {
		return cmp.Compare(l.key, m.key)
	}
	return cmp.Compare(l.parent, m.parent)
}

// changedIDs lists the ids of the things that were added, replaced or removed between two tables, sorted by key.
func changedIDs[T any](before, after table[T]) []ID {
	type entry struct {
		id    ID
		label label
	}
	var entries []entry
	for id, r := range after.rows {
		if before.get(id) != r.thing {
			entries = append(entries, entry{id, r.label})
		}
	}
	for id, r := range before.rows {
		if after.get(id) == nil {
			entries = append(entries, entry{id, r.label})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(a.label.compare(b.label), cmp.Compare(a.id, b.id)) })
	ids := make([]ID, len(entries))
	for i, e := range entries {
		ids[i] = e.id
	}
	return ids
}
