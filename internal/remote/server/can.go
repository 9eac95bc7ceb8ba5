package server

import (
	"encoding/json"
	"maps"
	"net/url"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

func (h *Handler) can(c *call) (any, error) {
	ask, withIndirect, err := parseAsk(c.URL.RawQuery)
	if err != nil {
		return nil, err
	}
	s, err := h.currentState(c, rbac.Only(ask.Member))
	if err != nil {
		return nil, err
	}
	q, err := s.Question(ask)
	if err != nil {
		return nil, err
	}
	var answer strings.Builder
	encoder := json.NewEncoder(&answer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if withIndirect {
		err = encoder.Encode(indirect.Ask(s, q))
	} else {
		err = encoder.Encode(s.Answer(q))
	}
	return rawReply{"application/json", answer.String()}, err
}

// parseAsk is strict, because a parameter that was dropped could turn a no into a yes.
func parseAsk(query string) (ask rbac.Ask, withIndirect bool, err error) {
	known := []string{"member", "question", "workspace", "tenant", "via", "datasource", "indirect"}
	values, err := url.ParseQuery(query)
	if err != nil {
		return ask, false, fault.Invalidf("the query is not valid").WithHint("Percent-encode its values.")
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if _, err := rbac.ParseChoice("parameter", name, known...); err != nil {
			return ask, false, err
		}
		if !slices.Contains(known, name) || len(values[name]) > 1 || strings.TrimSpace(values.Get(name)) == "" {
			return ask, false, fault.Invalidf("the parameter %s must be in lower case, once, and with a value", name)
		}
	}
	if !values.Has("member") || !values.Has("question") {
		return ask, false, fault.Invalidf("the parameters member and question are required")
	}
	ask = rbac.Ask{
		Member: rbac.MemberRef(values.Get("member")),
		PlaceName: rbac.PlaceName{
			Workspace: rbac.Name(values.Get("workspace")), Tenant: rbac.Name(values.Get("tenant")),
		},
		Via:        rbac.Via(values.Get("via")),
		Datasource: rbac.Datasource(values.Get("datasource")),
	}
	if ask.Topic, err = search.ParseTopic(values.Get("question")); err != nil {
		return ask, false, err
	}
	switch values.Get("indirect") {
	case "", "false":
		return ask, false, nil
	case "true":
		return ask, true, indirect.CheckTopic(ask.Topic)
	}
	return ask, false, fault.Invalidf("the parameter indirect must be true or false")
}
