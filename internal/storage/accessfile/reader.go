package accessfile

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

const (
	nullTag  = "!!null"
	mergeTag = "!!merge"
)

// reader walks a syntax tree. It notes each problem and goes on, so that one run reports them all.
type reader struct {
	file      string
	problems  fault.Problems
	emptyKeys []entry // keys of the format that have no value
	values    int
	warnings  []string

	// ownSettings has what each member's own entry sets in a workspace, to apply again after a group.
	// It is nil if the file has no groups.
	ownSettings map[layerKey][]setting
}

// countValues adds to the values that the file would store, and reports whether reading should go on.
func (r *reader) countValues(values int) bool {
	r.values += values
	return r.values <= edit.MaxValues && !r.problems.Full()
}

// entry is a key of a mapping, with its value.
type entry struct {
	key   string
	line  int
	value *yaml.Node
}

func (e entry) mention() edit.Mention { return edit.Mention{Name: rbac.Name(e.key), Line: e.line} }

func (r *reader) at(line int) fault.Position { return fault.Position{File: r.file, Line: line} }

func (r *reader) check(line int, err error) bool { return !r.problems.Add(r.at(line), err) }

func resolveAlias(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// isNull does not count Null and NULL, which may be names.
func isNull(n *yaml.Node) bool {
	return n.Tag == nullTag && (n.Value == "" || n.Value == "~" || n.Value == "null")
}

// entries lists the mapping that is e's value. Nothing at all counts as an empty mapping.
func (r *reader) entries(e entry) []entry { return r.entriesBy(e, rbac.KeyOf[string]) }

// fields is like entries, for a mapping whose keys are fixed by the format. It records the keys that have no value.
func (r *reader) fields(parent entry) []entry {
	entries := r.entries(parent)
	for _, e := range entries {
		if isNull(e.value) && len(r.emptyKeys) < fault.MaxProblems {
			r.emptyKeys = append(r.emptyKeys, e)
		}
	}
	return entries
}

// readEach reads the entries of a mapping of names, until a limit is reached. The result is never nil.
func readEach[T any](r *reader, parent entry, valuesEach int, read func(entry) T) []T {
	results := []T{}
	for _, e := range r.entries(parent) {
		if !r.countValues(valuesEach) {
			break
		}
		results = append(results, read(e))
	}
	return results
}

// entriesBy lists a mapping, and refuses two keys that have the same identity. It follows merge keys (<<): the
// mapping's own entries win over merged entries, and an earlier merge wins over a later merge.
func (r *reader) entriesBy(e entry, identity func(string) rbac.Key) []entry {
	n := e.value
	if n.Kind != yaml.MappingNode {
		if !isNull(n) {
			r.check(e.line, fault.Invalidf("%s must hold keys and values", e.key))
		}
		return nil
	}
	entries := make([]entry, 0, len(n.Content)/2)
	var merged []entry
	seen := make(map[rbac.Key]int, len(n.Content)/2)
	for pair := range slices.Chunk(n.Content, 2) {
		key := resolveAlias(pair[0])
		next := entry{key.Value, pair[0].Line, resolveAlias(pair[1])}
		r.checkTag(next)
		switch id := identity(next.key); {
		case key.Tag == mergeTag:
			for _, source := range r.items(next) {
				merged = append(merged, r.entriesBy(source, identity)...)
			}
		case key.Kind != yaml.ScalarNode || next.key == "":
			r.check(next.line, fault.Invalidf("a key in %s is not a name", e.key))
		case seen[id] > 0:
			r.check(next.line, fault.Invalidf("duplicate key %q: it is on line %d too", fault.Clip(next.key), seen[id]))
		default:
			entries, seen[id] = append(entries, next), next.line
		}
	}
	for _, next := range merged {
		if id := identity(next.key); seen[id] == 0 {
			entries, seen[id] = append(entries, next), next.line
		}
	}
	return entries
}

// checkTag refuses a tag such as !env or !include, which asks for something that permctl would not do.
func (r *reader) checkTag(e entry) {
	plain := []string{
		"", "!", "!!str", "!!int", "!!float", "!!bool", "!!map", "!!seq", "!!timestamp", nullTag, mergeTag,
	}
	if e.value.Style&yaml.TaggedStyle != 0 && !slices.Contains(plain, e.value.Tag) {
		err := fault.Invalidf("%s has the tag %s, which means nothing to permctl", e.key, fault.Clip(e.value.Tag))
		r.check(e.line, err.WithHint("Write the value itself."))
	}
}

// items lists the sequence that is e's value. A single item needs no brackets.
func (r *reader) items(e entry) []entry {
	switch {
	case isNull(e.value):
		return nil
	case e.value.Kind != yaml.SequenceNode:
		return []entry{e}
	}
	key := "each item of " + e.key
	return lists.Map(e.value.Content, func(n *yaml.Node) entry {
		item := entry{key, n.Line, resolveAlias(n)}
		r.checkTag(item)
		return item
	})
}

// text returns a scalar as it was typed, whatever type YAML would give it. It returns "" for null.
func (r *reader) text(e entry) string {
	switch {
	case e.value.Kind != yaml.ScalarNode:
		r.check(e.line, fault.Invalidf("%s must be a single value", e.key))
	case !isNull(e.value):
		return e.value.Value
	}
	return ""
}

// name reads a scalar that names something, and may be null but not empty.
func (r *reader) name(e entry) edit.Mention {
	if e.value.Kind == yaml.ScalarNode && strings.TrimSpace(e.value.Value) == "" && !isNull(e.value) {
		r.check(e.line, fault.Invalidf("%s is empty", e.key).WithHint("Give a name, or remove the key."))
	}
	return edit.Mention{Name: rbac.Name(r.text(e)), Line: e.line}
}

// scalar parses e's value into a field, which keeps its default if the value is null or bad.
func scalar[T any](r *reader, e entry, field *T, parse func(string) (T, error)) {
	text := r.text(e)
	if e.value.Kind == yaml.ScalarNode && !isNull(e.value) {
		if value, err := parse(text); r.check(e.line, err) {
			*field = value
		}
	}
}

func (r *reader) reportUnknownKey(e entry, known ...string) {
	r.check(e.line, fault.Unknown("key", e.key, known))
}
