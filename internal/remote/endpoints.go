package remote

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"permctl/internal/backend"
	"permctl/internal/edit"
	"permctl/internal/fault"
	"permctl/internal/rbac"
)

const maxSubjects = 10_000

func (h *Handler) endpoints() map[Route]endpoint {
	return map[Route]endpoint{
		healthRoute:      func(*call) (any, error) { return rawReply{"text/plain", "ok\n"}, nil },
		openAPIRoute:     func(*call) (any, error) { return rawReply{"application/yaml", OpenAPI}, nil },
		whoamiRoute:      h.signedIn(func(c *call) (any, error) { return c.token, nil }),
		canRoute:         h.signedIn(can),
		stateRoute:       h.signedIn(state),
		historyRoute:     h.signedIn(history),
		commitRoute:      h.signedIn(commit),
		listTokensRoute:  h.signedIn(func(c *call) (any, error) { return c.store.ListTokens(c.Context()) }),
		createTokenRoute: h.signedIn(createToken),
		revokeTokenRoute: h.signedIn(revokeToken),
		countTokensRoute: h.signedIn(countTokens),
	}
}

// Routes lists what the handler serves.
func (h *Handler) Routes() []Route { return slices.Sorted(maps.Keys(h.endpoints())) }

func can(c *call) (any, error) {
	ask, err := parseAsk(c.URL.RawQuery)
	if err != nil {
		return nil, err
	}
	s, err := c.store.Load(c.Context(), rbac.Only(ask.Member), backend.Moment{})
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
	err = encoder.Encode(s.Answer(q))
	return rawReply{"application/json", answer.String()}, err
}

// parseAsk is strict, because a parameter that was dropped could turn a no into a yes.
func parseAsk(query string) (ask rbac.Ask, err error) {
	known := []string{"member", "question", "workspace", "tenant", "via", "datasource"}
	values, err := url.ParseQuery(query)
	if err != nil {
		return ask, fault.Invalidf("the query is not valid").WithHint("Percent-encode its values.")
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if _, err := rbac.ParseChoice("parameter", name, known...); err != nil {
			return ask, err
		}
		if !slices.Contains(known, name) || len(values[name]) > 1 || strings.TrimSpace(values.Get(name)) == "" {
			return ask, fault.Invalidf("the parameter %s must be in lower case, once, and with a value", name)
		}
	}
	if !values.Has("member") || !values.Has("question") {
		return ask, fault.Invalidf("the parameters member and question are required")
	}
	ask = rbac.Ask{
		Member:    rbac.MemberRef(values.Get("member")),
		PlaceName: rbac.PlaceName{Workspace: rbac.Name(values.Get("workspace")), Tenant: rbac.Name(values.Get("tenant"))},
		Via:       rbac.Via(values.Get("via")), Datasource: rbac.Datasource(values.Get("datasource")),
	}
	ask.Topic, err = rbac.ParseTopic(values.Get("question"))
	return ask, err
}

func state(c *call) (any, error) {
	req, err := body[stateRequest](c, maxRequest)
	if err != nil {
		return nil, err
	}
	if rbac.Only(req.Scope.Members...).Everyone {
		req.Scope.Everyone, req.Scope.Members = true, nil
	}
	s, err := c.store.Load(c.Context(), req.Scope, req.At)
	if err != nil {
		return nil, err
	}
	return s.Snapshot(), nil
}

func history(c *call) (any, error) {
	q, err := body[backend.Query](c, maxRequest)
	if err != nil {
		return nil, err
	}
	if len(q.Subjects) > maxSubjects {
		return nil, fault.Invalidf("the query is past the limit of %d subjects", maxSubjects)
	}
	entries, err := c.store.History(c.Context(), q)
	return append([]rbac.Entry{}, entries...), err
}

func commit(c *call) (any, error) {
	// The store checks this again, inside the transaction. Here it spares reading a large body in vain.
	if c.token.Scope != backend.WriteScope {
		return nil, c.token.CheckMayWrite()
	}
	wire, err := body[commitRequest](c, maxCommit)
	if err != nil {
		return nil, err
	}
	req := backend.Request{Reason: wire.Reason, IfRevision: wire.IfRevision}
	if req.Edit, err = edit.Decode(wire.Kind, wire.Edit); err != nil {
		return nil, err
	}
	if wire.RequestID != "" {
		// Only the same edit from the same token is a repeat.
		same := fmt.Appendf(nil, "%s %q %s %s", c.token.ID, wire.RequestID, wire.Kind, wire.Edit)
		req.ID = backend.RequestID(fmt.Sprintf("%x", sha256.Sum256(same)))
	}
	return c.store.Commit(c.Context(), req)
}

func createToken(c *call) (any, error) {
	req, err := body[backend.TokenRequest](c, maxRequest)
	if err != nil {
		return nil, err
	}
	return c.store.CreateToken(c.Context(), req)
}

func revokeToken(c *call) (any, error) {
	req, err := body[revokeRequest](c, maxRequest)
	if err != nil {
		return nil, err
	}
	return c.store.RevokeToken(c.Context(), req.ID)
}

func countTokens(c *call) (any, error) {
	req, err := body[countRequest](c, maxRequest)
	if err != nil {
		return nil, err
	}
	return c.store.CountTokens(c.Context(), req.Members)
}
