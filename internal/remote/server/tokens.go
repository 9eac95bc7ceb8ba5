package server

import (
	"permctl/internal/base/lists"
	"permctl/internal/remote/api"
	"permctl/internal/storage/backend"
)

func listTokens(c *call) (any, error) {
	tokens, err := c.store.ListTokens(c.Context())
	return lists.Map(tokens, func(t backend.Token) api.Token { return api.Token(t) }), err
}

func (h *Handler) createToken(c *call) (any, error) {
	req, err := readBody[api.TokenRequest](c, api.MaxRequest)
	if err != nil {
		return nil, err
	}
	issued, err := c.store.CreateToken(c.Context(), backend.TokenRequest{
		Member: req.Member, Scope: req.Scope, Name: req.Name, Lifetime: req.Lifetime,
	})
	if err != nil {
		return nil, err
	}
	h.logToken(c, "token created", issued.Token)
	return api.IssuedToken{Token: api.Token(issued.Token), Secret: issued.Secret}, nil
}

func (h *Handler) revokeToken(c *call) (any, error) {
	req, err := readBody[api.RevokeRequest](c, api.MaxRequest)
	if err != nil {
		return nil, err
	}
	token, err := c.store.RevokeToken(c.Context(), req.ID, "")
	if err != nil {
		return nil, err
	}
	h.logToken(c, "token revoked", token)
	return api.Token(token), nil
}

// logToken logs an event with the id of the caller's token, which the store's own record lacks.
func (h *Handler) logToken(c *call, event string, t backend.Token) {
	h.log.Info(event, "token_id", t.ID, "member", t.Member, "scope", t.Scope, "expires", t.Expires,
		"by", c.token.Member, "by_token_id", c.token.ID)
}

func countTokens(c *call) (any, error) {
	req, err := readBody[api.CountRequest](c, api.MaxRequest)
	if err != nil {
		return nil, err
	}
	counts, err := c.store.CountTokens(c.Context(), req.Members)
	return lists.Map(counts, api.NewTokenCount), err
}
