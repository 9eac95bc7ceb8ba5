package api

import (
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Token is a backend.Token.
type Token struct {
	ID        backend.TokenID     `json:"id"`
	Member    rbac.Email          `json:"member"`
	Role      rbac.Name           `json:"role"`
	Scope     backend.TokenScope  `json:"scope"`
	Name      string              `json:"name"`
	Created   time.Time           `json:"created"`
	Expires   *time.Time          `json:"expires"`
	Status    backend.TokenStatus `json:"status"`
	CreatedBy *rbac.Actor         `json:"created_by"`
	RoleEnds  bool                `json:"-"`
}

// TokenRequest asks for a new token. Its maker is the member whose token is on the request.
type TokenRequest struct {
	Member   rbac.MemberRef     `json:"member"`
	Scope    backend.TokenScope `json:"scope"`
	Name     string             `json:"name,omitempty"`
	Lifetime int64              `json:"lifetime_seconds,omitempty"`
}

// IssuedToken is a new token with its secret.
type IssuedToken struct {
	Token
	Secret backend.Secret `json:"token"`
}

// RevokeRequest keeps the id out of the URL, where a secret given by mistake would reach a proxy's log.
type RevokeRequest struct {
	ID backend.TokenID `json:"id"`
}

// CountRequest names the members whose tokens to count.
type CountRequest struct {
	Members []rbac.ID `json:"members"`
}

// TokenCount is a backend.TokenCount.
type TokenCount struct {
	Member rbac.Email  `json:"member"`
	Held   int         `json:"held"`
	Made   []tokenMade `json:"made,omitempty"`
}

type tokenMade struct {
	ID     backend.TokenID    `json:"id"`
	Member rbac.Email         `json:"member"`
	Scope  backend.TokenScope `json:"scope"`
}

// NewTokenCount makes an element of the count route's reply.
func NewTokenCount(c backend.TokenCount) TokenCount {
	made := lists.Map(c.Made, func(t backend.TokenMade) tokenMade { return tokenMade(t) })
	return TokenCount{Member: c.Member, Held: c.Held, Made: made}
}

// Model reverses NewTokenCount.
func (c TokenCount) Model() backend.TokenCount {
	made := lists.Map(c.Made, func(t tokenMade) backend.TokenMade { return backend.TokenMade(t) })
	return backend.TokenCount{Member: c.Member, Held: c.Held, Made: made}
}
