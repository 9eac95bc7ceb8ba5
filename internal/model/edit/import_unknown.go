package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// rowProblems gathers the errors in an import's rows. A name that the store lacks is one error, however many rows
// have that name.
type rowProblems struct {
	others  fault.Problems
	file    string
	unknown map[rbac.Key]*unknownName // by the error's message
	order   []*unknownName
}

type unknownName struct {
	err                     fault.Error
	firstRow, lastRow, rows int
}

func newRowProblems(file string, fromReading fault.Problems) *rowProblems {
	return &rowProblems{others: slices.Clone(fromReading), file: file, unknown: map[rbac.Key]*unknownName{}}
}

// add records a row's error, unless it is nil, and reports whether there was an error.
func (p *rowProblems) add(row int, err error) bool {
	if !fault.Is(err, fault.NotFound) {
		return p.others.Add(fault.Position{File: p.file, Row: row}, err)
	}
	key := rbac.KeyOf(fault.From(err).Message)
	switch name := p.unknown[key]; {
	case name == nil && len(p.order) < fault.MaxProblems:
		p.unknown[key] = &unknownName{err: *fault.From(err), firstRow: row, lastRow: row, rows: 1}
		p.order = append(p.order, p.unknown[key])
	case name != nil && name.lastRow != row:
		name.firstRow, name.lastRow, name.rows = min(name.firstRow, row), row, name.rows+1
	}
	return true
}

func (p *rowProblems) err() error {
	all := slices.Clone(p.others)
	for _, name := range p.order {
		err := name.err
		if name.rows > 1 {
			err.Message += fmt.Sprintf(", here and in %s", english.Count(name.rows-1, "other row"))
		}
		all.Add(fault.Position{File: p.file, Row: name.firstRow}, &err)
	}
	return all.Err()
}
