package ticket

import (
	"permctl/internal/model/rbac"
)

// findDatasource notes a datasource that is named at a word.
func (t *text) findDatasource(c *clause, at int) {
	const (
		usual = "staging stage test testing dev development qa uat demo"
		vague = "the a our my that this which any each every main default same other new current wrong right " +
			"primary active switch change another different x in on to of and or one no"
	)
	w, before, next := c.words[at], c.wordAt(at-1), c.wordAt(at+1)
	isNoun := func(first, second word) bool {
		return first.is("datasource") || first.is("data") && second.is("source")
	}
	isCalled := isNoun(next, c.wordAt(at+2))
	isValue := before.is("datasource") || before.is("source") && c.wordAt(at-2).is("data")
	if at == 0 { // the value of a header or a field comes after a colon
		isValue = t.followsDatasource(c)
	}
	var name rbac.Datasource
	switch {
	case w.is("prod production"), w.is("live") && !before.is("go went goes going") && !next.is("chat"):
		name = rbac.Live
	case w.is("real") && (isCalled || next.is("one data database db records")):
		name = rbac.Live
	case w.is("staging") && !next.is("branch site server"):
		name = rbac.Datasource(w.text)
	case w.is(usual) && (isCalled || isValue || next.is("database db")):
		name = rbac.Datasource(w.text)
	case w.is(usual) && before.is("in on") && (next.text == "" || next.is("data")):
		name = rbac.Datasource(w.text)
	case isCalled && before.is("the our") && !w.is(vague):
		name = rbac.Datasource(w.text)
	default:
		return
	}
	t.datasources = append(t.datasources, mention[rbac.Datasource]{value: name, in: c})
}

// followsDatasource reports whether the clause before c ends with "datasource" or "source".
func (t *text) followsDatasource(c *clause) bool {
	if c.index == 0 {
		return false
	}
	words := t.clauses[c.index-1].words
	return words[len(words)-1].is("datasource source")
}
