package accessfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/model/edit"
)

// syntaxTree reads YAML or JSON into nodes, within the limits on depth and size.
func syntaxTree(file input.File) (*yaml.Node, error) {
	text, err := file.Text()
	if err != nil {
		return nil, err
	}
	if countNodes(text) > maxNodes {
		return nil, tooMany(file.Name, maxNodes, nodesNoun)
	}
	if countWrittenValues(text) > edit.MaxValues {
		return nil, tooMany(file.Name, edit.MaxValues, "values")
	}
	var root *yaml.Node
	start := strings.TrimSpace(text)
	if strings.HasPrefix(start, "{") && json.Valid([]byte(text)) {
		root, err = jsonTree(text)
	} else {
		root, err = yamlTree(file.Name, text)
	}
	startsLikeJSON := strings.HasPrefix(start, "{") && strings.HasPrefix(strings.TrimSpace(start[1:]), `"`)
	if fault.Is(err, fault.Invalid) && startsLikeJSON {
		err = cmp.Or(jsonError(file.Name, text), err)
	}
	if err != nil {
		return nil, err
	}
	return root, checkExpanded(file.Name, root)
}

// jsonError says what is wrong with JSON in JSON's terms. YAML would run on past a missing comma.
func jsonError(name, text string) error {
	syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), &struct{}{}))
	if !ok {
		return nil
	}
	at := fault.Position{File: name, Line: 1 + strings.Count(text[:max(syntax.Offset-1, 0)], "\n")}
	return fault.Invalidf("%s: %v", at, syntax).
		WithHint("It is not valid JSON. Check the commas, quotes and brackets there and on the line before.")
}

// asYAML11 rewrites a %YAML 1.2 line, which the parser refuses. The two versions differ in the type of a bare word such
// as "no", which does not matter here, because each field parses its own text.
func asYAML11(text string) string {
	offset := 0
	for line := range strings.Lines(text) {
		words := strings.Fields(line[:min(len(line), 80)])
		if len(words) > 1 && words[0] == "%YAML" && words[1] == "1.2" {
			return text[:offset] + strings.Replace(text[offset:], "1.2", "1.1", 1)
		}
		if len(words) > 0 && words[0][0] != '#' && words[0][0] != '%' {
			break
		}
		offset += len(line)
	}
	return text
}

func yamlTree(name, text string) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(asYAML11(text)))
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
			at := fault.Position{File: name, Line: document.Line}
			return nil, fault.Invalidf("%s: a second YAML document starts here", at).
				WithHint("An access file is one document: remove the --- line.")
		default:
			root = document.Content[0]
		}
	}
}

func syntaxError(name string, err error) error {
	at, message := fault.Position{File: name}, err.Error()
	if e, ok := errors.AsType[*yaml.LoadError](err); ok {
		at.Line, message = e.Mark.Line, e.Message
		switch start := e.ContextMark.Line; {
		case start == 0 || start == at.Line:
		case strings.Contains(e.ContextMsg, "simple key"), strings.Contains(e.ContextMsg, "quoted scalar"):
			at.Line = start // the parser only noticed further down
		case strings.Contains(e.ContextMsg, "flow"):
			message += fmt.Sprintf(", for the bracket that opens on line %d", start)
		}
	}
	if strings.Contains(message, "exceeded max depth") {
		return tooDeep(name)
	}
	return fault.Invalidf("%s: %s", at, fault.Clip(message)).
		WithHint("It is not valid YAML or JSON. " +
			"Check the indentation (spaces, not tabs), quotes and brackets near there.")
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
		parent.Content = append(parent.Content, node)
		if node.Kind != yaml.ScalarNode {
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
