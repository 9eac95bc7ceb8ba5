package accessfile

import (
	"strings"

	"go.yaml.in/yaml/v4"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// The limits keep a file that is under the size limit from filling the memory.
// Ten times the large team has about 3.3 million nodes. The limit on values is edit.MaxValues.
const (
	maxDepth = 32
	maxNodes = 4_000_000 // keys and list items, as written and with aliases expanded
)

func tooDeep(name string) error {
	return fault.New(fault.TooLarge, "%s is nested past the limit of %d levels", name, maxDepth).
		WithHint("Look for an anchor that contains itself, or brackets that are not closed.")
}

func tooMany(name string, limit int, noun string) error {
	return fault.New(fault.TooLarge, "%s is past the limit of %s %s", name, english.Number(limit), noun).
		WithHint("Split it into smaller files, or say with roles what it says with overrides.")
}

const nodesNoun = "nodes (keys and list items)"

// countNodes counts keys and list items by the punctuation between them. It runs
// before the parser, which builds a whole tree before anything could be counted.
// Punctuation in a comment or a text counts too, so the result may be too high.
func countNodes(text string) (nodes int) {
	marks, hasText := 0, false // since the last separator
	for i := 0; i < len(text) && nodes+marks <= maxNodes; i++ {
		switch c := text[i]; c {
		case ',', '\n', '[', '{':
			if marks == 0 && (hasText || c == '[' || c == '{') {
				marks = 1
			}
			nodes, marks, hasText = nodes+marks, 0, false
		case ':', '?':
			marks++
		case '-':
			const spaces = " \t\n\xc2\xe2" // the last two bytes may start a Unicode line break
			if i+1 == len(text) || strings.IndexByte(spaces, text[i+1]) >= 0 {
				marks++
			}
		case ' ', '\t', ']', '}':
		default:
			hasText = true
		}
	}
	return nodes + marks
}

// countWrittenValues counts the values that a file spells out, by the keys that are emails or permissions. Like
// countNodes, it saves building the tree of a file that would be refused anyway.
func countWrittenValues(text string) (values int) {
	const fieldsOfAMember = 3
	if len(text) < edit.MaxValues {
		return 0
	}
	isPermission := map[string]bool{}
	for _, name := range rbac.PermissionNames() {
		isPermission[name] = true
	}
	for before := range strings.SplitSeq(text, ":") {
		before = strings.TrimRight(before, `"'`)
		if key := before[1+strings.LastIndexAny(before, " \n{,\"'"):]; isPermission[key] {
			values++
		} else if strings.Contains(key, "@") {
			values += fieldsOfAMember
		}
	}
	return values
}

// checkExpanded refuses a tree that would be too large or too deep with its aliases written out.
func checkExpanded(name string, root *yaml.Node) error {
	switch size := (measurer{}).measure(root, 0); {
	case size.depth > maxDepth:
		return tooDeep(name)
	case size.nodes > maxNodes:
		return tooMany(name+", with its aliases expanded,", maxNodes, nodesNoun)
	case size.bytes > input.MaxSize:
		return input.TooLarge(name + ", with its aliases expanded,")
	}
	return nil
}

// expandedSize is how large a node would be with its aliases written out.
type expandedSize struct{ nodes, bytes, depth int }

// measurer remembers the expanded size of each anchor, so that no alias has to be expanded.
type measurer map[*yaml.Node]expandedSize

func (m measurer) measure(n *yaml.Node, above int) expandedSize {
	n = resolveAlias(n)
	if known, ok := m[n]; ok {
		return known
	}
	size := expandedSize{nodes: len(n.Content), bytes: len(n.Value) + 1}
	if n.Kind == yaml.MappingNode {
		size.nodes /= 2
	}
	if n.Kind != yaml.ScalarNode {
		size.depth = 1
	}
	for _, child := range n.Content {
		if above >= maxDepth || size.depth > maxDepth {
			return expandedSize{depth: maxDepth + 1} // this also stops an anchor that contains itself
		}
		inner := m.measure(child, above+1)
		size.nodes = min(size.nodes+inner.nodes, maxNodes+1)
		size.bytes = min(size.bytes+inner.bytes, input.MaxSize+1)
		size.depth = max(size.depth, inner.depth+1)
	}
	if n.Anchor != "" {
		m[n] = size
	}
	return size
}
