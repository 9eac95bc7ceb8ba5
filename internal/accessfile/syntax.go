package accessfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"permctl/internal/fault"
	"permctl/internal/input"
)

const maxDepth = 32

// syntaxTree reads YAML or JSON into nodes, within the limits on depth and size.
func syntaxTree(file input.File) (*yaml.Node, error) {
	text, err := file.Text()
	if err != nil {
		return nil, err
	}
	var root *yaml.Node
	if strings.HasPrefix(strings.TrimSpace(text), "{") && json.Valid([]byte(text)) {
		root, err = jsonTree(text)
	} else {
		root, err = yamlTree(file.Name, text)
	}
	if err != nil {
		return nil, err
	}
	switch size := (measurer{}).measure(root, 0); {
	case size.depth > maxDepth:
		return nil, tooDeep(file.Name)
	case size.bytes > input.MaxSize:
		return nil, input.TooLarge(file.Name + ", with its aliases expanded,")
	}
	return root, nil
}

func tooDeep(name string) error {
	return fault.New(fault.TooLarge, "%s is nested past the limit of %d levels", name, maxDepth).
		WithHint("Look for an anchor that contains itself, or brackets that are not closed.")
}

func yamlTree(name, text string) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var root *yaml.Node
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, fault.Invalidf("%s is empty", name).WithHint("An access file starts with version: 1")
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, syntaxError(name, err)
		case isNull(document.Content[0]):
		case root != nil:
			return nil, fault.Invalidf("%s: a second YAML document starts here", fault.Position{File: name, Line: document.Line}).
				WithHint("An access file is one document: remove the --- line.")
		default:
			root = document.Content[0]
		}
	}
}

func syntaxError(name string, err error) error {
	at, message := fault.Position{File: name}, strings.TrimPrefix(err.Error(), "yaml: ")
	if strings.Contains(message, "exceeded max depth") {
		return tooDeep(name)
	}
	if _, err := fmt.Sscanf(message, "line %d:", &at.Line); err == nil {
		_, message, _ = strings.Cut(message, ": ")
	}
	return fault.Invalidf("%s: %s", at, message).
		WithHint("It is not valid YAML or JSON. Check the indentation (spaces, not tabs), quotes and brackets near there.")
}

// jsonTree reads valid JSON, some of which YAML's parser refuses: tabs, and escaped surrogate pairs.
func jsonTree(text string) (*yaml.Node, error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	open := []*yaml.Node{{}}
	for line, offset := 1, int64(0); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0].Content[0], nil
		}
		if err != nil {
			return nil, err
		}
		line += strings.Count(text[offset:decoder.InputOffset()], "\n")
		offset = decoder.InputOffset()
		if token == json.Delim('}') || token == json.Delim(']') {
			open = open[:len(open)-1]
			continue
		}
		node := jsonNode(token)
		node.Line = line
		parent := open[len(open)-1]
		if parent.Content = append(parent.Content, node); node.Kind != yaml.ScalarNode {
			open = append(open, node)
		}
	}
}

func jsonNode(token json.Token) *yaml.Node {
	switch value := token.(type) {
	case json.Delim:
		if value == '{' {
			return &yaml.Node{Kind: yaml.MappingNode}
		}
		return &yaml.Node{Kind: yaml.SequenceNode}
	case string:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: value}
	case json.Number:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: value.String()}
	case bool:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: strconv.FormatBool(value)}
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: nullTag}
}

// extent is how large a node would be with its aliases written out.
type extent struct{ bytes, depth int }

// measurer remembers each anchor's extent, so that nothing is ever expanded.
type measurer map[*yaml.Node]extent

func (m measurer) measure(n *yaml.Node, above int) extent {
	n = resolve(n)
	if known, ok := m[n]; ok {
		return known
	}
	size := extent{bytes: len(n.Value) + 1}
	if n.Kind != yaml.ScalarNode {
		size.depth = 1
	}
	for _, child := range n.Content {
		if above >= maxDepth || size.depth > maxDepth {
			return extent{depth: maxDepth + 1} // which also ends an anchor that contains itself
		}
		inner := m.measure(child, above+1)
		size = extent{min(size.bytes+inner.bytes, input.MaxSize+1), max(size.depth, inner.depth+1)}
	}
	if n.Anchor != "" {
		m[n] = size
	}
	return size
}
